"""Special and undefined functions from SymPy, and back."""

import mpmath
import pytest
import sympy as sp

import saturint
from saturint import _native
from saturint._sympy import SympyProblem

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
    assert saturint.integrate(sp.beta(x, 2), x) == sp.log(x) - sp.log(x + 1)


def test_a_derivative_of_any_order_is_a_constant():
    a = sp.Symbol("a")
    constant = f(a).diff((a, n))
    result = saturint.Integrator().integrate(2 * x * constant, x)
    assert result.antiderivative == sp.sympify(result.to_text("sympy")) == x**2 * constant


@pytest.mark.parametrize("name", ["f", "S", "N", "O", "Q", "E1", "beta", "growth"])
def test_an_undefined_function_stays_one_in_sympys_text(name):
    function = sp.Function(name)(x)
    result = saturint.Integrator().integrate(f"2*Function('{name}')(x)*diff(Function('{name}')(x), x)")
    assert sp.sympify(result.to_text("sympy")) == function**2


@pytest.mark.parametrize("degree", ["4/3", "-4/3", "sqrt(2)"])
@pytest.mark.parametrize(
    ("name", "meaning", "parameters"),
    [
        ("LegendreP", mpmath.legendre, []),
        ("ChebyshevT", mpmath.chebyt, []),
        ("ChebyshevU", mpmath.chebyu, []),
        ("HermiteH", mpmath.hermite, []),
        ("LaguerreL", lambda degree, z: mpmath.laguerre(degree, 0, z), []),
        ("LaguerreL", mpmath.laguerre, ["1/5"]),
        ("LaguerreL", mpmath.laguerre, ["-2"]),
        ("GegenbauerC", mpmath.gegenbauer, ["1/5"]),
        ("GegenbauerC", mpmath.gegenbauer, ["-1/2"]),
        ("JacobiP", mpmath.jacobi, ["1/5", "2/7"]),
    ],
)
def test_a_degree_that_is_no_natural_number_keeps_its_value(name, meaning, parameters, degree):
    call = _native.Problem(f"{name}({', '.join([degree, *parameters])}, x)", None, False, "").integrand
    wanted = meaning(*(float(sp.sympify(text)) for text in [degree, *parameters]), -0.3)
    for converted in [SympyProblem(x, x).value(call), sp.sympify(call.to_text("sympy"))]:
        assert complex(converted.subs(x, sp.Rational(-3, 10))) == pytest.approx(complex(wanted))


@pytest.mark.parametrize(
    "integrand",
    [sp.chebyshevu(sp.Rational(1, 3), x), sp.exp(-(x**2)) * sp.hermite(sp.Rational(1, 2), x)],
    ids=str,
)
def test_an_answer_may_have_a_degree_that_sympy_refuses(integrand):
    difference = saturint.integrate(integrand, x).diff(x) - integrand
    assert abs(difference.subs(x, 0.3).evalf()) < 1e-12
