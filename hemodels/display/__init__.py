"""Figures, sliders and source listings that work both in a notebook and on the static site."""

from hemodels.display.answers import hide_answer
from hemodels.display.sliders import explore
from hemodels.display.style import COLORS, canvas
from hemodels.display.views import show, show_source, show_table

__all__ = ["COLORS", "canvas", "explore", "hide_answer", "show", "show_source", "show_table"]
