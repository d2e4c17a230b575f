"""SymPy expressions to S-expressions and back, by structure. No text is ever evaluated."""

import itertools
import re
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

import sympy

from . import _native
from ._functions import CONSTANTS, TO_SYMPY, Call, as_call
from .errors import Error, UnsupportedError

_CONSTANT_NAMES = {constant: name for name, constant in CONSTANTS.items()}
_NOT_FINITE = (sympy.nan, sympy.zoo, sympy.oo, -sympy.oo)

#: Names that mean nothing special to saturint. They are kept, so that steps and pictures show them.
_PLAIN_NAME = re.compile(r"(?![EI]$)([A-Za-z]|alpha|beta|theta|phi|omega)(_?[0-9]+)?")


class SympyProblem:
    """Every symbol of the caller's, and every constant that saturint lacks, travels under a name."""

    def __init__(self, integrand: Any, var: Any) -> None:
        integrand, self._var = checked(integrand, var)
        self._taken = {symbol.name for symbol in integrand.atoms(sympy.Symbol) | {self._var}}
        self._names: dict[Any, str] = {}
        self._values = dict(CONSTANTS)
        name = self._name(self._var)
        self.native = _native.Problem(self._write(integrand), name, True)

    def value(self, expression: _native.Expression) -> Any:
        tokens = iter(re.findall(r"[()]|[^\s()]+", expression.to_text("sexp")))
        return self._read(next(tokens), tokens, {})

    def latex(self, expression: _native.Expression) -> str:
        return str(sympy.latex(self.value(expression)))

    def _name(self, value: Any) -> str:
        if value not in self._names:
            own = [value.name] if value.is_Symbol and _PLAIN_NAME.fullmatch(str(value.name)) else []
            spare = (name for number in itertools.count(1) if (name := f"p{number}") not in self._taken)
            name = next(name for name in itertools.chain(own, spare) if name not in self._values)
            self._names[value], self._values[name] = name, value
        return self._names[value]

    def _write(self, part: Any | Call) -> str:
        if isinstance(part, tuple):
            head, *operands = part
            return f"({head} {' '.join(map(self._write, operands))})"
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
        if call := as_call(part):
            return self._write(call)
        if part != self._var and self._var in part.free_symbols:
            raise UnsupportedError(f"saturint does not know `{type(part).__name__}`, in {part}")
        return self._name(part)

    def _read(self, token: str, tokens: Iterator[str], bound: dict[str, Any]) -> Any:
        if token[0].isalpha():
            return bound[token] if token in bound else self._values.setdefault(token, sympy.Dummy(token))
        if token != "(":
            return sympy.Rational(*(int(Decimal(digits)) for digits in token.split("/")))
        head, operands = next(tokens), []
        if head == "Function":
            name = next(tokens)
            operands.append(sympy.Dummy(name))
            bound = {**bound, name: operands[0]}
        while (token := next(tokens)) != ")":
            operands.append(self._read(token, tokens, bound))
        return TO_SYMPY[head](*operands)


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
        raise TypeError(
            f"the integrand must be a string or a SymPy expression, not {type(integrand).__name__}"
        )
    if expression.is_commutative is False:
        raise Error(f"the integrand {expression} is not commutative")
    return expression, _variable(expression, var)


def _variable(integrand: Any, var: Any) -> Any:
    if isinstance(var, sympy.Symbol):
        return var
    if isinstance(var, tuple | list | sympy.Tuple):
        raise TypeError("saturint finds antiderivatives: give the variable without limits")
    if not (var is None or isinstance(var, str)):
        raise TypeError(f"the variable must be a SymPy symbol, not {type(var).__name__}")
    found = [symbol for symbol in integrand.free_symbols if var in (None, str(symbol))]
    if len(found) != 1:
        raise Error(f"cannot tell the variable of {integrand}: give it as a SymPy symbol")
    return _variable(integrand, found[0])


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
