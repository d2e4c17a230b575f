"""How the native records pickle: as plain Python objects that answer the same questions."""

import copyreg
from dataclasses import dataclass
from types import GetSetDescriptorType, SimpleNamespace
from typing import Any

from . import _native
from .errors import Error

_FORMATS = ("infix", "wolfram", "sympy", "latex", "sexp")


@dataclass(frozen=True)
class StoredExpression:
    texts: dict[str, str]
    leaves: int

    def to_text(self, format: str) -> str:
        if format.lower() not in self.texts:
            raise Error(f"unknown format `{format}`; use one of {', '.join(self.texts)}")
        return self.texts[format.lower()]

    def leaf_count(self) -> int:
        return self.leaves


def _store_expression(expression: _native.Expression) -> tuple[Any, ...]:
    texts = {format: expression.to_text(format) for format in _FORMATS}
    return StoredExpression, (texts, expression.leaf_count())


def _store_getters(record: Any) -> tuple[Any, ...]:
    names = (name for name, member in vars(type(record)).items() if isinstance(member, GetSetDescriptorType))
    return SimpleNamespace, (), {name: getattr(record, name) for name in names}


def register() -> None:
    copyreg.pickle(_native.Expression, _store_expression)
    copyreg.pickle(_native.Outcome, _store_getters)
