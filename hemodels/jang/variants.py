"""The paper's six economies, and our recalibration."""

from hemodels.jang.economy import CREDIT, Economy, Grid
from hemodels.jang.policy import Policy

ECONOMIES = {
    credit + suffix: Economy(credit=credit, exogenous_shocks=bool(suffix))
    for suffix in ("", ", exogenous")
    for credit in CREDIT
}

# A pass here takes a third of the time: for first guesses, calibration and side checks.
COARSE = Grid().refined(0.6)

# What `recalibrate` finds, rounded.
RECALIBRATED = (Economy(), Policy())
