"""Integrating, with the default options or with others."""

import os
import sys
import warnings
from collections.abc import Iterable
from typing import Any, Literal, TypedDict, TypeVar, Unpack, overload

from . import _native
from ._problem import Problem, read
from .display import Svg
from .errors import Error, InputWarning, ParseError, UnsupportedError
from .result import Explanation, Result


class Options(TypedDict, total=False):
    """The options of the command line, with `_` for `-`. `None` stands for the default."""

    strategy: Literal["saturate", "sequential"] | None
    order: str | os.PathLike[str] | None
    scheduler: Literal["all", "backoff", "best-first"] | None
    cost: Literal["leaves", "dag", "steps"] | None
    rules: str | os.PathLike[str] | list[str | os.PathLike[str]] | None
    without: str | list[str] | None
    ignore_regions: bool | None
    exhaustive: bool | None
    plain_sum: bool | None
    real: bool | None
    assume: str | list[str] | None
    cases: bool | None
    smallest: bool | None
    digits: int | None
    principal_value: bool | None
    max_integrals: int | None
    max_work: int | None
    timeout: float | None
    threads: int | None


class Integrator:
    """Integrates with fixed options. It can be shared between threads, and it pickles.

    Each method releases the GIL, and in the main thread Ctrl-C stops it.
    """

    def __init__(self, **options: Unpack[Options]) -> None:
        self._options = [
            (name, str(item))
            for name, value in options.items()
            for item in (value if isinstance(value, list | tuple) else [value])
            if item is not None
        ]
        self._engines = {os.getpid(): _native.Integrator(self._options)}

    @property
    def _engine(self) -> _native.Integrator:
        # Threads do not survive a fork, so each process has its own.
        process = os.getpid()
        if process not in self._engines:
            self._engines[process] = _native.Integrator(self._options)
        return self._engines[process]

    def __getstate__(self) -> dict[str, Any]:
        return {"_options": self._options, "_engines": {}}

    def __repr__(self) -> str:
        return f"Integrator({', '.join(f'{name}={value!r}' for name, value in self._options)})"

    def integrate(self, f: Any, x: Any = None) -> Result:
        """Integrates a string or a SymPy expression with respect to `x`, or over `(x, a, b)`."""
        return _warned(self._solve(read(f, x)))

    def _solve(self, problem: Problem) -> Result:
        return Result(problem, self._engine.solve(problem.native))

    def explain(self, f: Any, x: Any = None) -> Explanation:
        """Integrates, and keeps the search for its steps, pictures and graph."""
        return _warned(Explanation(read(f, x), self._search))

    def _search(self, problem: Problem) -> _native.Explanation:
        return self._engine.explain(problem.native)

    def batch(self, integrands: Iterable[Any], x: Any = None) -> list[Result]:
        """Integrates in parallel. All integrands are read first, so a bad one fails at once."""
        if isinstance(integrands, str):
            raise TypeError("a batch takes a list of integrands, not one string")
        problems = []
        for index, f in enumerate(integrands):
            try:
                problems.append(read(f, x))
            except (Error, TypeError) as error:
                error.add_note(f"in problem {index} of the batch")
                error.args = (f"problem {index} of the batch: {error.args[0]}", *error.args[1:])
                if isinstance(error, ParseError):
                    error.message = error.args[0]
                raise
        outcomes = self._engine.batch([problem.native for problem in problems])
        results = list(map(Result, problems, outcomes))
        for index, result in enumerate(results):
            _warned(result, f"problem {index} of the batch: ")
        return results

    def map(self, family: str, integrand: str | None = None) -> Svg:
        """Draws which rule the sequential strategy takes at each point of the (n, m) plane.

        `integrand` is in `x` and has the exponents `m` and `n`. The default is the family's own.
        """
        return Svg(self._engine.map_svg(family, integrand))


_AnyResult = TypeVar("_AnyResult", bound=Result)


def _warned(result: _AnyResult, place: str = "") -> _AnyResult:
    """Passes a result's warnings to whoever called the caller."""
    for warning in result.warnings:
        warnings.warn(place + warning, InputWarning, stacklevel=3)
    return result


_DEFAULT = Integrator()


@overload
def integrate(f: str, x: str | tuple[str, Any, Any] | None = None) -> str: ...
@overload
def integrate(f: Any, x: Any = None, *outer: Any) -> Any: ...
def integrate(f: Any, x: Any = None, *outer: Any) -> Any:
    """An antiderivative of `f`: a string for a string, and a SymPy expression for a SymPy expression.

    What cannot be integrated stays as an integral. Without `x`, the variable of a string is the one
    that it names, or else x; that of an expression is its only symbol. A matrix is integrated entry by entry.
    With limits `(x, a, b)`, or for a SymPy `Integral`, the integral is definite. Further limits are outer
    ones.
    """
    sympy = sys.modules.get("sympy")
    if sympy and x is None and isinstance(f, sympy.Integral):
        f, (x, *others) = f.function, f.limits
        outer = tuple(others)
    if outer and isinstance(f, str):
        raise TypeError("an iterated integral takes a SymPy expression")
    if sympy and not isinstance(f, str) and (outer or isinstance(x, tuple | list | sympy.Tuple)):
        from ._iterated import integrate_in_turn

        def in_turn(entry: Any) -> Any:
            return integrate_in_turn(entry, [x, *outer], _DEFAULT._solve)

        return f.applyfunc(in_turn) if isinstance(f, sympy.MatrixBase) else in_turn(f)
    if sympy and isinstance(f, sympy.MatrixBase):
        from ._sympy import variable_of

        x = variable_of(f, x)
        return f.applyfunc(lambda entry: integrate(entry, x) if entry.has(x) else entry * x)
    try:
        return _warned(_DEFAULT._solve(read(f, x))).expression
    except UnsupportedError:
        from ._sympy import split_unsupported

        supported, integral, x = split_unsupported(f, x)
        return _DEFAULT._solve(read(supported, x)).expression + integral
