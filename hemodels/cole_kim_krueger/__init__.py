"""Insurance against bad health, and the incentive to stay well (Cole, Kim and Krueger 2012)."""

from hemodels.cole_kim_krueger.economy import PRINTED_NO_SHOCK_PROBABILITY, Economy, Grid, Prices
from hemodels.cole_kim_krueger.equilibrium import Equilibrium, planner, regimes, solve
from hemodels.cole_kim_krueger.measures import subsidies, welfare, welfare_table
from hemodels.cole_kim_krueger.paper.calibration import calibrate
from hemodels.cole_kim_krueger.paper.figures import figure
from hemodels.cole_kim_krueger.paper.tables import table
from hemodels.cole_kim_krueger.policy import POLICIES, Policy

__all__ = [
    "POLICIES",
    "PRINTED_NO_SHOCK_PROBABILITY",
    "Economy",
    "Equilibrium",
    "Grid",
    "Policy",
    "Prices",
    "calibrate",
    "figure",
    "planner",
    "regimes",
    "solve",
    "subsidies",
    "table",
    "welfare",
    "welfare_table",
]
