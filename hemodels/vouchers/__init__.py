"""Universal medical vouchers over the life cycle, with health capital (Jung and Tran, 2009)."""

from hemodels.vouchers.calibration import calibrate
from hemodels.vouchers.economy import Economy, Grid, Prices
from hemodels.vouchers.equilibrium import entrants_gain, solve, welfare
from hemodels.vouchers.exhibits import figure
from hemodels.vouchers.policy import POLICIES, Policy
from hemodels.vouchers.readings import READINGS
from hemodels.vouchers.results import Equilibrium
from hemodels.vouchers.studies import transition_tables
from hemodels.vouchers.tables import experiments, table
from hemodels.vouchers.transitions import Transition, transition

__all__ = [
    "POLICIES",
    "READINGS",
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
