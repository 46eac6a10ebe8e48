"""Markets and budgets, and the resource constraint, which is never imposed."""

from typing import NamedTuple

import numpy as np

from hemodels.aca.budget import consumption_price
from hemodels.aca.distribution import Cohort, Totals
from hemodels.aca.economy import BUYING_AGES, SKILLS, WORKING_AGES, Prices
from hemodels.aca.policy import Policy
from hemodels.aca.states import Model, firms
from hemodels.numerics.arrays import Array

# In the order of the flattened prices.
MARKETS = (
    *("capital_market", "government_budget", "pension_budget", "bequests", "profits"),
    *("medicare_premium", "group_market"),
    *["individual_market"] * BUYING_AGES,
    *["screening"] * BUYING_AGES,
    *["pensions"] * SKILLS,
)
# A market in which nobody buys has no break-even premium. This share of output keeps it defined.
NEGLIGIBLE = 2e-6
# At most about a tenth of all people pay any one age's premium, and their gaps are scaled to that.
INDIVIDUAL_SCALE, SLOPE_SCALE = 0.1, 0.01


class Accounts(NamedTuple):
    """``gaps`` are in the order of MARKETS, and ``markups`` are those that insurers got."""

    totals: Totals
    by_age: Totals
    output: float
    goods_capital: float
    medical_capital: float
    purchases: float
    markups: Array
    pooled_markup: float
    gaps: Array
    goods_market: float


def flatten(prices: Prices) -> Array:
    return np.hstack(prices)


def unflatten(vector: Array) -> Prices:
    single, *rows = np.split(vector, np.cumsum([7, BUYING_AGES, BUYING_AGES]))
    return Prices(*single.tolist(), *(tuple(row.tolist()) for row in rows))


def _individual_premiums(
    model: Model, policy: Policy, prices: Prices, fair: Array, now: Totals, small: float
) -> Array:
    """Return the premiums that cover claims and the mark-up, by age (equation 8) or for a pool."""
    if policy.screening:
        return (1 + np.array(model.economy.individual_markups)) * fair
    grown, mean = (
        firms(model, prices.interest_rate).gross_return / model.births,
        np.mean(prices.individual_premiums),
    )
    needed = (1 + model.economy.pooled_markup) * now.individual_claims
    return np.full(
        BUYING_AGES, mean * (needed + small) / (grown * mean * now.individual_buyers + small)
    )


def settle(model: Model, policy: Policy, prices: Prices, cohorts: list[Cohort]) -> Accounts:
    economy, people, factors = model.economy, model.population, firms(model, prices.interest_rate)
    table = np.array([cohort.totals for cohort in cohorts])
    now, by_age, workers = (
        Totals(*(people @ table).tolist()),
        Totals(*table.T),
        people[:WORKING_AGES],
    )

    # The medical sector hires what the care that is demanded takes, and goods get the rest.
    medical_output = factors.care_price * now.care
    medical_capital = economy.medical_capital_share * medical_output / factors.rent
    goods_wages = now.earnings - (1 - economy.medical_capital_share) * medical_output
    output = goods_wages / (1 - economy.capital_share) + medical_output
    demanded = economy.capital_share * (output - medical_output) / factors.rent + medical_capital
    # Premiums are paid a period ahead, so they are a part of capital.
    capital = (now.saving + now.individual_premiums + now.group_premiums) / model.births

    grown = factors.gross_return / model.births
    frail, healthy = np.array([cohort.would_claim for cohort in cohorts[1:WORKING_AGES]]).T
    fair = healthy * workers[1:] / workers[:-1] / grown
    premiums = _individual_premiums(model, policy, prices, fair, now, NEGLIGIBLE * output)
    insurers_profit = grown * now.individual_premiums - now.individual_claims
    to_group = insurers_profit * economy.profits_fund_group
    group_revenue = grown * now.group_premiums
    group_gap = (now.group_claims - to_group - group_revenue) / (
        group_revenue + NEGLIGIBLE * output
    )

    cut = prices.reform_tax * (policy.financing == "government_spending")
    purchases = (policy.government_spending - cut) * output
    spending = purchases + now.transfers + now.subsidies + now.medicaid_claims + now.medicare_claims
    receipts = now.taxes + now.fines + now.medicare_premiums + prices.reform_tax * now.reform_base
    receipts += (consumption_price(policy, prices) - 1) * now.consumption
    earnings = (
        workers @ [cohort.earnings_by_skill for cohort in cohorts[:WORKING_AGES]] / workers.sum()
    )
    gaps = np.hstack(
        [
            (capital / demanded - 1) * output,
            spending - receipts,
            now.pensions - prices.pension_tax * now.pension_base,
            now.saving / model.births - now.assets - prices.bequest * workers.sum(),
            now.medical_spending - medical_output + insurers_profit - to_group - prices.profits,
            policy.medicare_premiums * output - prices.medicare_premium,
            prices.group_premium * group_gap,
            (premiums - prices.individual_premiums) * INDIVIDUAL_SCALE,
            (np.log(frail / healthy) - prices.premium_slopes) * SLOPE_SCALE * output,
            policy.replacement_rate * earnings - prices.pensions,
        ]
    )

    goods_capital, labor = max(capital - medical_capital, 0), max(goods_wages, 0) / factors.wage
    goods = goods_capital**economy.capital_share * labor ** (1 - economy.capital_share)
    uses = now.consumption + purchases + (model.births - 1 + model.depreciation) * capital
    markups = prices.individual_premiums / fair - 1
    pooled = insurers_profit / max(now.individual_claims, 1e-300)
    return Accounts(
        now,
        by_age,
        output,
        goods_capital,
        medical_capital,
        purchases,
        markups,
        pooled,
        gaps / output,
        (uses - goods) / output,
    )


def residuals(accounts: Accounts) -> dict[str, float]:
    found: dict[str, float] = {}
    for name, gap in zip(MARKETS, accounts.gaps.tolist(), strict=True):
        found[name] = max(found.get(name, 0), gap, key=abs)
    found["goods_market"] = accounts.goods_market
    return {"max_residual": max(map(abs, found.values()))} | found
