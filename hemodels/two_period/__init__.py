"""Saving, health and insurance in two periods (Jung and Tran 2009, section 1)."""

from hemodels.two_period.economy import Economy, Grid, Prices
from hemodels.two_period.equilibrium import Equilibrium, break_even_curve, solve
from hemodels.two_period.household import Choice, choose
from hemodels.two_period.measures import welfare
from hemodels.two_period.policy import POLICIES, Policy

__all__ = [
    "POLICIES",
    "Choice",
    "Economy",
    "Equilibrium",
    "Grid",
    "Policy",
    "Prices",
    "break_even_curve",
    "choose",
    "solve",
    "welfare",
]
