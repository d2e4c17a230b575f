"""How each peer is started, and how an integral is put to it."""

import importlib.util
import re
import shutil
import sys
from dataclasses import dataclass

from .problems import Problem, Tree, tree_of

_CIRCULAR = ["sin", "cos", "tan", "cot", "sec", "csc"]
_TRIGONOMETRIC = _CIRCULAR + [name + "h" for name in _CIRCULAR]
_ELEMENTARY = {name: name for name in [*_TRIGONOMETRIC, "log"]} | {f"arc{f}": f"a{f}" for f in _TRIGONOMETRIC}


def _names(pairs: str) -> dict[str, str]:
    """Reads `ours=theirs`, or one name for both."""
    return _ELEMENTARY | {word.split("=")[0]: word.split("=")[-1] for word in pairs.split()}


class Inexpressible(Exception):
    """The integrand has a function that the table of a peer lacks."""


@dataclass(frozen=True)
class System:
    name: str
    command: list[str]
    #: How to get it.
    package: str
    #: Constants and functions. One with two arguments is followed by `/2`.
    names: dict[str, str]
    setup: str
    #: Prints `ANSWER`, the integral of `{f}` over `{x}`, and `END`.
    ask: str
    #: Prints `READY`. These words are joined by the peer, so that an echo of the input is not taken for them.
    ping: str
    #: What an answer holds if the peer gave up.
    gave_up: str
    #: What stands for `{x}` in an integral from `{a}` to `{b}`.
    interval: str
    #: The negative and the positive one.
    infinities: tuple[str, str]
    power: str = "^"
    number: str = "({})"
    #: What it prints in place of an answer, where giving up yields no expression.
    refusals: tuple[str, ...] = ()

    def is_installed(self) -> bool:
        if self.command[0] == sys.executable:
            return importlib.util.find_spec(self.name) is not None
        return shutil.which(self.command[0]) is not None

    def question(self, problem: Problem) -> str:
        symbols = {problem.var: "x"}
        integrand = self._write(tree_of(problem.integrand), symbols)
        if not problem.bounds:
            return self.ask.format(f=integrand, x="x")
        infinities = dict(zip(["(* -1 Infinity)", "Infinity"], self.infinities, strict=True))
        a, b = (infinities.get(bound) or self._write(tree_of(bound), symbols) for bound in problem.bounds)
        return self.ask.format(f=integrand, x=self.interval.format(a=a, b=b))

    def status(self, output: str) -> str:
        if any(refusal in output for refusal in self.refusals):
            return "unsolved"
        answer = re.search(r"ANSWER(.*)END", "".join(output.split()))
        return "error" if not answer else "unsolved" if re.search(self.gave_up, answer[1]) else "solved"

    def _write(self, tree: Tree, symbols: dict[str, str]) -> str:
        if tree in ("I", "E", "pi", "EulerGamma"):
            return self._name(str(tree))
        if isinstance(tree, str):
            # Parameters are renamed, because every peer reserves some letters.
            return (
                symbols.setdefault(tree, f"p{len(symbols)}")
                if tree[0].isalpha()
                else self.number.format(tree)
            )
        if tree[0] == "^" and isinstance(tree[2], str) and tree[2].startswith("-"):
            # As people write it. Giac takes u^(-1/2) for u^(1/2) in some integrals.
            power = tree[1] if tree[2] == "-1" else ["^", tree[1], tree[2][1:]]
            return f"(1/{self._write(power, symbols)})"
        head, operands = tree[0], [self._write(operand, symbols) for operand in tree[1:]]
        if tree[:2] == ["^", "E"]:
            return f"exp({operands[1]})"
        if head in ("+", "*", "^"):
            return f"({(self.power if head == '^' else head).join(operands)})"
        return (
            f"{self._name(head if len(operands) == 1 else f'{head}/{len(operands)}')}({','.join(operands)})"
        )

    def _name(self, ours: str) -> str:
        if ours not in self.names:
            raise Inexpressible(ours)
        return self.names[ours]


MAXIMA = System(
    name="maxima",
    command=["maxima", "--very-quiet"],
    package="apt-get install maxima maxima-share",
    names=_names(
        "I=%i E=%e pi=%pi erf erfc erfi Si=expintegral_si Ci=expintegral_ci Shi=expintegral_shi "
        "Chi=expintegral_chi Ei=expintegral_ei li=expintegral_li FresnelS=fresnel_s FresnelC=fresnel_c "
        "Gamma=gamma Gamma/2=gamma_incomplete ExpIntegralE/2=expintegral_e ProductLog=lambert_w"
    ),
    # Maxima asks about parameters. It is told what a user would most often say: that a sign is
    # positive, and that nothing is an integer or has a special value.
    setup="display2d: false$ linel: 100000$ assume_pos: true$\n"
    ":lisp (let ((asked 0)) (defun retrieve (question flag) (declare (ignore flag))"
    ' (when (zerop (mod (incf asked) 200)) (merror "too many questions"))'
    ' (let ((text (format nil "~a" question))) (cond ((search "positive" text) \'$pos)'
    ' ((search "negative" text) \'$neg) ((search "nonzero" text) \'$nonzero) (t \'$no)))))',
    ask='print(sconcat("ANS", "WER", string(integrate({f}, {x})), "END"))$',
    ping='print(sconcat("REA", "DY"))$',
    gave_up=r"integrate\(|limit\(",
    interval="x, {a}, {b}",
    infinities=("minf", "inf"),
)

FRICAS = System(
    name="fricas",
    command=["fricas", "-nosman"],
    package="apt-get install fricas",
    names=_names(
        "I=sqrt(-1) E=%e pi=%pi erf erfi Si Ci Shi Chi Ei li FresnelS=fresnelS FresnelC=fresnelC "
        "Gamma Gamma/2=Gamma PolyLog/2=polylog ProductLog=lambertW"
    ),
    setup=")set message prompt none\n)set message type off\n)set message autoload off\n"
    ")set output algebra off\n)set history off",
    ask='WRITE_-LINE(concat(["ANS", "WER", unparse(integrate({f}, {x})::InputForm), "END"]))$Lisp',
    ping=')lisp (progn (format t "REA~a~%" "DY") (finish-output))',
    gave_up=r"integral\(|failed",
    refusals=("from type potentialPole", "from type failed"),
    interval="x = {a}..{b}",
    infinities=("%minusInfinity", "%plusInfinity"),
)

GIAC = System(
    name="giac",
    command=["giac"],
    package="apt-get install xcas",
    names=_names("I=i E=exp(1) pi log=ln erf erfc Si Ci Ei li=Li Gamma Gamma/2=ugamma ProductLog=LambertW"),
    setup="",
    ask='print("ANS" + "WER" + string(integrate({f}, {x})) + "END")',
    ping='print("REA" + "DY")',
    gave_up=r"integrate\(|int\(|undef|infinity|Error",
    interval="x, {a}, {b}",
    infinities=("-inf", "inf"),
)

SYMPY = System(
    name="sympy",
    command=[sys.executable, "-u", "-i", "-q"],
    package="pip install sympy",
    names=_names(
        "I E pi erf erfc erfi Si Ci Shi Chi Ei li FresnelS=fresnels FresnelC=fresnelc Gamma=gamma "
        "Gamma/2=uppergamma ExpIntegralE/2=expint PolyLog/2=polylog ProductLog=LambertW"
    ),
    setup="from sympy import *; from sympy.core.cache import clear_cache; var('x p1:100');",
    # With its cache, SymPy would only look up a repeated problem.
    ask="clear_cache(); print('ANS' + 'WER', integrate({f}, {x}), 'END')",
    ping="print('REA' + 'DY')",
    gave_up=r"Integral\(|\bnan\b",
    interval="(x, {a}, {b})",
    infinities=("-oo", "oo"),
    power="**",
    number="Rational('{}')",
)

SYSTEMS = {system.name: system for system in [MAXIMA, FRICAS, GIAC, SYMPY]}
