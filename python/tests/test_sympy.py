"""SymPy expressions. Answers are checked with SymPy's own derivatives and values."""

import pytest
import sympy as sp
from sympy import I, Integral, Rational, cos, exp, log, sin, sqrt
from sympy.abc import a, b, n, x

import saturint
from saturint import Integrator
from saturint._functions import TO_SYMPY
from saturint._sympy import SympyProblem

THIRD = Rational(1, 3)
POINTS = [
    {x: Rational(3, 7), a: Rational(7, 3), b: Rational(4, 5), n: Rational(2, 7)},
    {x: Rational(-2, 5) + I / 7, a: Rational(-9, 4), b: Rational(5, 6), n: Rational(-3, 5)},
]


def assert_equal_values(left, right):
    for point in POINTS:
        values = [complex(side.xreplace(point).doit().evalf(20)) for side in (left, right)]
        assert values[0] == pytest.approx(values[1], rel=1e-10), point


def assert_integrates(integrand):
    answer = saturint.integrate(integrand, x)
    assert not answer.has(Integral)
    assert_equal_values(answer.diff(x), integrand)
    return answer


@pytest.mark.parametrize(
    ("integrand", "function"),
    [
        (sin(x) ** 3, cos),
        (1 / (a + b * sin(x)) ** 2, cos),
        (x**n * log(x), log),
        (exp(I * x) * cos(x) / 2, I),
        (1 / sqrt(a + b * sin(x)), sp.elliptic_f),
        (sqrt(a + b * cos(x)), sp.elliptic_e),
        (1 / ((3 + sin(x)) * sqrt(2 + sin(x))), sp.elliptic_pi),
        ((a + b * x**3) ** n, sp.hyper),
        (x**THIRD * (1 + x / 2) ** n * (1 - x / 3) ** b, sp.appellf1),
        (sin(a * x) / x, sp.Si),
        (cos(b - x) / x, sp.Ci),
        (sp.sinh(x) / x, sp.Shi),
        (sp.cosh(a * x) / x, sp.Chi),
        (exp(a * x) / x, sp.Ei),
        (1 / log(x), sp.li),
        (exp(-(x**2)), sp.erf),
        (exp(x**2), sp.erfi),
        (sin(x**2), sp.fresnels),
        (cos(x**2), sp.fresnelc),
        (x**n * exp(-x), sp.uppergamma),
        (log(1 + a * x) / x, sp.polylog),
    ],
    ids=str,
)
def test_sympy_confirms_the_answer(integrand, function):
    assert assert_integrates(integrand).has(function)


def test_a_sum_over_roots():
    integrand = 1 / (x**5 + x + 3)
    answer = saturint.integrate(integrand, x)
    assert answer.has(sp.RootSum)
    assert answer.free_symbols == {x}
    assert sp.cancel(answer.diff(x) - integrand) == 0


UNARY = "sin cos tan cot sec csc sinh cosh tanh coth sech csch"
SPECIAL = "exp log Si Ci Shi Chi Ei li Li erf erfc erfi fresnels fresnelc gamma loggamma LambertW"
OTHERS = "zeta airyai airybi airyaiprime airybiprime sign floor ceiling Abs Heaviside DiracDelta re im"
WITH_ORDER = "besselj bessely besseli besselk legendre chebyshevt chebyshevu hermite laguerre Mod Min Max"
CALLS = [
    *(getattr(sp, prefix + name)(x) for name in UNARY.split() for prefix in ["", "a"]),
    *(getattr(sp, name)(x) for name in SPECIAL.split()),
    *(function(n, x) for function in [sp.expint, sp.uppergamma, sp.lowergamma]),
    *(function(3, x) for function in [sp.polylog, sp.polygamma]),
    *(function(x, n) for function in [sp.elliptic_f, sp.elliptic_e, sp.elliptic_pi]),
    *(getattr(sp, name)(x) for name in OTHERS.split()),
    *(getattr(sp, name)(n, x) for name in WITH_ORDER.split()),
    sp.gegenbauer(n, a, x),
    sp.jacobi(n, a, b, x),
    sp.Function("f")(x).diff(x),
    *(
        sp.Piecewise((x, test), (a, True))
        for test in [x < a, x <= a, x > a, x >= a, sp.Eq(x, a), sp.Ne(x, a)]
    ),
    sp.Piecewise((x, (x < a) & (x < b)), (n, (x < n) | (x < 1)), (a, True)),
    sp.elliptic_k(x),
    sp.elliptic_e(x),
    sp.elliptic_pi(n, x, b),
    sp.hyper([a, b], [n], x),
    sp.hyper([a], [b, n], x),
    sp.appellf1(a, b, n, THIRD, x, x / 2),
    x**sp.pi * sp.EulerGamma * sp.GoldenRatio * sp.Catalan + sp.E + I,
]


@pytest.mark.parametrize("call", CALLS, ids=str)
def test_every_function_goes_there_and_back(call):
    problem = SympyProblem(call, x)
    back = problem.value(problem.native.integrand)
    if back != call:
        assert_equal_values(back, call)


def test_the_round_trips_reach_every_function():
    printed = " ".join(SympyProblem(call, x).native.integrand.to_text("sexp") for call in CALLS)
    binders = {"RootSum", "Int"}
    only_in_answers = {"UnitStep", "surd", "Element", "Reals", "Integers", "Not"}
    assert {head for head in TO_SYMPY if f"({head} " not in printed} == binders | only_in_answers


@pytest.mark.parametrize(
    "name", ["E", "I", "pi", "e", "lambda", "sin", "p1", "a b", "x)", "α", "", "1/0", "x"]
)
def test_any_name_survives(name):
    for odd in [sp.Symbol(name, positive=True), sp.Dummy(name)]:
        assert saturint.integrate(odd * cos(x), x) == odd * sin(x)
        assert saturint.integrate(x * cos(odd), odd) == x * sin(odd)


def test_symbols_of_one_name_stay_apart():
    first, second, third = sp.Dummy("a"), sp.Dummy("a"), sp.Symbol("p1")
    constant = first + second**2 + third**3 + a**4
    assert sp.expand(saturint.integrate(constant * cos(x), x) - constant * sin(x)) == 0


@pytest.mark.parametrize("constant", [sp.Function("f")(a), sp.Abs(a), sp.IndexedBase("c")[n], sp.zeta(3)])
def test_an_unknown_constant_is_a_parameter(constant):
    assert saturint.integrate(cos(constant * x), x) == sin(constant * x) / constant


def test_numbers_are_exact_and_the_variable_can_be_implied():
    assert saturint.integrate(0.1 * x) == x**2 / 20
    assert saturint.integrate(3, x) == 3 * x
    assert saturint.integrate(sp.Poly(2 * a * x, x), "x") == a * x**2


@pytest.mark.parametrize("hard", [x**x, sp.Function("f")(x), sp.LambertW(x, -1)], ids=str)
def test_what_is_not_finished_stays_an_integral(hard):
    assert saturint.integrate(hard, x) == Integral(hard, x)
    assert saturint.integrate(cos(x) + hard, x) == sin(x) + Integral(hard, x)


def test_results_and_steps_hold_the_callers_symbols():
    rate = sp.Symbol("lambda", real=True)
    explanation = Integrator().explain(x * exp(rate * x), x)
    assert explanation.assumptions == [rate]
    assert r"\lambda" in explanation._repr_latex_()
    assert explanation.steps[0].integrand == x * exp(rate * x)


def test_each_step_is_an_identity():
    steps = Integrator().explain(x * sin(x) + 1 / (a + x**2) ** 2, x).steps
    assert len(steps) > 2
    for step in steps:
        assert_equal_values(step.result.diff(x).doit(), step.integrand)


@pytest.mark.parametrize(
    ("arguments", "kind", "cause"),
    [
        ((a * x,), saturint.Error, "cannot tell the variable"),
        ((x, (x, 0)), TypeError, "give the limits"),
        ((x, x + 1), TypeError, "must be a SymPy symbol"),
        ((sp.oo * x, x), saturint.Error, "not a finite number"),
        ((sp.Eq(x, 1), x), TypeError, "not Equality"),
        ((sp.Matrix([x]), x), TypeError, "Matrix"),
        ((x * sp.Symbol("A", commutative=False), x), saturint.Error, "not commutative"),
        ((sp.mathieus(1, 2, x), x), saturint.UnsupportedError, "mathieus"),
    ],
)
def test_bad_input_names_its_cause(arguments, kind, cause):
    with pytest.raises(kind, match=cause):
        Integrator().integrate(*arguments)


def test_numbers_may_be_longer_than_python_prints():
    large = sp.Integer(10) ** 5000
    assert saturint.integrate(2 * large * x, x) == large * x**2
