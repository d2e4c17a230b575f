"""SymPy expressions to S-expressions and back, by structure. No text is ever evaluated."""

import itertools
import math
import re
from collections.abc import Collection, Iterable, Iterator
from decimal import Decimal
from fractions import Fraction
from typing import Any

import sympy

from . import _native
from ._functions import CONSTANTS, NO_VALUE, TO_SYMPY, Call, as_call
from ._problem import Problem
from .errors import Error, UnsupportedError

_CONSTANT_NAMES = {constant: name for name, constant in CONSTANTS.items()}
_NOT_FINITE = (sympy.nan, sympy.zoo, sympy.oo, -sympy.oo)

#: These are read as formulas in other functions. As constants they keep the caller's form.
_REWRITTEN = (sympy.factorial, sympy.binomial, sympy.beta, sympy.sinc, sympy.atan2)
#: SymPy has these for whole degrees only.
_POLYNOMIALS = ("LegendreP", "ChebyshevT", "ChebyshevU", "HermiteH", "LaguerreL", "GegenbauerC", "JacobiP")

#: Names that mean nothing special to saturint. They are kept, so that steps and pictures show them.
_PLAIN_NAME = re.compile(r"(?![EI]$)([A-Za-z]|alpha|beta|theta|phi|omega)(_?[0-9]+)?")
#: The largest denominator that a `Float` in an exponent is taken to round from.
_MAX_DENOMINATOR = 1000

#: The properties of a symbol that saturint knows, of each kind the strongest first.
_KINDS = (
    ("positive", "negative", "nonnegative", "nonpositive", "nonzero"),
    ("even", "odd", "integer", "real"),
)

#: A name or a number, or a head with its operands.
Tree = str | list[Any]


class SympyProblem(Problem):
    """Every symbol of the caller's, and every constant that saturint lacks, travels under a name."""

    def __init__(
        self, integrand: Any, var: Any, known: Iterable[tuple[Any, Any]] = (), real: Collection[Any] = ()
    ) -> None:
        """In each pair of `known` the first is less than the second. The symbols in `real` are real."""
        if var is None and isinstance(integrand, sympy.Integral) and len(integrand.limits) == 1:
            integrand, var = integrand.function, integrand.limits[0]
        var, *bounds = limits_of(var)
        integrand, self._var = checked(integrand, var)
        # SymPy's limit (x, a) asks for the antiderivative at a.
        self._point = bounds.pop() if len(bounds) == 1 else None
        self._integrand, self._bounds, self._is_definite = integrand, bounds, bool(bounds)
        self._not_real: list[Any] = []
        known = list(known)
        symbols = sympy.Tuple(integrand, self._var, *bounds, *known).atoms(sympy.Symbol)
        self._taken = {symbol.name for symbol in symbols}
        self._names: dict[Any, str] = {}
        self._values = {**CONSTANTS, "Infinity": sympy.oo}
        name = self._name(self._var)
        text = self._write(integrand)
        if bounds:
            text = f"(Int {text} (List {name} {' '.join(map(self._write_bound, bounds))}))"
        orders = [f"{self._infix(less)} < {self._infix(more)}" for less, more in known]
        super().__init__(text, name, True, ", ".join([*self._assumptions(), *self._complex(real), *orders]))

    def value(self, expression: _native.Expression) -> Any:
        return self._read(_tree_of(expression), {})

    def rules_out(self, outcome: _native.Outcome) -> bool:
        return self._is_definite and any(self.value(own) is sympy.false for own in outcome.conditions)

    def answer(self, outcome: _native.Outcome) -> Any:
        if self.rules_out(outcome):
            return sympy.Integral(self._integrand, (self._var, *self._bounds))
        value = self.value(outcome.expression)
        # The two parts of a constant are put together again, where no relation needs them apart.
        for constant in () if value.has(sympy.Piecewise) else self._not_real:
            joined = value.subs(sympy.re(constant), constant - sympy.I * sympy.im(constant))
            if not joined.has(sympy.im(constant)):
                value = joined
        return value if self._point is None else value.subs(self._var, self._point)

    def latex(self, expression: _native.Expression) -> str:
        return str(sympy.latex(self.value(expression)))

    def aliases(self) -> dict[str, str]:
        return {name: str(sympy.latex(own)) for own, name in self._names.items() if name != str(own)}

    def warnings(self, outcome: _native.Outcome) -> list[str]:
        """The native warning about a missing variable has the names under which symbols travel."""
        others = [warning for warning in outcome.warnings if "does not occur" not in warning]
        symbols = self._integrand.free_symbols
        if not symbols or self._var in symbols:
            return others
        has_namesake = any(str(symbol) == str(self._var) for symbol in symbols)
        advice = f"; its {self._var} is another symbol, with other assumptions" if has_namesake else ""
        return [f"{self._var} does not occur in the integrand, which is taken as a constant{advice}", *others]

    def _assumptions(self) -> Iterator[str]:
        """What the caller has declared of the symbols."""
        for value, name in self._names.items():
            for kind in _KINDS if value.is_Symbol else ():
                words = (word for word in kind if getattr(value, f"is_{word}"))
                yield from (f"Symbol('{name}') {word}" for word in itertools.islice(words, 1))

    def _complex(self, real: Collection[Any]) -> Iterator[str]:
        """What is not declared real is complex in SymPy, and a definite integral has to be told so."""
        for value, name in self._names.items() if self._is_definite else ():
            is_parameter = isinstance(value, sympy.Expr) and value not in (self._var, sympy.nan)
            if is_parameter and value not in real and not is_real(value):
                yield f"Symbol('{name}') complex"

    def _write_bound(self, bound: Any) -> str:
        if bound.free_symbols and is_real(bound) is False:
            raise UnsupportedError(f"the bound {bound} is not real: the path is the real line")
        return {sympy.oo: "Infinity", -sympy.oo: "(* -1 Infinity)"}.get(bound) or self._write(bound)

    def _infix(self, part: Any) -> str:
        return _native.Problem(self._write(part), None, True, "").integrand.to_text("infix")

    def _name(self, value: Any) -> str:
        if value not in self._names:
            is_named = isinstance(value, sympy.Symbol | sympy.FunctionClass)
            own = [value.name] if is_named and _PLAIN_NAME.fullmatch(str(value.name)) else []
            spare = (name for number in itertools.count(1) if (name := f"p{number}") not in self._taken)
            name = next(name for name in itertools.chain(own, spare) if name not in self._values)
            self._names[value], self._values[name] = name, value
        return self._names[value]

    def _write(self, part: Any | Call) -> str:
        if isinstance(part, tuple):
            head, *operands = part
            return f"({head} {' '.join(map(self._write, operands))})"
        if isinstance(part, sympy.FunctionClass):
            return self._name(part)
        if part is NO_VALUE:
            # Any value will do for an antiderivative, but a definite integral over the piece has none.
            return self._name(sympy.nan) if self._is_definite else "0"
        if part.is_Rational or part.is_Float:
            # 0.1 means 1/10, and not the binary number nearest to it.
            number = sympy.Rational(str(part)) if part.is_Float else part
            # Python limits the digits of an int as text, but not those of a Decimal.
            return f"{Decimal(number.p)}/{Decimal(number.q)}"
        if part in _NOT_FINITE:
            raise Error(f"the integrand holds {part}, which is not a finite number")
        if part in _CONSTANT_NAMES:
            return _CONSTANT_NAMES[part]
        if part == sympy.GoldenRatio:
            return self._write((1 + sympy.sqrt(5)) / 2)
        if part.is_Pow and part.exp.has(sympy.Float):
            return self._write(("^", part.base, part.exp.replace(lambda n: n.is_Float, _simple_fraction)))
        if part == self._var:
            return self._name(part)
        is_constant = isinstance(part, sympy.Expr) and self._var not in part.free_symbols
        if is_constant and isinstance(part, _REWRITTEN):
            return self._write_parameter(part)
        call = as_call(part)
        # Nothing makes f(a) real, not even a real a.
        if is_constant and (call is None or (call[0] == "Undefined" and self._is_definite)):
            return self._write_parameter(part)
        if call is None:
            raise UnsupportedError(f"saturint does not know `{type(part).__name__}`, in {part}")
        return self._write(call)

    def _write_parameter(self, value: Any) -> str:
        """In a definite integral, what is known not to be real travels as its two parts."""
        if not self._is_definite or is_real(value) is not False:
            return self._name(value)
        imaginary = f"(* I {self._name(sympy.im(value))})"
        if value.is_imaginary:
            return imaginary
        self._not_real.append(value)
        return f"(+ {self._name(sympy.re(value))} {imaginary})"

    def _read(self, tree: Tree, bound: dict[str, Any]) -> Any:
        if isinstance(tree, str):
            if not tree[0].isalpha():
                return sympy.Rational(*(int(Decimal(digits)) for digits in tree.split("/")))
            return bound[tree] if tree in bound else self._values.setdefault(tree, sympy.Dummy(tree))
        # A bound variable has none of the assumptions of the caller's symbol with its name.
        match tree:
            case ["Function", name, body]:
                dummy = sympy.Dummy(name)
                return sympy.Lambda(dummy, self._read(body, {**bound, name: dummy}))
            case ["Subst", body, name, point]:
                dummy = sympy.Dummy(name)
                return sympy.Subs(self._read(body, {**bound, name: dummy}), dummy, self._read(point, bound))
            case ["Int", body, ["List", *limits]]:
                return sympy.Integral(
                    self._read(body, bound), tuple(self._read(part, bound) for part in limits)
                )
        head, *operands = tree
        values = [self._read(operand, bound) for operand in operands]
        if head in _POLYNOMIALS and values[0].is_number:
            return self._read_polynomial(head, values)
        return TO_SYMPY[head](*values)

    def _read_polynomial(self, head: str, values: list[Any]) -> Any:
        """The format `sympy` has a series for each degree that SymPy would truncate or refuse."""
        # Only fractions decide the form of the series.
        stand_ins = {
            f"c{index}": value for index, value in enumerate(values) if index and not value.is_Rational
        }
        operands = [
            f"c{index}" if f"c{index}" in stand_ins else self._write(value)
            for index, value in enumerate(values)
        ]
        call = _native.Problem(f"({head} {' '.join(operands)})", None, True, "").integrand
        series = _native.Problem(call.to_text("sympy"), None, False, "").integrand
        if series.to_text("sexp") == call.to_text("sexp"):
            return TO_SYMPY[head](*values)
        return self._read(_tree_of(series), stand_ins)


def is_real(value: Any) -> bool | None:
    """Whether a symbol or a constant is real, if that is known."""
    known: bool | None = value.is_extended_real
    if known is None and value.is_number:
        known = value.evalf().is_extended_real
    return known


def _tree_of(expression: _native.Expression) -> Tree:
    tokens = iter(re.findall(r"[()]|[^\s()]+", expression.to_text("sexp")))
    return _tree(next(tokens), tokens)


def _tree(token: str, tokens: Iterator[str]) -> Tree:
    if token != "(":
        return token
    items = []
    while (token := next(tokens)) != ")":
        items.append(_tree(token, tokens))
    return items


def _simple_fraction(number: Any) -> Any:
    """The 1/3 of `x**(1/3)`, which Python has rounded before SymPy sees it."""
    fraction = Fraction(float(number)).limit_denominator(_MAX_DENOMINATOR)
    is_rounded = abs(float(fraction) - float(number)) <= 4 * math.ulp(float(number))
    return sympy.Rational(fraction.numerator, fraction.denominator) if is_rounded else number


def checked(integrand: Any, var: Any) -> tuple[Any, Any]:
    """The integrand as an expression, and its variable as a symbol."""
    if isinstance(integrand, sympy.Poly):
        integrand = integrand.as_expr()
    try:
        # In its strict mode, this converts numbers and reads no text.
        expression = sympy.sympify(integrand, strict=True)
    except sympy.SympifyError:
        expression = None
    if not isinstance(expression, sympy.Expr) or expression.is_Matrix:
        advice = "; `saturint.integrate` takes a matrix" if getattr(integrand, "is_Matrix", False) else ""
        raise TypeError(
            f"the integrand must be a string or a SymPy expression, not {type(integrand).__name__}{advice}"
        )
    if expression.is_commutative is False:
        raise Error(f"the integrand {expression} is not commutative")
    return expression, variable_of(expression, var)


def limits_of(var: Any) -> list[Any]:
    """The variable, followed by its bounds if it has any."""
    if not isinstance(var, tuple | list | sympy.Tuple):
        return [var]
    # Outside an `Integral`, two items are more likely a slip than a request for the value at a point.
    if len(var) not in ((1, 2, 3) if isinstance(var, sympy.Tuple) else (1, 3)):
        raise TypeError("give the limits as (x, a, b)")
    return [var[0], *(sympy.sympify(bound, strict=True) for bound in var[1:])]


def variable_of(integrand: Any, var: Any) -> Any:
    if isinstance(var, sympy.Symbol):
        return var
    if not (var is None or isinstance(var, str)):
        raise TypeError(f"the variable must be a SymPy symbol, not {type(var).__name__}")
    found = [symbol for symbol in integrand.free_symbols if var in (None, str(symbol))]
    if len(found) != 1:
        raise Error(f"cannot tell the variable of {integrand}: give it as a SymPy symbol")
    return variable_of(integrand, found[0])


def split_unsupported(integrand: Any, var: Any) -> tuple[Any, Any, Any]:
    """The terms that saturint can read, the integral of the others, and the variable."""
    integrand, var = checked(integrand, var)

    def is_supported(term: Any) -> bool:
        try:
            SympyProblem(term, var)
        except UnsupportedError:
            return False
        return True

    supported, others = sympy.sift(sympy.Add.make_args(integrand), is_supported, binary=True)
    return sympy.Add(*supported), sympy.Integral(sympy.Add(*others), var), var
