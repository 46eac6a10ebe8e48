"""Other specifications of the benchmark. Each is one run of ``calibrate``, rounded."""

from dataclasses import replace
from typing import NamedTuple

from hemodels.aca.economy import PRINTED_TECHNOLOGY, Economy, Grid
from hemodels.aca.estimates import HEALTH_SCORES, POPULATION, SURVIVAL
from hemodels.aca.policy import Policy
from hemodels.health_capital.estimates import OFFER_TRANSITIONS, WAGES


class Specification(NamedTuple):
    """An economy, the policy of its benchmark, and the grid on which they were fitted."""

    economy: Economy
    policy: Policy
    grid: Grid


# Medicaid tests taxable income, as the paper's section 3.5 says. Users' stored sweeps are keyed by
# these values, so every field is spelled out.
_ECONOMY = Economy(
    risk_aversion=3.0,
    consumption_weight=0.43,
    goods_weight=0.75,
    discount=0.8441,
    work_cost=(0.3612, 0.3254, 0.2932, 0.2678, 0.2515, 0.2506, 0.2591, 0.2742, 0.2772),
    care_time_cost=0.9,
    survival=SURVIVAL,
    population=POPULATION,
    population_growth=0.012,
    capital_share=0.33,
    medical_capital_share=0.26,
    medical_productivity=0.4,
    depreciation=0.1,
    wages=WAGES,
    mean_wage=20.0,
    wage_exponent=0.85,
    wage_shocks=(1.89, 2.37, 2.88, 3.51, 4.41),
    wage_persistence=0.935,
    wage_variance=0.061,
    offer_transitions=OFFER_TRANSITIONS,
    offer_rate=0.7,
    care_efficiency=(
        *(1.0578, 1.1897, 1.063, 1.2795, 1.1977, 1.4232, 1.4027, 1.6116),
        *(1.4839, 1.3136, 1.2989, 1.2559, 1.3232, 1.2946, 1.2297),
    ),
    care_curvature=0.3,
    health_depreciation=(0.006, 0.0213),
    health_scores=HEALTH_SCORES,
    shock_persistence=0.05,
    shock_scale=1.0,
    minimum_care=(0.0,) * 15,
    minimum_care_by_shock=(0.0, 0.0, 1.0, 1.0),
    lowest_health=3.22,
    highest_health=3.5,
    initial_health=3.4,
    care_markups=(0.7, 0.25, 0.1, 0.0, -0.1),
    individual_markups=(0.6934, 1.1891, 1.216, 1.2377, 1.0457, 1.3514, 1.6451, 2.0561),
    group_discounts=(0.363, 0.5045),
    pooled_markup=1.2248,
    profits_fund_group=True,
    bequests_are_income=False,
    dollars=8232.0,
)
_POLICY = Policy(
    penalty=0.0,
    subsidy_scale=0.0,
    medicaid_income_limit=1.0,
    medicaid_income="taxable",
    asset_test=True,
    screening=True,
    financing="payroll",
    poverty_line_dollars=8145.0,
    subsidy_line_dollars=None,
    asset_limit_dollars=27330.0,
    asset_limit_spread=0.5,
    coinsurance=(0.5, 0.32, 0.17, 0.2),
    medicare_premiums=0.0211,
    government_spending=0.1038,
    consumption_tax=0.05,
    medicare_tax=0.029,
    payroll_cap_dollars=106800.0,
    replacement_rate=0.4,
    income_tax_terms=(0.258, 0.768, 0.031),
    consumption_floor_dollars=2500.0,
)

DEFAULT = "narrow health"
SPECIFICATIONS = {
    DEFAULT: Specification(Economy(), Policy(), Grid()),
    "minimum of care": Specification(
        Economy(
            **PRINTED_TECHNOLOGY,
            goods_weight=0.89,
            initial_health=3.5,
            discount=0.765,
            work_cost=(0.3433, 0.3145, 0.2833, 0.2589, 0.2521, 0.2571, 0.2706, 0.2903, 0.3013),
            minimum_care=(
                *(0.1318, 0.1587, 0.192, 0.2687, 0.3737, 0.4217, 0.5406, 0.4954),
                *(0.6465, 1.1365, 1.39, 2.0021, 2.0186, 2.6917, 3.1752),
            ),
            shock_scale=0.8959,
            individual_markups=(0.7212, 1.0584, 1.1285, 1.0688, 0.9866, 1.2212, 1.6078, 1.6536),
            group_discounts=(0.5297, 0.6674),
            pooled_markup=1.154,
            dollars=7_653.0,
        ),
        Policy(asset_limit_dollars=52_263.0, government_spending=0.1008),
        Grid(asset_points=24, health_points=15, earnings_points=18, outlay_points=14),
    ),
    "taxable income": Specification(_ECONOMY, _POLICY, Grid()),
}

# Each name gives the one input that was changed, and the fit moved the others. The last changes
# the specification "taxable income", and the rest change the default.
RESPECIFIED = {
    "offer rate 0.63": (
        Economy(
            offer_rate=0.63,
            discount=0.8428,
            work_cost=(0.3577, 0.3227, 0.2829, 0.2546, 0.2393, 0.2384, 0.2503, 0.2634, 0.2757),
            care_efficiency=(
                *(1.0283, 1.1721, 1.0608, 1.2679, 1.1889, 1.4129, 1.3925, 1.5908),
                *(1.4734, 1.3101, 1.2948, 1.2521, 1.3195, 1.2902, 1.2273),
            ),
            individual_markups=(0.7669, 1.2714, 1.3279, 1.324, 1.1439, 1.4588, 1.7402, 2.0774),
            group_discounts=(0.3421, 0.3911),
            pooled_markup=1.3024,
            dollars=7_662.0,
        ),
        Policy(asset_limit_dollars=69_751.0, government_spending=0.0998),
    ),
    "profits paid out": (
        Economy(
            profits_fund_group=False,
            discount=0.8424,
            work_cost=(0.3552, 0.3212, 0.2817, 0.2553, 0.2396, 0.2393, 0.2514, 0.2646, 0.2754),
            care_efficiency=(
                *(1.0268, 1.1644, 1.0579, 1.2793, 1.1828, 1.4013, 1.3828, 1.5793),
                *(1.4633, 1.31, 1.2947, 1.2516, 1.3187, 1.289, 1.2253),
            ),
            individual_markups=(0.7101, 1.2057, 1.2727, 1.2755, 1.0921, 1.3832, 1.6814, 2.0479),
            group_discounts=(0.3317, 0.4086),
            pooled_markup=1.272,
            dollars=7_638.0,
        ),
        Policy(asset_limit_dollars=65_937.0, government_spending=0.0992),
    ),
    "coinsurance 0.2": (
        Economy(
            discount=0.8437,
            work_cost=(0.361, 0.3254, 0.2845, 0.2577, 0.2408, 0.2409, 0.2516, 0.2658, 0.2765),
            care_efficiency=(
                *(1.0272, 1.1761, 1.0578, 1.2776, 1.1832, 1.4065, 1.3836, 1.5875),
                *(1.4623, 1.3109, 1.2971, 1.2542, 1.3217, 1.2924, 1.2291),
            ),
            individual_markups=(0.2758, 0.7284, 0.7499, 0.8033, 0.6567, 0.9277, 1.1252, 1.4694),
            group_discounts=(0.3353, 0.43),
            pooled_markup=0.7862,
            dollars=7_703.0,
        ),
        Policy(
            coinsurance=(0.2, 0.2, 0.2, 0.2),
            asset_limit_dollars=75_201.0,
            government_spending=0.0995,
        ),
    ),
    "Medicaid limit 6000": (
        replace(
            _ECONOMY,
            discount=0.8432,
            work_cost=(0.3643, 0.3251, 0.2847, 0.2555, 0.2399, 0.2397, 0.251, 0.2643, 0.2762),
            care_efficiency=(
                *(1.0584, 1.1911, 1.0724, 1.2751, 1.1927, 1.416, 1.3972, 1.5947),
                *(1.4843, 1.3098, 1.2959, 1.2531, 1.3207, 1.292, 1.2278),
            ),
            individual_markups=(0.6836, 1.1976, 1.2843, 1.2796, 1.113, 1.3989, 1.7045, 2.0271),
            group_discounts=(0.3796, 0.4759),
            pooled_markup=1.2738,
            dollars=8_134.0,
        ),
        replace(
            _POLICY,
            subsidy_line_dollars=8_145.0,
            poverty_line_dollars=6_000.0,
            asset_limit_dollars=78_807.0,
            government_spending=0.103,
        ),
    ),
}
