"""Each function means the same on both sides of the bridge to SymPy, by numerical value."""

import mpmath
import pytest
import sympy
from sympy import Rational, Symbol, cos, exp, sin, sqrt

import saturint
from saturint import _native
from saturint._sympy import SympyProblem

x = Symbol("x")
POINTS = [Rational(3, 10) + sympy.I / 5, Rational(-7, 4) - sympy.I / 3, Rational(5, 2), Rational(-2, 5)]
a, b, c = Rational(1, 3), Rational(2, 5), Rational(7, 4)
CIRCULAR = ["sin", "cos", "tan", "cot", "sec", "csc"]
TRIGONOMETRIC = CIRCULAR + [name + "h" for name in CIRCULAR]


def wolfram_polygamma(n, z):
    if n >= 0:
        return mpmath.psi(int(n), z)
    if n == -1:
        return mpmath.loggamma(z)
    return mpmath.quad(lambda t: (z - t) ** (-n - 2) * mpmath.loggamma(t), [0, z]) / mpmath.factorial(-n - 2)


#: saturint's functions, from mpmath and with Wolfram's conventions.
MEANINGS = {
    **{name: getattr(mpmath, name) for name in [*TRIGONOMETRIC, "log", "li", "erf", "erfc", "erfi"]},
    **{"arc" + name: getattr(mpmath, "a" + name) for name in TRIGONOMETRIC},
    **{
        name: getattr(mpmath, name.lower())
        for name in ["Si", "Ci", "Shi", "Chi", "Ei", "FresnelS", "FresnelC"]
    },
    **{name: getattr(mpmath, name.lower()) for name in ["LogGamma", "PolyLog", "AppellF1"]},
    "+": lambda *terms: mpmath.fsum(terms),
    "*": lambda *factors: mpmath.fprod(factors),
    "^": mpmath.power,
    "list": lambda *items: items,
    "Gamma": lambda s, *z: mpmath.gammainc(s, *z) if z else mpmath.gamma(s),
    "PolyGamma": wolfram_polygamma,
    "ExpIntegralE": mpmath.expint,
    "ProductLog": mpmath.lambertw,
    "EllipticK": mpmath.ellipk,
    "EllipticF": mpmath.ellipf,
    "EllipticE": mpmath.ellipe,
    "EllipticPi": mpmath.ellippi,
    "Hypergeometric2F1": mpmath.hyp2f1,
    "HypergeometricPFQ": mpmath.hyper,
}


def meaning(sexp, names):
    stack = [[]]
    for token in sexp.replace("(", " ( ").replace(")", " ) ").split():
        if token == "(":
            stack.append([])
        elif token == ")":
            head, *operands = stack.pop()
            stack[-1].append(head(*operands))
        elif token in MEANINGS:
            stack[-1].append(MEANINGS[token])
        else:
            stack[-1].append(mpmath.mpmathify(complex(names[token] if token in names else Rational(token))))
            stack[-1][-1] = stack[-1][-1].real if stack[-1][-1].imag == 0 else stack[-1][-1]
    return complex(stack[0][0])


UNARY = [
    *TRIGONOMETRIC,
    *("a" + name for name in TRIGONOMETRIC),
    "exp",
    "log",
    "Si",
    "Ci",
    "Shi",
    "Chi",
    "Ei",
]
UNARY += ["li", "Li", "erf", "erfc", "erfi", "fresnels", "fresnelc", "gamma", "loggamma", "LambertW"]
UNARY += ["elliptic_k", "elliptic_e"]

with sympy.evaluate(False):
    CALLS = [
        *(getattr(sympy, name)(x) for name in UNARY),
        *[sympy.log(x, 2), sympy.log(3, x), sympy.log(x, sympy.E), sympy.LambertW(x, 0)],
        *(function(a, x) for function in [sympy.expint, sympy.uppergamma, sympy.lowergamma]),
        *(sympy.polygamma(order, x) for order in [-3, -2, -1, 0, 2]),
        *[sympy.polylog(3, x), sympy.elliptic_f(x, a), sympy.elliptic_e(x, a), sympy.elliptic_pi(b, x, a)],
    ]
CALLS += [sympy.elliptic_pi(b, x / 3), sympy.hyper([a, b], [c], x / 3), sympy.hyper([a], [b, c], x)]
CALLS += [sympy.appellf1(a, b, c, a + 1, x / 5, x / 7)]


@pytest.mark.parametrize("call", CALLS, ids=str)
def test_a_function_keeps_its_value_in_both_directions(call):
    problem = SympyProblem(call, x)
    native = problem.native.integrand
    # Below the order -1, SymPy's polygamma has values on the right only.
    for point in POINTS[::2] if call.has(sympy.polygamma) else POINTS:
        expected = pytest.approx(complex(call.doit().subs(x, point).evalf(20)), rel=1e-9)
        assert meaning(native.to_text("sexp"), problem._values | {"x": point}) == expected
        assert complex(problem.value(native).subs(x, point).evalf(20)) == expected


def test_wolframs_polygamma_of_order_minus_one_is_loggamma():
    native = _native.Problem("PolyGamma[-1, x]", None, False, "").integrand
    assert SympyProblem(x, x).value(native) == sympy.loggamma(x)


def test_a_substitution_does_not_take_the_assumptions_of_the_variable():
    t = Symbol("t", positive=True)
    integrand = cos(t) * sqrt(-sin(t)) * exp(sin(t))
    (substitution,) = saturint.Integrator().explain(integrand, t).steps[0].result.atoms(sympy.Subs)
    (bound,), (point,) = substitution.variables, substitution.point
    slope = substitution.expr.diff(bound).subs(bound, point) * point.diff(t)
    assert complex(slope.subs(t, 4)) == pytest.approx(complex(integrand.subs(t, 4)))


def test_a_rounded_exponent_is_its_fraction():
    assert saturint.integrate(x ** (1 / 3), x) == 3 * x ** Rational(4, 3) / 4
    assert saturint.integrate(x**0.3333, x) == x ** Rational(13333, 10000) / Rational(13333, 10000)


def test_a_matrix_is_integrated_entry_by_entry():
    assert saturint.integrate(sympy.Matrix([[cos(x), 2], [0, 1 / x]])) == sympy.Matrix(
        [[sin(x), 2 * x], [0, sympy.log(x)]]
    )
