"""A plain symbol is complex in SymPy, so a definite integral holds for complex values or says otherwise."""

import mpmath
import pytest
import sympy as sp
from sympy import Integral, cos, exp, oo, sin, sqrt

import saturint

s, t, y, a = sp.symbols("s t y a")
u = sp.Symbol("u", real=True)


@pytest.mark.parametrize(
    ("f", "limits"),
    [
        (sp.im(s) * t, (t, 0, 1)),
        (sp.Abs(exp(s * u)) ** 2, (u, 0, 1)),
        (s * sp.conjugate(s) * t + sqrt(1 + s**2), (t, 0, 1)),
        (cos(s * t**2), (t, 0, 1)),
        (sin(s * t) / t, (t, 0, 1)),
        (exp(-(t**2)) * cos(s * t), (t, -oo, oo)),
        (t * exp(t), (t, 0, s)),
        (sqrt(t), (t, 0, s)),
    ],
    ids=str,
)
def test_a_value_without_conditions_holds_in_the_plane(f, limits):
    value = saturint.integrate(f, limits)
    assert not value.has(Integral)
    for point in [2 + sp.I, -1 - sp.I / 2, sp.Integer(-2)]:
        var, *ends = sp.Tuple(*limits).subs(s, point)
        path = [mpmath.mpmathify(complex(end) if end.is_finite else float(end)) for end in ends]
        wanted = mpmath.quad(sp.lambdify(var, f.subs(s, point), "mpmath"), path)
        assert complex(value.subs(s, point)) == pytest.approx(complex(wanted))


def test_a_value_for_the_real_line_is_confined_to_it():
    value = saturint.integrate(1 / (t**2 + s**2), (t, -oo, oo))
    assert value.subs(s, -2) == sp.pi / 2
    assert isinstance(value.subs(s, 2 + sp.I), Integral)
    assert saturint.integrate(exp(-t) * cos(u * t), (t, 0, oo)) == 1 / (1 + u**2)


def test_options_can_make_a_symbol_real():
    for options in [{"real": True}, {"assume": "s real"}]:
        assert saturint.Integrator(**options).integrate(exp(-t) * cos(s * t), (t, 0, oo)).conditions == []


def test_what_is_not_real_is_never_taken_to_be():
    imaginary, root = sp.Symbol("a", imaginary=True), sp.LambertW(1, -1)
    for constant in [imaginary, root]:
        divergent = Integral(exp(-(constant**2) * t), (t, 0, oo))
        result = saturint.Integrator().integrate(divergent)
        assert (result.solved, result.value, result.expression) == (False, None, divergent)
        assert saturint.integrate(2 * constant * t, (t, 0, 1)) == constant
    assert saturint.integrate(exp(imaginary**2 * t), (t, 0, oo)) == -1 / imaginary**2
    assert saturint.integrate(t, (t, 0, imaginary)) == Integral(t, (t, 0, imaginary))
    opaque = sp.Function("f")(u)
    assert isinstance(saturint.integrate(exp(-(opaque**2) * t), (t, 0, oo)).subs(opaque, sp.I), Integral)


def test_conditions_are_carried_through_outer_integrals():
    assert saturint.integrate(s * t * y, (t, 0, y), (y, 0, a)) == s * a**4 / 8
    value = saturint.integrate(y * exp(-t) * cos(s * t), (t, 0, oo), (y, 0, 2))
    assert value.subs(s, 1) == 1
    assert isinstance(value.subs(s, 2 * sp.I), Integral)
    value = saturint.integrate(1 / (1 + t**2), (t, 0, y), (y, 0, a))
    assert complex(value.subs(a, 1)) == pytest.approx(complex(sp.pi / 4 - sp.log(2) / 2))
    assert isinstance(value.subs(a, 2 * sp.I), Integral)
