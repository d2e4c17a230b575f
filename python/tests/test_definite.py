"""Definite integrals, with SymPy's expressions and against mpmath."""

import mpmath
import pytest
import sympy as sp

import saturint

x, y, a = sp.symbols("x y a")


def test_limits_and_unevaluated_integrals() -> None:
    assert saturint.integrate(1 / (1 + x**2), (x, 0, sp.oo)) == sp.pi / 2
    assert saturint.integrate(sp.Integral(sp.sin(x), (x, sp.pi, 0))) == -2
    assert saturint.integrate("x^2", ("x", 0, 3)) == "9"
    assert saturint.integrate(x**x, (x, 0, 1)) == sp.Integral(x**x, (x, 0, 1))


def test_conditions_are_not_dropped() -> None:
    value = saturint.integrate(sp.exp(-a * x), (x, 0, sp.oo))
    assert value.subs(a, 2) == sp.Rational(1, 2)
    assert value.subs(a, -2).has(sp.Integral)


def test_outer_limits_are_assumed() -> None:
    assert saturint.integrate(sp.Abs(x - y), (x, 0, 1), (y, 0, 1)) == sp.Rational(1, 3)


def test_divergence_and_the_principal_value() -> None:
    assert saturint.Integrator().integrate(1 / x, (x, -1, 2)).status == "diverges"
    assert saturint.Integrator(principal_value=True).integrate(1 / x, (x, -1, 2)).value == sp.log(2)


@pytest.mark.parametrize(
    ("f", "upper"), [(x**x, 1), (sp.exp(-x) / (1 + x**3 + sp.sqrt(x)), sp.oo), (sp.log(x) * sp.cos(x), 2)]
)
def test_fifty_digits(f: sp.Expr, upper: sp.Expr) -> None:
    digits = saturint.Integrator(digits=50).integrate(f, (x, 0, upper)).approximation
    with mpmath.workdps(70):
        wanted = mpmath.quad(
            sp.lambdify(x, f, "mpmath"), [0, 1, mpmath.inf if upper == sp.oo else int(upper)]
        )
        assert abs(mpmath.mpf(digits) / wanted - 1) < mpmath.mpf(10) ** -48
