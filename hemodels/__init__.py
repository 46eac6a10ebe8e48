"""Models of the macroeconomics of health insurance, one subpackage an economy.

Importing this package loads no economy and compiles nothing: write, for example,
``from hemodels import two_period``.
"""

from typing import TYPE_CHECKING, Any

from hemodels._errors import ConvergenceError

if TYPE_CHECKING:
    from hemodels.panels import estimate_transitions
    from hemodels.replication.sweeps import sweep

__version__ = "0.1.0"
__all__ = ["ConvergenceError", "estimate_transitions", "sweep"]


def __getattr__(name: str) -> Any:
    # Loaded on first use, because they bring in pandas.
    if name == "sweep":
        from hemodels.replication.sweeps import sweep

        return sweep
    if name == "estimate_transitions":
        from hemodels.panels import estimate_transitions

        return estimate_transitions
    raise AttributeError(f"module 'hemodels' has no attribute {name!r}")
