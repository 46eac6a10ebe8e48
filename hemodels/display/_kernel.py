"""Find the Jupyter kernel in which this code runs, if there is one."""

import multiprocessing
import sys
from typing import Any


def notebook_shell() -> Any:
    """Return IPython's shell, or None in a script, a terminal or a kernel's forked worker."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return shell if hasattr(shell, "kernel") and multiprocessing.parent_process() is None else None
