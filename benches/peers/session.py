"""A peer's process, kept warm from one problem to the next."""

import contextlib
import os
import select
import signal
import subprocess
import tempfile
import time
from collections.abc import Iterator

from .problems import Attempt, Problem
from .systems import System

STARTUP_SECONDS = 120
#: An answer this quick is timed again, because loading a library may have been most of it.
REPEAT_BELOW_SECONDS = 2

WARM_UP = Problem("warm-up", "(+ (* x (sin x)) (^ (+ 1 (^ x 2)) -1))", "x")


class PeerError(Exception):
    """A peer does not start, or does not answer as expected."""


class Session:
    def __init__(self, system: System, directory: str) -> None:
        self._system = system
        # Its own process group, because some peers are scripts that start the real program.
        self._process = subprocess.Popen(
            system.command,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            cwd=directory,
            start_new_session=True,
        )
        self._latency = 0.0

    def warm_up(self) -> None:
        try:
            output, _ = self._exchange(
                f"{self._system.setup}\n{self._system.question(WARM_UP)}", STARTUP_SECONDS
            )
            self._latency = min(self._exchange("", STARTUP_SECONDS)[1] for _ in range(10))
        except (OSError, EOFError) as error:
            raise PeerError(f"{self._system.name} does not start: {error}") from error
        if self._system.status(output) != "solved":
            raise PeerError(f"{self._system.name} fails on an easy integral: {output.strip()[-500:]}")

    def attempt(self, problem: Problem, timeout: float) -> Attempt:
        """The time is that of the whole exchange, less that of an empty one."""
        question = self._system.question(problem)
        output, seconds = self._exchange(question, timeout)
        status = self._system.status(output)
        if status == "solved" and seconds < min(REPEAT_BELOW_SECONDS, timeout / 2):
            seconds = min(seconds, self._exchange(question, timeout)[1])
        # A time near the latency is mostly noise, and must not come out as zero.
        return Attempt(status, max(seconds - self._latency, seconds / 10))

    def close(self) -> None:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(self._process.pid, signal.SIGKILL)
        self._process.communicate()

    def _exchange(self, statements: str, timeout: float) -> tuple[str, float]:
        assert self._process.stdin
        assert self._process.stdout
        output, started = bytearray(), time.perf_counter()
        self._process.stdin.write(f"{statements}\n{self._system.ping}\n".lstrip().encode())
        self._process.stdin.flush()
        while b"READY" not in output:
            left = started + timeout - time.perf_counter()
            if left <= 0 or not select.select([self._process.stdout], [], [], left)[0]:
                raise TimeoutError(f"no reply in {timeout} seconds")
            if not (chunk := os.read(self._process.stdout.fileno(), 1 << 16)):
                raise EOFError(f"it ended with: {output.decode(errors='replace').strip()[-500:]}")
            output += chunk
        return output.decode(errors="replace"), time.perf_counter() - started


def attempts(system: System, problems: list[Problem], timeout: float) -> Iterator[Attempt]:
    """Tries the problems in order. After a timeout or a crash, a new process takes over."""
    waiting = list(reversed(problems))
    while waiting:
        with (
            tempfile.TemporaryDirectory() as directory,
            contextlib.closing(Session(system, directory)) as session,
        ):
            session.warm_up()
            try:
                while waiting:
                    yield session.attempt(waiting.pop(), timeout)
            except (OSError, EOFError) as error:
                yield Attempt("timeout" if isinstance(error, TimeoutError) else "error", timeout)
