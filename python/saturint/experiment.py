"""Experiments, on this machine or on any `concurrent.futures.Executor`."""

import json
from collections.abc import Iterable
from concurrent.futures import Executor, as_completed
from dataclasses import dataclass, field
from os import PathLike
from typing import Any, Self
from uuid import uuid4

from . import _native
from .display import Svg
from .errors import Error
from .integrator import Integrator

#: A line of `runs.jsonl` or `summary.jsonl`.
Record = dict[str, Any]


@dataclass(frozen=True)
class Shard:
    """A part of an experiment. It pickles, and needs no file to run."""

    _json: str = field(repr=False)

    def run(self, threads: int | None = 1) -> list[Record]:
        """Does the shard's runs. `None` stands for one thread for each core."""
        return list(json.loads(_native.run_shard(self._json, Integrator(threads=threads)._engine)))


def _run_afresh(shard: Shard, _token: str) -> list[Record]:
    """Dask takes a task with the same arguments for the same task, and would return its old timings."""
    return shard.run()


class Results:
    """Every run of an experiment. It pickles and prints, and shows in Jupyter, as a table."""

    def __init__(self, experiment: "Experiment", native: _native.Results) -> None:
        self._experiment, self._native = experiment, native

    def __reduce__(self) -> tuple[Any, ...]:
        return Experiment.merge, (self._experiment, self.runs)

    @property
    def runs(self) -> list[Record]:
        """One record for each problem under each configuration, in order."""
        return list(json.loads(self._native.runs_json()))

    @property
    def summaries(self) -> list[Record]:
        """One record for each configuration, which is compared with the first."""
        return list(json.loads(self._native.summaries_json()))

    @property
    def charts(self) -> dict[str, Svg]:
        """The charts `solved`, `size`, `steps` and `time`, and `anytime` if a budget is varied."""
        return {name: Svg(chart) for name, chart in self._native.charts().items()}

    def write(self, directory: str | PathLike[str]) -> None:
        """Writes the files that `saturint experiment` writes."""
        self._native.write(directory)

    def __str__(self) -> str:
        return self._native.markdown()

    def _repr_markdown_(self) -> str:
        # The title is a heading, which would break up a notebook's own outline.
        return str(self).removeprefix("# ")


class Experiment:
    """A checked spec, with its problems and every file that it names read in."""

    def __init__(self, native: _native.Experiment) -> None:
        """Use `open` or `parse`."""
        if not isinstance(native, _native.Experiment):
            raise TypeError("make an experiment with Experiment.open(path) or Experiment.parse(text)")
        self._native = native

    def __getstate__(self) -> str:
        return self._native.to_json()

    def __setstate__(self, state: str) -> None:
        self._native = _native.Experiment.from_json(state)

    @classmethod
    def open(cls, path: str | PathLike[str]) -> Self:
        """Reads a spec from a file. Paths in it are relative to that file."""
        return cls(_native.Experiment.open(path))

    @classmethod
    def parse(cls, text: str, name: str | PathLike[str] = "experiment.toml") -> Self:
        """Reads the text of a spec, as if it were in the file `name`."""
        return cls(_native.Experiment.parse(name, text))

    def __len__(self) -> int:
        """The number of runs."""
        return self._native.runs()

    def run(self, threads: int | None = None) -> Results:
        """Does all runs in this process, by default with one thread for each core."""
        return self.merge(self.shards(1)[0].run(threads))

    def run_into(self, directory: str | PathLike[str], threads: int | None = None) -> Results:
        """Does the runs that a directory does not hold yet, and writes the results there."""
        return Results(self, self._native.run_into(directory, Integrator(threads=threads)._engine))

    def run_on(self, executor: Executor, shards: int = 64) -> Results:
        """Submits each shard as one task with one thread. An exception cancels the tasks that wait."""
        futures = [executor.submit(_run_afresh, shard, uuid4().hex) for shard in self.shards(shards)]
        try:
            return self.merge(run for future in as_completed(futures) for run in future.result())
        finally:
            for future in futures:
                future.cancel()

    def shards(self, count: int) -> list[Shard]:
        """Cuts the experiment into this many parts, or into single runs if those are fewer."""
        if count < 1:
            raise Error(f"the number of shards must be at least 1, not {count}")
        return list(map(Shard, self._native.shards_json(count)))

    def merge(self, runs: Iterable[Record]) -> Results:
        """Puts runs together, in any order. A repeated run counts once, and a missing one is an error."""
        return Results(self, self._native.merge(json.dumps(list(runs))))
