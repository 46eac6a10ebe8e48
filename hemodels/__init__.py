"""Models of the macroeconomics of health insurance, with one subpackage for each economy.

Importing this package loads no economy and compiles nothing: write, for example,
``from hemodels import two_period``.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from hemodels import _moved
from hemodels._errors import ConvergenceError

if TYPE_CHECKING:
    from hemodels.core.parameters import parameters
    from hemodels.panels import estimate_transitions
    from hemodels.replication.sweeps import sweep

__version__ = "0.1.0"
__all__ = ["ConvergenceError", "estimate_transitions", "parameters", "sweep"]

# These are loaded on first use, because they bring in pandas.
_HOMES = {
    "estimate_transitions": "hemodels.panels",
    "parameters": "hemodels.core.parameters",
    "sweep": "hemodels.replication.sweeps",
}

_moved.install()


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'hemodels' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)
