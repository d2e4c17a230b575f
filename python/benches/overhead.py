"""What a call with a string costs in Python beyond the same call in Rust. Run `scripts/call-overhead`."""

import subprocess
import sys
import timeit
from statistics import median

import saturint

INTEGRANDS = ["1/x", "sin(x)^3", "x^2*sqrt(1 + x^2)", "1/(a + b*sin(x))^2"]
ROUNDS, CALLS = 41, 21


def seconds_in_python(integrand: str) -> float:
    return median(timeit.repeat(lambda: saturint.integrate(integrand, "x"), number=1, repeat=CALLS))


def seconds_in_rust(program: subprocess.Popen[str], integrand: str) -> float:
    assert program.stdin
    assert program.stdout
    print(CALLS, integrand, file=program.stdin, flush=True)
    return float(program.stdout.readline())


def main(path: str) -> None:
    print(f"{'integrand':20} {'Rust ms':>9} {'Python ms':>10} {'ratio':>6} {'difference ms':>14}")
    with subprocess.Popen([path], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as program:
        for integrand in INTEGRANDS:
            # The two take turns, so that a change of load meets both. Medians drop the cold round.
            rounds = [
                (seconds_in_rust(program, integrand), seconds_in_python(integrand)) for _ in range(ROUNDS)
            ]
            rust, python = (1000 * median(times) for times in zip(*rounds, strict=True))
            print(f"{integrand:20} {rust:9.3f} {python:10.3f} {python / rust:6.2f} {python - rust:+14.3f}")


if __name__ == "__main__":
    main(sys.argv[1])
