"""Employer-based insurance and its tax treatment, in general equilibrium (Jeske and Kitao)."""

from hemodels.jeske_kitao.economy import Economy, Grid, Prices
from hemodels.jeske_kitao.equilibrium import Equilibrium, solve
from hemodels.jeske_kitao.measures import gains, take_up, welfare
from hemodels.jeske_kitao.paper.calibration import calibrate
from hemodels.jeske_kitao.paper.figures import figure
from hemodels.jeske_kitao.paper.studies import transition_tables
from hemodels.jeske_kitao.paper.tables import experiments, table
from hemodels.jeske_kitao.policy import POLICIES, Policy, Purchase
from hemodels.jeske_kitao.transitions import Transition, transition

# The paper's measure is the one that every large economy offers under this name.
entrants_gain = welfare

__all__ = [
    "POLICIES",
    "Economy",
    "Equilibrium",
    "Grid",
    "Policy",
    "Prices",
    "Purchase",
    "Transition",
    "calibrate",
    "entrants_gain",
    "experiments",
    "figure",
    "gains",
    "solve",
    "table",
    "take_up",
    "transition",
    "transition_tables",
    "welfare",
]
