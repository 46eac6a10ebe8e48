"""Specifications of the voucher paper, each a pair of an economy and its benchmark policy."""

from hemodels.vouchers.economy import Economy, Prices
from hemodels.vouchers.policy import Policy

# The break-even specification has two equilibria. From here a search finds the one with 60%
# insured.
DEAR_COVER = Prices(0.037, 0.054, 0.096, 0.02, 0, 0, 0.3, 0.33, 0.86, 0.78, 8.6)

PRINTED_TAX_BASE = Economy(), Policy(vouchers_keep_deduction=False)
READINGS = {
    "losses paid": (Economy(), Policy()),
    "closest": (Economy(losses_paid=False), Policy()),
    # What the paper does not print stays at the default's fit.
    "printed": (
        Economy(lowest_health=0.01, highest_health=3, cost_recovery=1),
        Policy(replacement_rate=0.45),
    ),
    # What `calibrate("break-even")` finds, rounded.
    "break-even": (
        Economy(
            efficiency_unit=2.688,
            lowest_health=1.597,
            initial_health=1.782,
            highest_health=1.905,
            shock_ageing=0.055,
            premium_growth=6.39,
            cost_recovery=1,
        ),
        Policy(replacement_rate=0.41, top_income=2.318),
    ),
}
