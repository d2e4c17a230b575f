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


@pytest.mark.parametrize(
    ("condition", "value"),
    [
        (x < sp.oo, 4),
        (sp.Interval(0, sp.oo).contains(x), sp.Rational(9, 2)),
        (sp.Contains(x, sp.Interval.open(0, 1)), sp.Rational(1, 2)),
        (sp.Contains(x, sp.Interval(0, 1) | sp.Interval(2, 4)), 3),
        (sp.Xor(x > 0, x > 2), 2),
    ],
    ids=str,
)
def test_conditions_with_infinities_and_sets(condition: sp.Basic, value: sp.Expr) -> None:
    assert saturint.integrate(sp.Piecewise((x, condition), (0, True)), (x, -1, 3)) == value


def test_a_piece_without_a_value() -> None:
    f = sp.Piecewise((x, x > 0), (sp.nan, True))
    assert saturint.integrate(f, (x, 0, 2)) == 2
    assert saturint.integrate(f, (x, -1, 2)) == sp.Integral(f, (x, -1, 2))
    assert saturint.integrate(f, x).diff(x).subs(x, 3) == 3
    assert saturint.integrate(sp.Heaviside(x - 1, sp.nan), (x, 0, 3)) == 2


def test_a_step_keeps_its_value_at_zero() -> None:
    for at_zero in [0, sp.Rational(1, 3), 1]:
        assert saturint.integrate(sp.Heaviside(sp.floor(x), at_zero), (x, 0, 1)) == at_zero


def test_one_limit_gives_the_antiderivative_there() -> None:
    assert saturint.integrate(sp.Integral(x, (x, a))) == a**2 / 2
    assert saturint.integrate(sp.Integral(x * y, (x, a), (y, 0, 1))) == a**2 / 4
    assert saturint.Integrator().integrate(sp.Integral(x, (x, a))).expression == a**2 / 2
