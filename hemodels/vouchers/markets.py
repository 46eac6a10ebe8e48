"""A date's markets and budgets, and the resource constraint, which is never imposed."""

from typing import NamedTuple

import numpy as np

from hemodels.core.results import max_residual
from hemodels.core.solving import Ranges, check_ranges
from hemodels.numerics.arrays import Array
from hemodels.vouchers.distribution import Cohort, Date, Totals, add_up, step_forward
from hemodels.vouchers.economy import WORKING_AGES, YEARS, Prices
from hemodels.vouchers.household import Plan, solve_life
from hemodels.vouchers.policy import Policy
from hemodels.vouchers.primitives import firms, gross_return
from hemodels.vouchers.states import Model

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
    """``excess_demand`` is in the order of MARKETS, and ``goods_market`` is net of ``leak``."""

    output: float
    capital: float
    next_capital: float
    vouchers: float
    leak: float
    excess_demand: Array
    goods_market: float


def prefunding(model: Model, next_prices: Prices) -> float:
    """Return what must be set aside today, per head, for a unit of claims per head tomorrow."""
    return model.growth * model.births / gross_return(next_prices.interest_rate)


def carry(model: Model, totals: Totals, vouchers: float) -> Carried:
    fund = (totals.individual_premiums + totals.group_premiums + vouchers) / model.growth
    return Carried(*(amount / model.births for amount in (totals.saving, totals.bequests, fund)))


def vouchers_bought(
    model: Model, policy: Policy, next_totals: Totals, next_prices: Prices
) -> float:
    return policy.vouchers * prefunding(model, next_prices) * next_totals.public_claims


def draw_accounts(
    model: Model,
    policy: Policy,
    prices: Prices,
    date: Date,
    inherited: Carried,
    future: tuple[Totals, Prices],
    ends_medicare: bool = False,
) -> Accounts:
    """Draw up a date's accounts, from what it inherits and the next date's totals and prices.

    ``ends_medicare`` marks the first date of vouchers, when only the retired have public claims.
    """
    economy, totals, (next_totals, next_prices) = model.economy, date.totals, future
    intensity, wage = firms(model.economy, prices.interest_rate)
    output = wage * totals.labor / (1 - economy.capital_share)
    vouchers = vouchers_bought(model, policy, next_totals, next_prices)

    # The financing tax pays for vouchers and aid, and for claims beyond what insurers set aside.
    private_claims = totals.individual_claims + totals.group_claims
    winding_up = ends_medicare and policy.last_medicare_claims == "medicare_tax"
    medicare_claims = totals.public_claims if winding_up or not policy.vouchers else 0
    leak = 0 if economy.losses_paid else (1 - economy.cost_recovery) * private_claims
    insured = private_claims + totals.public_claims - medicare_claims
    cost = (
        vouchers + totals.aid + insured - leak - gross_return(prices.interest_rate) * inherited.fund
    )
    falls_on = {tax: cost * (policy.financing == tax) for tax in ("payroll", "lump_sum")}

    def shortfall(claims: float, premiums: float, premium: float) -> float:
        """Return how far a premium must rise to pay for the next date's claims."""
        needed = economy.cost_recovery * prefunding(model, next_prices) * claims
        return premium * (needed - premiums) / (premiums + NEGLIGIBLE * output)

    purchases = policy.government_spending * output
    spending = purchases + totals.transfers + cost - sum(falls_on.values())
    retired = model.population[WORKING_AGES:].sum()
    retiree_premium = 0 if policy.vouchers else policy.medicare_premiums * output / retired
    demanded = intensity * totals.labor
    medicare_cost = medicare_claims - totals.medicare_premiums
    excess = {
        "capital_market": inherited.capital - demanded,
        "government_budget": spending
        - totals.income_tax
        - prices.consumption_tax * totals.consumption,
        "pension_budget": totals.pensions - prices.pension_tax * totals.payroll,
        "medicare_budget": medicare_cost - prices.medicare_tax * totals.payroll,
        "voucher_tax": falls_on["payroll"] - prices.voucher_tax * totals.payroll,
        "lump_sum_tax": falls_on["lump_sum"] - prices.lump_sum_tax,
        "bequests": inherited.bequests - prices.bequest,
        "individual_market": shortfall(
            next_totals.individual_claims, totals.individual_premiums, prices.individual_premium
        ),
        "group_market": shortfall(
            next_totals.group_claims, totals.group_premiums, prices.group_premium
        ),
        "medicare_premium": retiree_premium - prices.medicare_premium,
        "median_income": MEDIAN_SCALE * (date.median_income - prices.median_income),
    }
    excess_demand = np.array([excess[market] for market in MARKETS])
    excess_demand /= [demanded, *[output] * (len(MARKETS) - 1)]

    # The resource constraint.
    next_capital = carry(model, totals, vouchers).capital
    investment = model.growth * model.births * next_capital
    investment -= (1 - model.depreciation) * inherited.capital
    produced = inherited.capital**economy.capital_share * totals.labor ** (
        1 - economy.capital_share
    )
    uses = totals.consumption + totals.medical_spending + purchases + investment
    goods = (uses - produced - leak) / output
    return Accounts(
        output, inherited.capital, next_capital, vouchers, leak / output, excess_demand, goods
    )


def residuals(accounts: Accounts) -> dict[str, float]:
    by_market = dict(zip(MARKETS, accounts.excess_demand.tolist(), strict=True))
    by_market["goods_market"] = accounts.goods_market
    return max_residual(by_market) | by_market | {"leak": accounts.leak}


RANGES: Ranges = {
    "interest_rate": "(-0.5, 0.5)",
    "consumption_tax": "(-0.9, 5)",
    **dict.fromkeys(("pension_tax", "medicare_tax", "voucher_tax"), "(-1, 1)"),
    **dict.fromkeys(("lump_sum_tax", "bequest", "medicare_premium"), "(-inf, inf)"),
    **dict.fromkeys(("individual_premium", "group_premium", "median_income"), "(0, inf)"),
}


class Response(NamedTuple):
    """Households' response to constant prices."""

    prices: Prices
    plans: list[Plan]
    masses: list[Array]
    date: Date
    accounts: Accounts


def check_prices(model: Model, prices: Prices) -> None:
    check_ranges(prices, RANGES)
    lowest = (1 - model.depreciation) ** (1 / YEARS) - 1
    check_ranges(prices, {"interest_rate": f"({lowest}, 0.5)"})


def respond(model: Model, policy: Policy, prices: Prices) -> Response:
    check_prices(model, prices)
    plans, masses = solve_life(model, policy, prices), [model.entrants]
    cohorts: list[Cohort] = []
    for age, plan in enumerate(plans):
        cohorts.append(step_forward(model, prices, age, plan, masses[-1]))
        masses.append(cohorts[-1].next_mass)
    date = add_up(model, cohorts)
    vouchers = vouchers_bought(model, policy, date.totals, prices)
    inherited = carry(model, date.totals, vouchers)
    accounts = draw_accounts(model, policy, prices, date, inherited, (date.totals, prices))
    return Response(prices, plans, masses[:-1], date, accounts)
