"""What the grader runs inside a student's kernel."""

import json
import os
import sys
from typing import Any

from IPython import get_ipython

from hemodels.homework.checks import as_numbers

VALUES = "text/x-hemodels-values"
MOST_BYTES = 2 * 2**30


def prepare() -> None:
    """Discard all output, so that no amount of it can flood the grader, and limit memory."""
    shell: Any = get_ipython()
    sys.stdout = sys.stderr = open(os.devnull, "w", encoding="utf-8")  # noqa: SIM115
    shell.display_pub.publish = shell.display_pub.clear_output = lambda *_, **__: None
    shell.ast_node_interactivity = "none"
    # Jupyter's own exit() acts after a delay, and the next cell would get the blame.
    shell.user_ns.update(exit=sys.exit, quit=sys.exit)
    if sys.platform == "linux":
        import resource

        _, ceiling = resource.getrlimit(resource.RLIMIT_DATA)
        if ceiling == resource.RLIM_INFINITY or ceiling > MOST_BYTES:
            resource.setrlimit(resource.RLIMIT_DATA, (MOST_BYTES, MOST_BYTES))


def report(*values: Any) -> None:
    """Send values to the grader, past the muted publisher."""
    shell: Any = get_ipython()
    data = {VALUES: json.dumps([as_numbers(value) for value in values])}
    type(shell.display_pub).publish(shell.display_pub, data)
