"""Models of the macroeconomics of health insurance, one subpackage an economy.

Importing this package loads no economy and compiles nothing: write, for example,
``from hemodels import two_period``.
"""

from hemodels._errors import ConvergenceError

__version__ = "0.1.0"
__all__ = ["ConvergenceError"]
