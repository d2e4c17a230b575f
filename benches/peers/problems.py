"""Problems, and saturint's own attempts at them. All of it goes through the command line."""

import json
import re
import subprocess
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

#: A number, a name, or an operator followed by its operands.
Tree = str | list[Any]

ASKED = ["integrand", "var", "lower", "upper"]


@dataclass(frozen=True)
class Problem:
    name: str
    #: An S-expression.
    integrand: str
    var: str
    #: The lower and the upper bound of a definite integral, as S-expressions.
    bounds: tuple[str, str] | None = None

    def sexp(self) -> str:
        """The integrand, inside its integral if that has bounds."""
        if not self.bounds:
            return self.integrand
        return f"(Int {self.integrand} (list {self.var} {' '.join(self.bounds)}))"


def tree_of(text: str) -> Tree:
    open_lists: list[list[Tree]] = [[]]
    for token in re.findall(r"[()]|[^\s()]+", text):
        if token == "(":
            open_lists.append([])
        else:
            part = open_lists.pop() if token == ")" else token
            open_lists[-1].append(part)
    return open_lists[0][0]


@dataclass(frozen=True)
class Attempt:
    #: `solved`, `unsolved`, `timeout` or `error`. An integral that diverges has no value to compare.
    status: str
    seconds: float


class Saturint:
    def __init__(self, program: Path) -> None:
        self._program = program

    def generate(self, family: str, count: int, seed: int, bounds: list[str]) -> list[Problem]:
        with tempfile.TemporaryDirectory() as directory:
            spec, out = Path(directory, "spec.toml"), Path(directory, "out")
            problems = f"generator = {json.dumps(family)}, count = {count}, seed = {seed}"
            spec.write_text(f"problems = {{ {problems} }}\noptions = {{ max-work = 1 }}\n")
            self._run("experiment", spec, "--out", out)
            rows = json.loads((out / "experiment.json").read_text())["problems"]
        between = dict(zip(["lower", "upper"], bounds, strict=False))
        return list(self._read("", "-", [row | between for row in rows]))

    def read(self, path: Path) -> list[Problem]:
        """The problems of a file, or of every Rubi test file below a directory, that saturint can read."""
        files = sorted(path.rglob("*.m")) if path.is_dir() else [path]
        return [problem for file in files for problem in self._read(f"{file.name}:", file, [])]

    def attempt(self, problems: list[Problem], timeout: float) -> list[Attempt]:
        """Like the peers, saturint has one thread, reads infix text, and is timed at the better of two."""
        rows = [{"integrand": problem.sexp(), "var": problem.var} for problem in problems]
        infix = self._batch(rows, "--from", "sexp", "--echo", "--max-work", "1")
        rows = [{field: row[field] for field in ASKED if field in row} for row in infix for _ in range(2)]
        answers = self._batch(rows, "--threads", "1", "--timeout", str(timeout))
        pairs = zip(answers[::2], answers[1::2], strict=True)
        return [
            Attempt(
                second["status"].replace("diverges", "unsolved"), min(first["seconds"], second["seconds"])
            )
            for first, second in pairs
        ]

    def _read(self, prefix: str, file: str | Path, rows: list[Any]) -> Iterator[Problem]:
        # With no work allowed, a batch only reads.
        for row in self._batch(rows, file, "--echo", "--to", "sexp", "--max-work", "1"):
            if "integrand" in row:
                bounds = (row["lower"], row["upper"]) if "lower" in row else None
                yield Problem(f"{prefix}{row['id']}", row["integrand"], row["var"], bounds)

    def _batch(self, rows: list[Any], *arguments: str | Path) -> list[Any]:
        output = self._run("batch", *arguments, text="".join(json.dumps(row) + "\n" for row in rows))
        return [json.loads(line) for line in output.splitlines()]

    def _run(self, *arguments: str | Path, text: str = "") -> str:
        finished = subprocess.run(
            [self._program, *arguments], input=text, capture_output=True, encoding="utf-8"
        )
        if finished.returncode != 0:
            raise SystemExit(finished.stderr.strip())
        return finished.stdout
