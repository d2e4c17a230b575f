"""Definite and iterated integrals of SymPy expressions."""

from collections.abc import Callable, Iterator
from typing import Any

import sympy

from ._problem import Problem
from ._sympy import SympyProblem, is_real, limits_of
from .errors import UnsupportedError
from .result import Result


def integrate_in_turn(f: Any, limits: list[Any], solve: Callable[[Problem], Result]) -> Any:
    """The innermost limits come first. A value with conditions is a `Piecewise`, as in SymPy."""
    whole = sympy.Integral(f, *limits)
    conditions: list[Any] = []
    for done, own in enumerate(limits):
        outer = limits[done + 1 :]
        sources = _complex_sources(outer)
        real = [var for var, symbols in sources.items() if not symbols]
        try:
            result = solve(SympyProblem(f, own, _orders(outer, real), real))
        except UnsupportedError:
            result = None
        if result is None or not result.solved or result.expression in (sympy.nan, sympy.zoo):
            return _under(conditions, sympy.Integral(f, own, *outer), whole)
        needed = [part for condition in result.conditions for part in _on_bounds(condition, sources)]
        if any(condition.has(limits_of(limit)[0]) for condition in needed for limit in outer):
            inner = _under(result.conditions, result.expression, sympy.Integral(f, own))
            return _under(conditions, sympy.Integral(inner, *outer), whole)
        f = result.expression
        conditions += needed
    return _under(conditions, f, whole)


def _under(conditions: list[Any], value: Any, otherwise: Any) -> Any:
    return sympy.Piecewise((value, sympy.And(*conditions)), (otherwise, True)) if conditions else value


def _complex_sources(outer: list[Any]) -> dict[Any, set[Any]]:
    """For each outer variable that has bounds, the symbols through which those may be complex."""
    sources: dict[Any, set[Any]] = {}
    for var, *bounds in map(limits_of, reversed(outer)):
        if len(bounds) == 2:
            found = set()
            for symbol in sympy.Tuple(*bounds).free_symbols:
                found |= sources.get(symbol, set() if is_real(symbol) else {symbol})
            sources[var] = found
    return sources


def _on_bounds(condition: Any, sources: dict[Any, set[Any]]) -> list[Any]:
    """An outer variable is real if its bounds are."""
    for var, symbols in sources.items():
        if condition == sympy.Contains(var, sympy.Reals):
            return [sympy.Contains(symbol, sympy.Reals) for symbol in symbols]
    return [condition]


def _orders(outer: list[Any], real: list[Any]) -> Iterator[tuple[Any, Any]]:
    """Each real outer variable lies between its bounds, where SymPy can tell their order."""
    for var, *bounds in map(limits_of, outer):
        if var not in real or len(bounds) != 2:
            continue
        lower, upper = bounds
        width = sympy.factor(upper - lower)
        if width.is_extended_negative:
            lower, upper = upper, lower
        elif not width.is_extended_positive:
            continue
        yield from (pair for pair in [(lower, var), (var, upper)] if not any(end.is_infinite for end in pair))
