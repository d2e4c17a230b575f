"""Compares saturint's reach and speed with those of Maxima, FriCAS, Giac and SymPy, in one run."""

import argparse
import json
import random
import sys
from dataclasses import asdict
from pathlib import Path

from . import report
from .problems import Attempt, Problem, Saturint
from .session import PeerError, attempts
from .systems import SYSTEMS, Inexpressible, System


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python3 -m benches.peers", description=__doc__)
    source = parser.add_mutually_exclusive_group()
    source.add_argument(
        "--generate", default="mixed", metavar="FAMILY", help="an experiment's generator (mixed)"
    )
    source.add_argument(
        "--suite", type=Path, metavar="PATH", help="a problem file, or a directory of .m files"
    )
    parser.add_argument(
        "--between", nargs=2, default=[], metavar=("A", "B"), help="bounds for the generated integrands"
    )
    parser.add_argument("--count", type=int, default=50, help="the number of problems (50)")
    parser.add_argument("--seed", type=int, default=0, help="of the generator or the sample (0)")
    parser.add_argument("--timeout", type=float, default=10, metavar="SECONDS", help="for each problem (10)")
    parser.add_argument("--peers", nargs="+", choices=SYSTEMS, default=list(SYSTEMS))
    parser.add_argument("--program", type=Path, default=Path("target/release/saturint"), help="%(default)s")
    parser.add_argument(
        "--out", type=argparse.FileType("w"), metavar="FILE", help="every attempt, as JSON Lines"
    )
    arguments = parser.parse_args()
    if arguments.count < 1 or not 0 < arguments.timeout <= 86400:
        parser.error("--count must be positive, and --timeout positive and at most a day")
    if arguments.suite and arguments.between:
        parser.error("--between is for generated problems: the rows of a suite have their own bounds")
    if not arguments.program.is_file():
        parser.error(f"there is no {arguments.program}: run `cargo build --release`, or give --program")
    return arguments


def is_expressible(problem: Problem, systems: list[System]) -> bool:
    try:
        return all(system.question(problem) for system in systems)
    except Inexpressible:
        return False


def choose_problems(
    saturint: Saturint, systems: list[System], arguments: argparse.Namespace
) -> list[Problem]:
    if not arguments.suite:
        return saturint.generate(arguments.generate, arguments.count, arguments.seed, arguments.between)
    problems = saturint.read(arguments.suite)
    usable = [problem for problem in problems if is_expressible(problem, systems)]
    print(f"saturint reads {len(problems)} problems, and {len(usable)} of them can be put to every peer.")
    if not usable:
        raise SystemExit(f"there is no problem to compare in {arguments.suite}")
    return random.Random(arguments.seed).sample(usable, min(arguments.count, len(usable)))


def run_peer(system: System, problems: list[Problem], timeout: float) -> list[Attempt]:
    done = []
    for attempt in attempts(system, problems, timeout):
        done.append(attempt)
        if sys.stderr.isatty():
            print(f"{system.name}: {len(done)}/{len(problems)}\033[K", end="\r", file=sys.stderr)
    return done


def main() -> None:
    arguments = parse_arguments()
    wanted = [SYSTEMS[name] for name in arguments.peers]
    systems = [system for system in wanted if system.is_installed()]
    absent = [
        f"{system.name} is not installed ({system.package})" for system in wanted if system not in systems
    ]
    if not systems:
        raise SystemExit("\n".join(["There is no peer to compare with:", *absent]))

    saturint = Saturint(arguments.program.resolve())
    problems = choose_problems(saturint, systems, arguments)
    ours, peers = saturint.attempt(problems, arguments.timeout), {}
    for system in systems:
        try:
            peers[system.name] = run_peer(system, problems, arguments.timeout)
        except PeerError as error:
            absent.append(str(error))

    print(f"{len(problems)} problems, with {arguments.timeout:g} seconds for each.")
    print(f"\n{report.table(ours, peers)}\n\n{report.NOTES}")
    for reason in absent:
        print(f"\nNOT COMPARED: {reason}")
    if arguments.out:
        for name, done in {"saturint": ours, **peers}.items():
            for problem, attempt in zip(problems, done, strict=True):
                print(json.dumps({"system": name} | asdict(problem) | asdict(attempt)), file=arguments.out)


if __name__ == "__main__":
    main()
