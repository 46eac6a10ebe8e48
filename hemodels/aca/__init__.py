"""The Affordable Care Act, with health capital and hours of work (Jung and Tran, 2014)."""

from hemodels.aca.economy import PRINTED_TECHNOLOGY, Economy, Grid, Prices
from hemodels.aca.equilibrium import Equilibrium, solve
from hemodels.aca.measures import gains, welfare
from hemodels.aca.paper.calibration import calibrate
from hemodels.aca.paper.figures import figure
from hemodels.aca.paper.studies import baseline, outcomes, shapley
from hemodels.aca.paper.tables import table
from hemodels.aca.policy import POLICIES, PROVISIONS, Policy, enact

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
