"""Markov chains counted from a panel of people (Jung and Tran 2009, section 4.3)."""

from hemodels.panels.counting import estimate_transitions
from hemodels.panels.results import Transitions

__all__ = ["Transitions", "estimate_transitions"]
