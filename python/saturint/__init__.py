"""A symbolic integrator built on equality saturation.

>>> import saturint
>>> saturint.integrate("cos(x)/(2 + sin(x))")
'log(2 + sin(x))'

SymPy expressions give SymPy expressions. An `Integrator` has options, steps, pictures and batches.
"""

from . import _pickling
from ._native import VERSION
from .display import Svg
from .errors import Error, InputWarning, ParseError, UnsupportedError
from .experiment import Experiment, Results, Shard
from .integrator import Integrator, integrate
from .result import Explanation, Result, Step

_pickling.register()

__version__ = VERSION
__all__ = [
    "Error",
    "Experiment",
    "Explanation",
    "InputWarning",
    "Integrator",
    "ParseError",
    "Result",
    "Results",
    "Shard",
    "Step",
    "Svg",
    "UnsupportedError",
    "integrate",
]
