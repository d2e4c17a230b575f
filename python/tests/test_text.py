"""Strings, options, steps and batches."""

import json
import pickle
import subprocess
import sys
from xml.etree import ElementTree

import pytest

import saturint
from saturint import Integrator


def test_a_string_needs_no_sympy():
    script = "import sys; sys.modules['sympy'] = None; import saturint; print(saturint.integrate('1/x'))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "log(x)\n"


def test_the_variable_is_given_or_named_by_the_text():
    assert saturint.integrate("cos(t)", "t") == saturint.integrate("∫ cos t dt") == "sin(t)"


def test_a_solved_result():
    result = Integrator().integrate("x^n")
    assert (result.status, result.reason, result.assumptions) == ("solved", None, ["1 + n"])
    assert result.antiderivative == str(result) == "x^(1 + n)/(1 + n)"
    assert (result.size, result.statistics["rejected"]) == (11, 0)
    assert r"1 + n \ne 0" in result._repr_latex_()
    assert Integrator().integrate("cos(x)").to_text("wolfram") == "Sin[x]"


def test_an_unsolved_result_keeps_what_was_integrated():
    result = Integrator().integrate("cos(x) + x^x")
    assert (result.solved, result.antiderivative, result.size) == (False, None, None)
    assert "sin(x)" in result.expression
    assert "x^x" in result.expression
    assert result.reason


def test_options_reach_the_engine_and_survive_pickling():
    usual = Integrator().explain("1/(2 + sin(x))").firings
    other = Integrator(without=list(usual), strategy="sequential", plain_sum=True, timeout=None)
    for integrator in [other, pickle.loads(pickle.dumps(other))]:
        assert not usual.keys() & integrator.explain("1/(2 + sin(x))").firings.keys()


def test_steps_and_pictures():
    explanation = Integrator().explain("1/(2 + sin(x))^3")
    assert explanation.steps[0].integrand == "1/(2 + sin(x))^3"
    for step in explanation.steps:
        assert f"{step.description} [{step.rule}]" in explanation.steps_to_text()
    assert "normalize/product-of-powers" in explanation.firings
    assert "collect the terms" in explanation._repr_latex_().lower()
    assert json.loads(explanation.egraph_json())["nodes"]
    assert explanation.egraph_dot().startswith("digraph")
    for picture in [explanation.plane(), Integrator().map("sine-linear")]:
        assert ElementTree.fromstring(picture._repr_svg_()).tag.endswith("svg")


def test_a_batch_keeps_its_order():
    results = Integrator(threads=2).batch(f"{n}*x^{n - 1}" for n in range(2, 40))
    assert [result.antiderivative for result in results] == [f"x^{n}" for n in range(2, 40)]


@pytest.mark.parametrize(
    ("call", "kind", "cause"),
    [
        (lambda: saturint.integrate("1/0"), saturint.ParseError, "division by zero"),
        (lambda: saturint.integrate("x", "2"), saturint.Error, "cannot be the variable"),
        (lambda: saturint.integrate("x", 2), TypeError, "must be a string"),
        (lambda: saturint.integrate(None), TypeError, "not NoneType"),
        (lambda: Integrator(stratgy="sequential"), saturint.Error, "did you mean `strategy`"),
        (lambda: Integrator(timeout=-1), saturint.Error, "positive number of seconds"),
        (lambda: Integrator(rules="absent.toml"), saturint.Error, "absent.toml"),
        (lambda: Integrator().batch("sin(x)"), TypeError, "not one string"),
        (lambda: Integrator().batch(["x", "sin("]), saturint.ParseError, "problem 1 of the batch"),
        (lambda: Integrator().integrate("x").to_text("tex"), saturint.Error, "unknown format"),
    ],
)
def test_bad_input_names_its_cause(call, kind, cause):
    with pytest.raises(kind, match=cause):
        call()


def test_a_parse_error_points_at_characters_and_pickles():
    with pytest.raises(saturint.ParseError) as caught:
        saturint.integrate("α + β ? x")
    error = pickle.loads(pickle.dumps(caught.value))
    assert error.text[error.start : error.end] == "?"
    assert str(error).endswith("\n  α + β ? x\n        ^")
