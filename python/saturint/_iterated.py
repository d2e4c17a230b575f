"""Definite and iterated integrals of SymPy expressions."""

from collections.abc import Callable, Iterator
from typing import Any

import sympy

from ._problem import Problem
from ._sympy import SympyProblem, limits_of
from .errors import UnsupportedError
from .result import Result


def integrate_in_turn(f: Any, limits: list[Any], solve: Callable[[Problem], Result]) -> Any:
    """The innermost limits come first. A value with conditions is a `Piecewise`, as in SymPy."""
    for done, own in enumerate(limits):
        left = sympy.Integral(f, *limits[done:])
        try:
            result = solve(SympyProblem(f, own, _orders(limits[done + 1 :])))
        except UnsupportedError:
            return left
        if not result.solved:
            return left
        f = result.expression
        if result.conditions:
            f = sympy.Piecewise((f, sympy.And(*result.conditions)), (left.func(left.function, own), True))
            return sympy.Integral(f, *limits[done + 1 :]) if limits[done + 1 :] else f
    return f


def _orders(outer: list[Any]) -> Iterator[tuple[Any, Any]]:
    """Each outer variable lies between its bounds, where SymPy can tell their order."""
    for var, *bounds in map(limits_of, outer):
        if not bounds:
            continue
        lower, upper = bounds
        width = sympy.factor(upper - lower)
        if width.is_extended_negative:
            lower, upper = upper, lower
        elif not width.is_extended_positive:
            continue
        yield from (pair for pair in [(lower, var), (var, upper)] if not any(end.is_infinite for end in pair))
