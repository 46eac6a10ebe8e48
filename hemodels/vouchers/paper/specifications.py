"""Specifications of the voucher paper, each a pair of an economy and its benchmark policy."""

from dataclasses import replace

from hemodels.health_capital.estimates import OFFER_TRANSITIONS, WAGE_TRANSITIONS, WAGES
from hemodels.vouchers.economy import MORTALITY, Economy, Grid, Prices
from hemodels.vouchers.policy import Policy

# The break-even specification has two equilibria. From here a search finds the one with 60%
# insured.
DEAR_COVER = Prices(0.037, 0.054, 0.096, 0.02, 0, 0, 0.3, 0.33, 0.86, 0.78, 8.6)

# No care is necessary, health has a high floor, and insurers lose money. Users' stored sweeps are
# keyed by these values, so every field is spelled out.
_ECONOMY = Economy(
    risk_aversion=2.5,
    discount=1.01,
    consumption_weight=0.9,
    population_growth=0.012,
    growth=0.015,
    mortality=MORTALITY,
    capital_share=0.36,
    depreciation=0.15,
    wages=WAGES,
    wage_exponent=0.9,
    efficiency_unit=2.682,
    productivity_exponent=0.0,
    wage_transitions=WAGE_TRANSITIONS,
    offer_transitions=OFFER_TRANSITIONS,
    care_efficiency=1.0,
    care_curvature=0.32,
    health_depreciation=(0.0675, 0.52),
    health_shocks=(-0.01, -0.91),
    shock_transitions=(((0.85, 0.15), (0.6, 0.4)), ((0.4, 0.6), (0.4, 0.6))),
    shock_ageing=0.432,
    minimum_care=(0.0,) * 14,
    minimum_care_by_shock=(0.0, 1.0),
    initial_health=1.696,
    lowest_health=1.632,
    highest_health=3.5,
    insured_price=1.15,
    uninsured_price=1.55,
    premium_growth=3.08,
    cost_recovery=0.534,
    losses_paid=True,
)
_POLICY = Policy(
    vouchers=False,
    financing="lump_sum",
    deductible=0.017,
    coinsurance=0.34,
    medicare_deductible=0.06,
    medicare_coinsurance=0.3,
    medicare_premiums=0.01,
    government_spending=0.1786,
    replacement_rate=0.412,
    tax_intercept=0.3411,
    tax_slope=0.0659,
    top_tax_rate=0.35,
    top_income=2.416,
    consumption_floor=0.098,
    penalty=0.0,
    medicaid_income_limit=0.0,
    vouchers_keep_deduction=True,
    last_medicare_claims="financing",
)

# The grid on which the specifications without a minimum of care were fitted.
SHARP_GRID = Grid(asset_points=30, largest_assets=80.0, health_points=18, choice_smoothing=0.003)

PRINTED_TAX_BASE = _ECONOMY, replace(_POLICY, vouchers_keep_deduction=False)
READINGS = {
    "losses paid": (_ECONOMY, _POLICY),
    "closest": (replace(_ECONOMY, losses_paid=False), _POLICY),
    # What the paper does not print stays at the fit of "losses paid".
    "printed": (
        replace(_ECONOMY, lowest_health=0.01, highest_health=3, cost_recovery=1),
        replace(_POLICY, replacement_rate=0.45),
    ),
    # What `calibrate("break-even")` finds, rounded.
    "break-even": (
        replace(
            _ECONOMY,
            efficiency_unit=2.688,
            lowest_health=1.597,
            initial_health=1.782,
            highest_health=1.905,
            shock_ageing=0.055,
            premium_growth=6.39,
            cost_recovery=1,
        ),
        replace(_POLICY, replacement_rate=0.41, top_income=2.318),
    ),
    "minimum of care": (Economy(), Policy()),
}


def grid_of(reading: str) -> Grid:
    return Grid() if reading == "minimum of care" else SHARP_GRID
