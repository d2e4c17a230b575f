"""What an `Integrator` returns. Expressions are strings for a string, and otherwise SymPy's."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

from . import _native
from ._problem import Problem
from .display import Svg

Format = Literal["infix", "wolfram", "sympy", "latex", "sexp"]


class Result:
    """The result of an integration. It pickles, and Jupyter shows it as an equation."""

    def __init__(self, problem: Problem, outcome: _native.Outcome) -> None:
        self._problem, self._outcome = problem, outcome

    @property
    def status(self) -> Literal["solved", "unsolved", "timeout", "diverges"]:
        """How the integration ended."""
        return "unsolved" if self._problem.rules_out(self._outcome) else self._outcome.status

    @property
    def solved(self) -> bool:
        """Whether an antiderivative or a value was found and verified."""
        return self.status == "solved"

    @cached_property
    def expression(self) -> Any:
        """The antiderivative or the value, or else what was integrated plus the integrals that are left."""
        return self._problem.answer(self._outcome)

    @property
    def antiderivative(self) -> Any | None:
        """The verified antiderivative, if there is one."""
        return self.expression if self.solved and not self._problem.native.bounds else None

    @property
    def value(self) -> Any | None:
        """The exact value of a definite integral, if there is one."""
        return self.expression if self.solved and self._problem.native.bounds else None

    @property
    def approximation(self) -> str | None:
        """The digits of a definite integral without parameters, also where it has no closed form."""
        return self._outcome.approximation

    @property
    def size(self) -> int | None:
        """The leaf count of the antiderivative."""
        return self._outcome.expression.leaf_count() if self.solved else None

    @property
    def reason(self) -> str | None:
        """Why the integral is not solved."""
        if self._problem.rules_out(self._outcome):
            return "the constants do not satisfy the conditions of the result that was found"
        return self._outcome.reason

    @property
    def elementary(self) -> bool | None:
        """True if the answer is elementary, False if provably no antiderivative is, and else None."""
        return self._outcome.elementary

    @property
    def assumptions(self) -> list[Any]:
        """The expressions in the parameters that the result takes to be nonzero."""
        return [self._problem.value(divisor) for divisor in self._outcome.assumptions]

    @property
    def conditions(self) -> list[Any]:
        """What the result takes for granted besides, such as the sign on which its real form rests."""
        return [self._problem.value(condition) for condition in self._outcome.conditions]

    @property
    def continuous(self) -> bool:
        """Whether a real answer is established to have a value and no jump where the integrand is bounded."""
        return self._outcome.continuous

    @property
    def warnings(self) -> list[str]:
        """What the caller should know, such as another plausible reading of the integrand."""
        return self._problem.warnings(self._outcome)

    @property
    def statistics(self) -> dict[str, int]:
        """The extent of the search: `integrals`, `nodes`, `work`, `steps` and more."""
        return dict(json.loads(self._outcome.statistics_json))

    def to_text(self, format: Format = "infix") -> str:
        """The expression as saturint prints it."""
        return self._outcome.expression.to_text(format)

    def __str__(self) -> str:
        return str(self.expression)

    def __repr__(self) -> str:
        return f"<{self.status}: {self}>"

    def _integral_latex(self, integrand: _native.Expression) -> str:
        ends = [self._problem.latex(bound) for bound in self._problem.native.bounds or ()]
        sign = r"\int" + "".join(f"{script}{{{end}}}" for script, end in zip("_^", ends, strict=False))
        latex = self._problem.latex(integrand)
        if integrand.to_text("sexp").startswith("(+"):
            latex = rf"\left({latex}\right)"
        return rf"{sign} {latex} \, d{self._problem.latex(self._problem.native.var)}"

    def _repr_latex_(self) -> str:
        latex = self._problem.latex
        equation = (
            f"{self._integral_latex(self._problem.native.integrand)} = {latex(self._outcome.expression)}"
        )
        conditions = [rf",\quad {latex(divisor)} \ne 0" for divisor in self._outcome.assumptions]
        conditions += [rf",\quad {latex(condition)}" for condition in self._outcome.conditions]
        return rf"$\displaystyle {equation}{''.join(conditions)}$"


@dataclass(frozen=True)
class Step:
    """One rule application: the integral of `integrand` is `result`, up to a constant."""

    rule: str
    integrand: Any
    result: Any
    description: str = ""


class Explanation(Result):
    """A result together with the search that found it. Jupyter shows its steps."""

    def __init__(self, problem: Problem, explain: Callable[[Problem], _native.Explanation]) -> None:
        self._problem, self._explain = problem, explain
        super().__init__(problem, self._search.outcome())

    @cached_property
    def _search(self) -> _native.Explanation:
        return self._explain(self._problem)

    def __getstate__(self) -> dict[str, Any]:
        """The e-graph does not pickle. The same search is made again where it is needed."""
        return {name: value for name, value in vars(self).items() if name != "_search"}

    @cached_property
    def steps(self) -> list[Step]:
        """The derivation. Each integral is rewritten after the steps that lead to it."""
        value = self._problem.value
        return [
            Step(rule, value(integrand), value(result), description)
            for rule, integrand, result, description in self._search.steps()
        ]

    @property
    def firings(self) -> dict[str, int]:
        """How many steps each rule contributed to the whole search."""
        return self._search.firings()

    def steps_to_text(self, format: Format = "infix") -> str:
        """The steps as numbered lines, or for LaTeX as an `aligned` environment."""
        return self._search.steps_to_text(format)

    def plane(self) -> Svg:
        """Draws the exponents (n, m) of tᵐ (a + b t)ⁿ that were explored, and the chosen route."""
        return Svg(self._search.plane_svg())

    def plot(self) -> Svg:
        """Draws the integrand and the antiderivative."""
        return Svg(self._search.plot_svg())

    def egraph_json(self) -> str:
        """The e-graph in the egraph-serialize format."""
        return self._search.egraph_json()

    def egraph_dot(self) -> str:
        """The e-graph in Graphviz's DOT language."""
        return self._search.egraph_dot()

    def _repr_latex_(self) -> str:
        aliases = "".join(rf"\quad {name} = {own}" for name, own in self._problem.aliases().items())
        return f"$${self.steps_to_text('latex')}{aliases}$$"
