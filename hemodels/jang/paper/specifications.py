"""The paper's six economies, and our recalibration."""

from hemodels.jang.economy import CREDIT, Economy
from hemodels.jang.policy import Policy

ECONOMIES = {
    credit + suffix: Economy(credit=credit, exogenous_shocks=bool(suffix))
    for suffix in ("", ", exogenous")
    for credit in CREDIT
}


# One run of `recalibrate`, rounded.
RECALIBRATED = (
    Economy(
        discount=0.9624,
        consumption_weight=0.623,
        substitution=0.2732,
        value_of_life=35.18,
        persistence=0.8995,
        wage_dispersion=0.7981,
        emergency_scale=0.3245,
        shock_scale=0.01185,
        shock_curvature=0.492,
        individual_markup=0.0177,
        offer_shift=0.2408,
        default_penalty=0.156,
        largest_expense=0.041,
        productivity=0.6776,
        hospital_markup=1.0484,
        mean_emergency_probability=(0.328, 0.276, 0.272, 0.285, 0.334, 0.429, 0.536),
        mean_dispersion=(0.120, 0.205, 0.370, 0.683, 1.468, 5.831, 8.856),
    ),
    Policy(medicaid_income_limit=0.0862),
)
