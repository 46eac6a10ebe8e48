"""A solved steady state, and the statistics drawn from it."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from hemodels._results import Summary
from hemodels.aca.accounts import Accounts
from hemodels.aca.budget import consumption_price
from hemodels.aca.clearing import Period
from hemodels.aca.distribution import Totals
from hemodels.aca.economy import (
    AGES,
    BUYING_AGES,
    HOURS_IN_A_WEEK,
    WORKING_AGES,
    YEARS,
    Economy,
    Grid,
    Prices,
)
from hemodels.aca.household import HELD, Plan
from hemodels.aca.policy import POLICIES, Policy
from hemodels.aca.states import Model, firms
from hemodels.health_capital.distribution import by_state, outlays, read_menus
from hemodels.health_capital.options import CARE, HEALTH, SAVING, TRANSFER
from hemodels.health_capital.stage import COVERS, GROUP, INDIVIDUAL, PUBLIC
from hemodels.numerics.arrays import Array

AGE_LABELS = pd.RangeIndex(20, 20 + YEARS * AGES, YEARS, name="age")
# Where the table of incomes is cut, in dollars a year. A Medicaid limit falls inside a bin.
INCOME_BORDERS = np.arange(0, 500_001, 500)


class Decisions(NamedTuple):
    """Means in each state, and the shares who take each cover for the next period."""

    consumption: Array
    saving: Array
    health: Array
    care: Array
    weekly_hours: Array
    individual: Array
    group: Array
    medicaid: Array


@dataclass(frozen=True, eq=False, repr=False)
class Equilibrium(Summary):
    """A steady state.

    Attributes
    ----------
    economy, policy, grid, prices
        What was solved, and the prices that clear it.
    unravelled
        The private markets that have no buyers left, of "individual" and "group".
    moments
        Take-up is the cover held at ages 25 to 64, and hours and participation are at 20 to 64.
        Levels are per head and for a period, unless they are in dollars, which are for a year.
        The individual premium is the mean that people are quoted, whether or not they buy.
        ``spending_over_income`` is the mean over ages that the paper calls spending over GDP, and
        the two ``top`` moments are of taxable incomes over $200,000.
    profiles
        Means by age.
    incomes
        The share of workers in each bin of gross income, by its lower end in dollars.
    decisions, values, distribution
        Arrays on axes (age, skill, wage, offered, shock, cover, health, assets), labelled in
        ``axes``. Health is last period's, and public cover is Medicaid or Medicare. A value is the
        constant c × leisure^((1 − η)/η) × h^((1 − κ)/(ηκ)) that is as good as the rest of life,
        with leisure net of care. The retired are counted at the first wage and offer, and a cover
        that nobody of an age can hold has zeros.
    accuracy
        Each market's gap over output (capital's over itself), and ``max_residual``, the worst;
        savers' mean ``euler_error``; and ``edge_mass``.
    """

    economy: Economy
    policy: Policy
    grid: Grid
    prices: Prices
    unravelled: tuple[str, ...]
    moments: pd.Series
    profiles: pd.DataFrame
    incomes: pd.Series
    decisions: Decisions
    values: Array
    distribution: Array
    axes: dict[str, pd.Index]
    accuracy: pd.Series

    def _title(self) -> str:
        name = next((name for name, each in POLICIES.items() if each == self.policy), "a reform")
        lost = "".join(f"; the {market} market has unravelled" for market in self.unravelled)
        return f"Jung and Tran on the ACA: {name}{lost}"


def axes_of(model: Model) -> dict[str, pd.Index]:
    return {
        "age": AGE_LABELS,
        "skill": pd.Index([1, 2, 3, 4]),
        "wage": pd.Index(model.economy.wage_shocks),
        "offered": pd.Index([False, True]),
        "shock": pd.Index(["none", "small", "moderate", "large"]),
        "cover": pd.Index(COVERS),
        "health": pd.Index(model.health),
        "assets": pd.Index(model.assets),
    }


def decisions_of(policy: Policy, prices: Prices, age: int, plan: Plan) -> Decisions:
    (budget, work, stage, choices), wage = plan, plan.work.wage[..., None, None]
    outlay = outlays(stage, choices)
    below = work.place.astype(int)
    row, health, asset, _ = np.ogrid[tuple(map(slice, below.shape))]
    net = np.broadcast_to(budget.net, (len(budget.net), *below.shape[1:3], budget.net.shape[-1]))
    low, high = (
        net[work.row[row], health, asset, point]
        for point in (below, np.ceil(work.place).astype(int))
    )
    hours = HOURS_IN_A_WEEK * work.earnings / np.where(wage > 0, wage, 1)
    cash, hours = read_menus(
        stage, choices, outlay, low + (work.place - below) * (high - low), hours
    )
    consumption = (cash + choices.plan[:, TRANSFER] - outlay) / consumption_price(policy, prices)
    bought = np.array(HELD[age + 1])[stage.options.cover[choices.option]]
    covers = [(bought == cover) & (age < BUYING_AGES) for cover in (INDIVIDUAL, GROUP, PUBLIC)]
    amounts = (
        consumption,
        *(choices.plan[:, each] for each in (SAVING, HEALTH, CARE)),
        hours,
        *covers,
    )
    return Decisions(*(by_state(choices, each).astype(np.float32) for each in amounts))


def workers_incomes(model: Model, period: Period) -> tuple[Array, Array]:
    """Return workers' gross incomes in dollars, and the mass at each."""
    incomes, masses = [], []
    for people, plan, cohort in zip(
        model.population[:WORKING_AGES], period.plans, period.cohorts, strict=False
    ):
        taken = cohort.ordered > 1e-10
        incomes.append((plan.work.earnings + plan.budget.income[0, 0, :, :1])[taken])
        masses.append(people * cohort.ordered[taken])
    return model.economy.dollars * np.concatenate(incomes), np.concatenate(masses)


def income_table(model: Model, period: Period) -> pd.Series:
    incomes, masses = workers_incomes(model, period)
    shares = np.histogram(np.clip(incomes, 0, INCOME_BORDERS[-1]), INCOME_BORDERS, weights=masses)[
        0
    ]
    return pd.Series(shares / shares.sum(), pd.Index(INCOME_BORDERS[:-1], name="dollars"))


def workers_mean(model: Model, books: Accounts, first: int = 1) -> Totals:
    ages = slice(first, WORKING_AGES)
    return Totals(*np.average(np.array(books.by_age)[:, ages], 1, model.population[ages]))


def moments_of(model: Model, policy: Policy, prices: Prices, books: Accounts) -> dict[str, float]:
    now, ages, dollars, output = books.totals, books.by_age, model.economy.dollars, books.output
    insurable, workers = workers_mean(model, books), workers_mean(model, books, first=0)
    capital, factors = (
        books.goods_capital + books.medical_capital,
        firms(model, prices.interest_rate),
    )
    return {
        "take_up": insurable.take_up,
        "take_up_individual": insurable.take_up_individual,
        "take_up_group": insurable.take_up_group,
        "take_up_medicaid": insurable.take_up_medicaid,
        "output": output,
        "interest_rate": prices.interest_rate,
        "capital_output": YEARS * capital / output,
        "medical_share_of_output": now.medical_spending / output,
        "spending_over_income": model.population @ (ages.medical_spending / ages.income),
        "individual_premium_dollars": dollars
        * now.listed_premium
        / model.population[:BUYING_AGES].sum(),
        "group_premium_dollars": dollars * prices.group_premium,
        "capital": capital,
        "goods_capital": books.goods_capital,
        "medical_capital": books.medical_capital,
        "consumption": now.consumption,
        "medical_spending": now.medical_spending,
        "care": now.care,
        "health": now.health,
        "weekly_hours": workers.weekly_hours,
        "participation": workers.participation,
        "wage": factors.wage,
        "care_price": factors.care_price,
        "income": now.income,
        "top_incomes": now.top_incomes,
        "top_interest": (factors.gross_return - 1) * now.top_assets,
        "reform_revenue": prices.reform_tax * now.reform_base,
        "reform_tax": prices.reform_tax,
        "consumption_tax": consumption_price(policy, prices) - 1,
        "pension_tax": prices.pension_tax,
        "government_spending": books.purchases,
        "tax_revenue": now.taxes
        + now.pensions
        + (consumption_price(policy, prices) - 1) * now.consumption
        + prices.reform_tax * now.reform_base,
        "pensions": now.pensions,
        "medicare_spending": now.medicare_claims,
        "medicaid_spending": now.medicaid_claims,
        "subsidies": now.subsidies,
        "fines": now.fines,
        "floor_spending": now.transfers,
        "share_on_floor": now.on_floor,
    }


def profiles_of(model: Model, books: Accounts) -> pd.DataFrame:
    shown = Totals._fields[: Totals._fields.index("saving")]
    profiles = pd.DataFrame({name: getattr(books.by_age, name) for name in shown}, AGE_LABELS)
    return profiles.assign(population=model.population)
