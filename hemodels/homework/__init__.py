"""Graded homework. Students need only `check`; instructors run ``python -m hemodels.homework``.

Importing this package does not load nbgrader, which Binder does not have.
"""

from hemodels.homework.checks import check

__all__ = ["check"]
