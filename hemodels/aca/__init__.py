"""The Affordable Care Act, with health capital and hours of work (Jung and Tran, 2014)."""

from hemodels.aca.calibration import calibrate
from hemodels.aca.economy import PRINTED_TECHNOLOGY, Economy, Grid, Prices
from hemodels.aca.equilibrium import gains, solve, welfare
from hemodels.aca.exhibits import figure
from hemodels.aca.policy import POLICIES, PROVISIONS, Policy, enact
from hemodels.aca.results import Equilibrium
from hemodels.aca.studies import baseline, outcomes, shapley
from hemodels.aca.tables import table

# The paper's measure is the one that every large economy offers under this name.
entrants_gain = welfare

__all__ = [
    "POLICIES",
    "PRINTED_TECHNOLOGY",
    "PROVISIONS",
    "Economy",
    "Equilibrium",
    "Grid",
    "Policy",
    "Prices",
    "baseline",
    "calibrate",
    "enact",
    "entrants_gain",
    "figure",
    "gains",
    "outcomes",
    "shapley",
    "solve",
    "table",
    "welfare",
]
