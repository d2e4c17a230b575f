"""A problem together with the way back to the form in which the caller gave it."""

import sys
from typing import Any, Protocol

from . import _native


class Problem(Protocol):
    native: _native.Problem

    def value(self, expression: _native.Expression) -> Any:
        """The expression as the caller would have written it."""

    def latex(self, expression: _native.Expression) -> str:
        """The expression as LaTeX, with the caller's names."""


class TextProblem:
    def __init__(self, text: str, var: Any) -> None:
        if not (var is None or isinstance(var, str)):
            raise TypeError(f"the variable of a string must be a string too, not {type(var).__name__}")
        self.native = _native.Problem(text, var, False)

    def value(self, expression: _native.Expression) -> str:
        return expression.to_text("infix")

    def latex(self, expression: _native.Expression) -> str:
        return expression.to_text("latex")


def read(integrand: Any, var: Any) -> Problem:
    if isinstance(integrand, str):
        return TextProblem(integrand, var)
    # Whoever holds a SymPy expression has imported SymPy.
    if sys.modules.get("sympy") is None:
        raise TypeError(
            f"the integrand must be a string or a SymPy expression, not {type(integrand).__name__}"
        )
    from ._sympy import SympyProblem

    return SympyProblem(integrand, var)
