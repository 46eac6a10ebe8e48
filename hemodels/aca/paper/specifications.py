"""Other specifications of the benchmark. Each is one run of ``calibrate``, rounded."""

from hemodels.aca.economy import Economy
from hemodels.aca.policy import Policy

# Each name gives the one input that was changed. The fit moved the others.
RESPECIFIED = {
    "offer rate 0.63": (
        Economy(
            offer_rate=0.63,
            discount=0.8436,
            work_cost=(0.3594, 0.3236, 0.2911, 0.266, 0.2497, 0.2489, 0.2577, 0.2727, 0.2772),
            care_efficiency=(
                *(1.0571, 1.1986, 1.0623, 1.2876, 1.2062, 1.4346, 1.4123, 1.6236),
                *(1.4949, 1.3121, 1.2974, 1.2543, 1.3214, 1.2928, 1.2281),
            ),
            individual_markups=(0.7611, 1.2534, 1.2526, 1.2773, 1.0897, 1.4334, 1.7049, 2.0916),
            group_discounts=(0.3096, 0.4235),
            pooled_markup=1.2581,
            dollars=8_202.0,
        ),
        Policy(
            asset_limit_dollars=26_139.0,
            government_spending=0.104,
        ),
    ),
    "profits paid out": (
        Economy(
            profits_fund_group=False,
            discount=0.8433,
            work_cost=(0.3589, 0.3234, 0.2902, 0.2673, 0.2504, 0.2501, 0.2587, 0.2741, 0.2771),
            care_efficiency=(
                *(1.0556, 1.1885, 1.0606, 1.298, 1.2004, 1.4224, 1.4019, 1.611),
                *(1.4836, 1.3123, 1.2973, 1.2541, 1.3209, 1.2918, 1.2264),
            ),
            individual_markups=(0.6998, 1.1956, 1.2149, 1.2392, 1.0468, 1.3527, 1.6446, 2.0564),
            group_discounts=(0.3119, 0.4342),
            pooled_markup=1.2269,
            dollars=8_186.0,
        ),
        Policy(
            asset_limit_dollars=26_023.0,
            government_spending=0.1034,
        ),
    ),
    "coinsurance 0.2": (
        Economy(
            discount=0.8445,
            work_cost=(0.3624, 0.3254, 0.2918, 0.2681, 0.251, 0.2508, 0.2591, 0.2744, 0.2776),
            care_efficiency=(
                *(1.0556, 1.2, 1.0606, 1.2971, 1.2012, 1.4281, 1.4043, 1.6217),
                *(1.4832, 1.3128, 1.2994, 1.2562, 1.3235, 1.2948, 1.2296),
            ),
            individual_markups=(0.2816, 0.7383, 0.7376, 0.7928, 0.6157, 0.8944, 1.0867, 1.4783),
            group_discounts=(0.3177, 0.4553),
            pooled_markup=0.7465,
            dollars=8_248.0,
        ),
        Policy(
            coinsurance=(0.2, 0.2, 0.2, 0.2),
            asset_limit_dollars=30_236.0,
            government_spending=0.1037,
        ),
    ),
    "Medicaid limit 6000": (
        Economy(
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
        Policy(
            poverty_line_dollars=6_000.0,
            asset_limit_dollars=78_807.0,
            government_spending=0.103,
        ),
    ),
}
