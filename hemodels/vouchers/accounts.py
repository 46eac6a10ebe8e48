"""A date's markets and budgets, and the resource constraint, which is never imposed."""

from typing import NamedTuple

import numpy as np

from hemodels.numerics.arrays import Array
from hemodels.vouchers.distribution import Date, Totals
from hemodels.vouchers.economy import WORKING_AGES, Prices
from hemodels.vouchers.policy import Policy
from hemodels.vouchers.states import Model, firms, gross_return

MARKETS = (
    "capital_market",
    "government_budget",
    "pension_budget",
    "medicare_budget",
    "voucher_tax",
    "lump_sum_tax",
    "bequests",
    "individual_market",
    "group_market",
    "medicare_premium",
    "median_income",
)
# A market in which nobody buys has no break-even premium. This share of output keeps it defined.
NEGLIGIBLE = 1e-4
# The median income matters only through deductibles and the floor, a small share of it.
MEDIAN_SCALE = 0.1


class Carried(NamedTuple):
    """What one date hands to the next, in the next date's units. ``fund`` is the insurers'."""

    saving: float
    bequests: float
    fund: float

    @property
    def capital(self) -> float:
        return self.saving + self.fund


class Accounts(NamedTuple):
    """``gaps`` are in the order of MARKETS, and ``goods_market`` is net of ``leak``."""

    output: float
    capital: float
    next_capital: float
    vouchers: float
    leak: float
    gaps: Array
    goods_market: float


def prefunding(model: Model, next_prices: Prices) -> float:
    """Return what must be set aside today, per head, for a unit of claims per head tomorrow."""
    return model.growth * model.births / gross_return(next_prices.interest_rate)


def carry(model: Model, now: Totals, vouchers: float) -> Carried:
    fund = (now.individual_premiums + now.group_premiums + vouchers) / model.growth
    return Carried(*(each / model.births for each in (now.saving, now.bequests, fund)))


def vouchers_bought(model: Model, policy: Policy, later: Totals, next_prices: Prices) -> float:
    return policy.vouchers * prefunding(model, next_prices) * later.public_claims


def settle(
    model: Model,
    policy: Policy,
    prices: Prices,
    date: Date,
    inherited: Carried,
    future: tuple[Totals, Prices],
) -> Accounts:
    """Draw up a date's accounts, from what it inherits and the next date's totals and prices."""
    economy, now, (later, next_prices) = model.economy, date.totals, future
    intensity, wage = firms(model, prices.interest_rate)
    output = wage * now.labor / (1 - economy.capital_share)
    vouchers = vouchers_bought(model, policy, later, next_prices)

    private_claims = now.individual_claims + now.group_claims
    medicare_claims = 0 if policy.vouchers else now.public_claims
    leak = 0 if economy.losses_paid else (1 - economy.cost_recovery) * private_claims
    insured = private_claims + now.public_claims - medicare_claims
    cost = vouchers + now.aid + insured - leak - gross_return(prices.interest_rate) * inherited.fund
    falls_on = {tax: cost * (policy.financing == tax) for tax in ("payroll", "lump_sum")}

    def market(claims: float, premiums: float, premium: float) -> float:
        needed = economy.cost_recovery * prefunding(model, next_prices) * claims
        return premium * (needed - premiums) / (premiums + NEGLIGIBLE * output)

    purchases = policy.government_spending * output
    spending = purchases + now.transfers + cost - sum(falls_on.values())
    retired = model.population[WORKING_AGES:].sum()
    part_b = 0 if policy.vouchers else policy.medicare_premiums * output / retired
    gaps = np.array(
        [
            inherited.capital - intensity * now.labor,
            spending - now.income_tax - prices.consumption_tax * now.consumption,
            now.pensions - prices.pension_tax * now.payroll,
            medicare_claims - now.medicare_premiums - prices.medicare_tax * now.payroll,
            falls_on["payroll"] - prices.voucher_tax * now.payroll,
            falls_on["lump_sum"] - prices.lump_sum_tax,
            inherited.bequests - prices.bequest,
            market(later.individual_claims, now.individual_premiums, prices.individual_premium),
            market(later.group_claims, now.group_premiums, prices.group_premium),
            part_b - prices.medicare_premium,
            MEDIAN_SCALE * (date.median_income - prices.median_income),
        ]
    )
    gaps /= [intensity * now.labor, *[output] * (len(MARKETS) - 1)]

    next_capital = carry(model, now, vouchers).capital
    investment = model.growth * model.births * next_capital
    investment -= (1 - model.depreciation) * inherited.capital
    produced = inherited.capital**economy.capital_share * now.labor ** (1 - economy.capital_share)
    uses = now.consumption + now.medical_spending + purchases + investment
    goods = (uses - produced - leak) / output
    return Accounts(output, inherited.capital, next_capital, vouchers, leak / output, gaps, goods)


def residuals(accounts: Accounts) -> dict[str, float]:
    found = dict(zip(MARKETS, accounts.gaps.tolist(), strict=True))
    found["goods_market"] = accounts.goods_market
    return {"max_residual": max(map(abs, found.values()))} | found | {"leak": accounts.leak}
