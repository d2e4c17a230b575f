"""Steps, assumptions and real answers, with SymPy's expressions."""

import pickle

import pytest
import sympy as sp

import saturint
from saturint import Integrator

x, a, n = sp.symbols("x a n")


@pytest.mark.parametrize(
    ("integrand", "area"),
    [
        (sp.Abs(x), sp.Rational(13, 2)),
        (sp.Heaviside(x - 1), 2),
        (sp.floor(x), 0),
        (sp.Max(x, 1), 7),
        (sp.Piecewise((1, (x > 0) & (x < 1)), (2, True)), 9),
        (x * sp.DiracDelta(x - 2), 2),
    ],
    ids=str,
)
def test_steps_are_integrated(integrand, area):
    answer = saturint.integrate(integrand, x)
    assert answer.subs(x, 3) - answer.subs(x, -2) == area


def test_a_symbol_brings_its_assumptions():
    radius = sp.Symbol("radius", positive=True)
    assert saturint.integrate(1 / sp.sqrt(radius**2 - x**2), x) == sp.asin(x / radius)
    assert Integrator().integrate(sp.exp(radius * x), x).assumptions == []


def test_a_real_answer_names_its_conditions():
    result = pickle.loads(pickle.dumps(Integrator(real=True).integrate(1 / (a - x**2), x)))
    assert result.conditions == [a > 0]
    assert Integrator(real=True).integrate(1 / x, x).continuous


def test_cases_are_a_piecewise():
    answer = Integrator(cases=True).integrate(x**n, x).expression
    assert (answer.subs(n, -1), answer.subs(n, 1)) == (sp.log(x), x**2 / 2)


def test_a_contradiction_is_an_error():
    with pytest.raises(saturint.Error, match="contradicts"):
        Integrator(assume=["a > 1", "a < 0"])


def test_a_plot_names_both_curves():
    assert "F(x) = sin(x)" in str(Integrator().explain("cos(x)").plot())
