"""A problem together with the way back to the form in which the caller gave it."""

import sys
from abc import ABC, abstractmethod
from typing import Any

from . import _native


class Problem(ABC):
    """It pickles as the arguments of its native part."""

    def __init__(self, *arguments: Any) -> None:
        self._arguments = arguments
        self.native = _native.Problem(*arguments)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "native"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, native=_native.Problem(*state["_arguments"]))

    @abstractmethod
    def value(self, expression: _native.Expression) -> Any:
        """The expression as the caller would have written it."""

    def answer(self, outcome: _native.Outcome) -> Any:
        """The same for the result of the integration."""
        return self.value(outcome.expression)

    def rules_out(self, outcome: _native.Outcome) -> bool:
        """Whether a condition is false, for a constant that saturint saw only as a name."""
        return False

    @abstractmethod
    def latex(self, expression: _native.Expression) -> str:
        """The expression as LaTeX, with the caller's names."""

    def aliases(self) -> dict[str, str]:
        """The caller's symbols as LaTeX, by the other names under which they travel."""
        return {}

    def warnings(self, outcome: _native.Outcome) -> list[str]:
        """What the caller should know of the outcome."""
        return outcome.warnings


class TextProblem(Problem):
    def __init__(self, text: str, var: Any) -> None:
        if isinstance(var, tuple | list) and len(var) == 3 and isinstance(var[0], str):
            text, var = f"integrate({text}, ({', '.join(map(str, var))}))", var[0]
        if not (var is None or isinstance(var, str)):
            raise TypeError(f"the variable of a string must be a string too, not {type(var).__name__}")
        super().__init__(text, var, False, "")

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
