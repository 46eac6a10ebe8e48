"""Universal medical vouchers over the life cycle, with health capital (Jung and Tran, 2009)."""

from hemodels.vouchers.economy import Economy, Grid, Prices
from hemodels.vouchers.equilibrium import Equilibrium, solve
from hemodels.vouchers.measures import entrants_gain, welfare
from hemodels.vouchers.paper.calibration import calibrate
from hemodels.vouchers.paper.figures import figure
from hemodels.vouchers.paper.specifications import READINGS, SHARP_GRID
from hemodels.vouchers.paper.studies import transition_tables
from hemodels.vouchers.paper.tables import experiments, table
from hemodels.vouchers.policy import POLICIES, Policy
from hemodels.vouchers.transitions import Transition, transition

__all__ = [
    "POLICIES",
    "READINGS",
    "SHARP_GRID",
    "Economy",
    "Equilibrium",
    "Grid",
    "Policy",
    "Prices",
    "Transition",
    "calibrate",
    "entrants_gain",
    "experiments",
    "figure",
    "solve",
    "table",
    "transition",
    "transition_tables",
    "welfare",
]
