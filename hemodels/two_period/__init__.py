"""Saving, health and insurance in two periods (Jung and Tran 2009, section 1)."""

from hemodels.two_period.economy import POLICIES, Economy, Grid, Policy, Prices
from hemodels.two_period.equilibrium import Equilibrium, break_even_curve, solve, welfare
from hemodels.two_period.household import Choice, choose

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
