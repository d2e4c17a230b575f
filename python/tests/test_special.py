"""Special and undefined functions from SymPy, and back."""

import pytest
import sympy as sp

import saturint

x, n = sp.symbols("x n")
f, g = sp.Function("f"), sp.Function("growth")


@pytest.mark.parametrize(
    "answer",
    [
        f(x) ** 3,
        f(x) * g(x),
        f(x).diff(x, 2) * g(x),
        f(2 * x),
        sp.log(f(x)),
        sp.airyai(x) ** 2,
        sp.besselk(0, x),
    ],
    ids=str,
)
def test_derivatives_are_undone(answer):
    assert saturint.integrate(answer.diff(x), x) == answer


def test_other_functions_are_read():
    assert saturint.integrate(sp.sinc(x), x) == sp.Si(x)
    assert sp.expand(saturint.integrate(sp.binomial(x, 2), x)) == x**3 / 6 - x**2 / 4
    assert saturint.integrate(2 * (n + 1) * sp.hermite(n, x), x) == sp.hermite(n + 1, x)
    assert saturint.integrate(sp.factorial(n), x) == x * sp.factorial(n)
