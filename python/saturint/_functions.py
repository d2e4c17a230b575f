"""SymPy's functions under saturint's names.

Both follow Wolfram's conventions. In particular, the elliptic integrals take the amplitude and then
the parameter m = k², and the third kind has 1 − n sin² t in its denominator.
"""

from collections.abc import Callable
from typing import Any

import sympy
from sympy.core.function import AppliedUndef

_CIRCULAR = ["sin", "cos", "tan", "cot", "sec", "csc"]
_TRIGONOMETRIC = _CIRCULAR + [name + "h" for name in _CIRCULAR]
_SAME_NAME = [*_TRIGONOMETRIC, "log", "Si", "Ci", "Shi", "Chi", "Ei", "li", "erf", "erfc", "erfi"]
_INFINITIES = (sympy.oo, -sympy.oo)

#: Those that take the same arguments on both sides.
_SHARED = {
    "+": sympy.Add,
    "*": sympy.Mul,
    "^": sympy.Pow,
    **{name: getattr(sympy, name) for name in _SAME_NAME},
    **{"arc" + name: getattr(sympy, "a" + name) for name in _TRIGONOMETRIC},
    "ExpIntegralE": sympy.expint,
    "FresnelS": sympy.fresnels,
    "FresnelC": sympy.fresnelc,
    "LogGamma": sympy.loggamma,
    "PolyGamma": sympy.polygamma,
    "PolyLog": sympy.polylog,
    "ProductLog": sympy.LambertW,
    "EllipticK": sympy.elliptic_k,
    "EllipticF": sympy.elliptic_f,
    "EllipticE": sympy.elliptic_e,
    "EllipticPi": sympy.elliptic_pi,
    "Zeta": sympy.zeta,
    **{"Bessel" + kind: getattr(sympy, "bessel" + kind.lower()) for kind in "JYIK"},
    **{name: getattr(sympy, name.lower()) for name in ["AiryAi", "AiryBi", "AiryAiPrime", "AiryBiPrime"]},
    "LegendreP": sympy.legendre,
    "ChebyshevT": sympy.chebyshevt,
    "ChebyshevU": sympy.chebyshevu,
    "HermiteH": sympy.hermite,
    "GegenbauerC": sympy.gegenbauer,
    "JacobiP": sympy.jacobi,
    "HypergeometricPFQ": sympy.hyper,
    "AppellF1": sympy.appellf1,
    **{name: getattr(sympy, name) for name in ["sign", "floor", "ceiling", "And", "Or", "Not"]},
    **{name.lower(): getattr(sympy, name) for name in ["Abs", "Mod", "Min", "Max"]},
    "Heaviside": sympy.Heaviside,
    "DiracDelta": sympy.DiracDelta,
    "Re": sympy.re,
    "Im": sympy.im,
    "Less": sympy.Lt,
    "LessEqual": sympy.Le,
    "Greater": sympy.Gt,
    "GreaterEqual": sympy.Ge,
    "Equal": sympy.Eq,
    "Unequal": sympy.Ne,
}

CONSTANTS = {
    "I": sympy.I,
    "E": sympy.E,
    "pi": sympy.pi,
    "EulerGamma": sympy.EulerGamma,
    "Catalan": sympy.Catalan,
}


def _polygamma_excess(order: Any, z: Any) -> Any:
    """Wolfram's PolyGamma less SymPy's. Below the order 0 they have other constants of integration:
    Wolfram's vanish at 0 from the order -2 on, and SymPy's have the mean 0 between 0 and 1."""
    if not (order.is_Integer and order < 0):
        return sympy.S.Zero
    constants = [sympy.log(2 * sympy.pi) / 2, *(-sympy.polygamma(-k, 1) for k in range(2, 1 - order))]
    return sympy.Add(*(c * z**k / sympy.factorial(k) for k, c in enumerate(reversed(constants))))


def _undefined(function: Any, order: Any, z: Any) -> Any:
    t = sympy.Dummy("t")
    return function(t).diff((t, order)).subs(t, z)


TO_SYMPY: dict[str, Callable[..., Any]] = {
    **_SHARED,
    "Gamma": lambda *arguments: (sympy.gamma if len(arguments) == 1 else sympy.uppergamma)(*arguments),
    "LaguerreL": lambda *arguments: (sympy.laguerre if len(arguments) == 2 else sympy.assoc_laguerre)(
        *arguments
    ),
    "Hypergeometric2F1": lambda a, b, c, z: sympy.hyper([a, b], [c], z),
    "RootSum": lambda polynomial, term: sympy.RootSum(polynomial.expr, term, *polynomial.variables),
    "PolyGamma": lambda n, z: sympy.polygamma(n, z) + _polygamma_excess(n, z),
    "UnitStep": lambda z: sympy.Heaviside(z, 1),
    "surd": sympy.real_root,
    "Piecewise": lambda *parts: sympy.Piecewise(*zip(parts[::2], [*parts[1::2], True], strict=True)),
    "Element": sympy.Contains,
    "Reals": lambda: sympy.Reals,
    "Integers": lambda: sympy.Integers,
    "Undefined": _undefined,
    "list": sympy.Tuple,
    "Int": sympy.Integral,
}

_HEADS = {function: name for name, function in _SHARED.items()} | {
    sympy.exp: "exp",
    sympy.gamma: "Gamma",
    sympy.uppergamma: "Gamma",
    sympy.factorial: "factorial",
    sympy.binomial: "binomial",
    sympy.beta: "beta",
    sympy.sinc: "sinc",
    sympy.atan2: "atan2",
    sympy.laguerre: "LaguerreL",
    sympy.assoc_laguerre: "LaguerreL",
}

#: An operator with its operands, each of which is a SymPy expression or another call.
Call = tuple[Any, ...]


#: The value of a piece that has none.
NO_VALUE = sympy.Dummy("nan")


def as_call(expression: Any) -> Call | None:
    """The outermost operation in saturint's terms, if it has one."""
    match expression, expression.args:
        case sympy.hyper(), ((a, b), (c,), z):
            return "Hypergeometric2F1", a, b, c, z
        case sympy.hyper(), (upper, lower, z):
            return "HypergeometricPFQ", ("list", *upper), ("list", *lower), z
        case sympy.elliptic_pi(), (n, m):
            return "EllipticPi", n, sympy.pi / 2, m
        case sympy.lowergamma(), (s, z):
            return "-", ("Gamma", s), ("Gamma", s, z)
        case sympy.Li(), (z,):
            return "-", ("li", z), ("li", sympy.Integer(2))
        case sympy.log(), (z, base):
            return "/", ("log", z), ("log", base)
        case sympy.polygamma(), (order, z) if order.is_Integer and order < 0:
            # At a number it is a constant like any other, and the excess holds such constants.
            return None if z.is_number else ("-", ("PolyGamma", order, z), _polygamma_excess(order, z))
        case sympy.Piecewise(), pieces:
            parts = (NO_VALUE if part is sympy.nan else part for piece in pieces for part in piece.args)
            # Where no condition holds, the value is 0, as in the other notations.
            return "Piecewise", *parts, sympy.S.Zero
        case sympy.logic.boolalg.BooleanAtom(), ():
            return ("And",) if expression else ("Or",)
        case sympy.ITE() | sympy.Xor() | sympy.Implies() | sympy.Equivalent(), _:
            return as_call(expression.to_nnf())
        case sympy.Rel(), sides if any(side in _INFINITIES for side in sides):
            # Every number compares with an infinity as 0 does.
            return as_call(expression.func(*(side if side in _INFINITIES else 0 for side in sides)))
        case sympy.Contains(), (z, sympy.Reals | sympy.Integers as numbers):
            return "Element", z, (str(numbers),)
        case sympy.Contains(), (z, members) if hasattr(members, "as_relational"):
            relation = members.as_relational(z)
            return None if relation.has(sympy.Contains) else as_call(relation)
        case sympy.Heaviside(), (z, sympy.nan):
            return "Heaviside", z, NO_VALUE
        case sympy.DiracDelta(), (_, _):
            return None
        case sympy.frac(), (z,):
            return "mod", z, sympy.S.One
        case AppliedUndef(), (z,):
            return "Undefined", expression.func, sympy.S.Zero, z
        case sympy.Derivative(), (AppliedUndef(args=(z,)) as call, sympy.Tuple(args=(variable, order))) if (
            variable == z
        ):
            return "Undefined", call.func, order, z
        case sympy.Subs(), (body, sympy.Tuple(args=(t,)), sympy.Tuple(args=(z,))) if (
            call := as_call(body)
        ) and call[::3] == ("Undefined", t):
            return *call[:3], z
        case sympy.LambertW(), (z, branch):
            return ("ProductLog", z) if branch == 0 else None
    head = _HEADS.get(type(expression))
    return None if head is None else (head, *expression.args)
