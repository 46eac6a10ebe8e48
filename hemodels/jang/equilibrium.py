"""The steady state, and what is reported of it."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from hemodels import _checks
from hemodels._results import Summary, vouched
from hemodels.jang import accounts, clearing, statistics
from hemodels.jang.economy import AGE_GROUPS, AGES, WORKING_PERIODS, Economy, Grid, Prices
from hemodels.jang.policy import Policy
from hemodels.jang.states import COVER_OF_HOLDING, COVERS, GOOD, build
from hemodels.jang.surveying import SPENDING_EDGES, Survey, lifetime_utilities, take_survey
from hemodels.jang.variants import COARSE
from hemodels.numerics.arrays import Array
from hemodels.numerics.threads import one_thread


class Decisions(NamedTuple):
    """The chance of repaying, before the shocks; and q, where the state is next period's."""

    repays: Array
    loan_price: Array


@dataclass(frozen=True, eq=False, repr=False)
class Equilibrium(Summary):
    """A steady state.

    Attributes
    ----------
    economy, policy, grid, prices
        What was solved, and the prices that clear it, per period.
    moments
        Rates are annual, and take-up is a share of workers. ``bankruptcy_rate`` counts filers with
        a good record, per head. Stocks are over annual flows in ``capital_output`` and
        ``debt_earnings``.
    profiles, age_groups
        Means by age, and by the paper's seven age groups. Those that start with ``good`` are of
        households with a good record.
    individual_market
        Each pool's ``premium`` and ``buyers``. One with next to no buyers has unravelled.
    spending_distribution
        The share of households who spend less than each amount on care.
    decisions, values, distribution
        Arrays on axes (age, wage, record, cover, capital, assets) at the start of a period, whose
        labels are in ``axes``. Retirees are in the first record and cover. States that nobody can
        be in, such as debt with a bad record, are zero.
    accuracy
        The gap in each market over output, and ``max_residual``, the worst. Three are identities
        that no solver imposes: ``lenders``, ``goods_market``, and ``bellman_identity``, which is
        utility summed over a cohort against its value at entry.
    """

    economy: Economy
    policy: Policy
    grid: Grid
    prices: Prices
    moments: pd.Series
    profiles: pd.DataFrame
    age_groups: pd.DataFrame
    individual_market: pd.DataFrame
    spending_distribution: pd.Series
    decisions: Decisions
    values: Array
    distribution: Array
    axes: dict[str, pd.Index]
    accuracy: pd.Series
    _utilities: tuple[float, ...] = field(default=(), repr=False)

    def _title(self) -> str:
        shocks = ", exogenous shocks" * self.economy.exogenous_shocks
        limit = self.policy.medicaid_income_limit
        return f"Jang: {self.economy.credit.replace('_', ' ')}{shocks}, Medicaid up to {limit:g}"


def solve(
    economy: Economy | None = None,
    policy: Policy | None = None,
    *,
    grid: Grid | None = None,
    prices: Prices | None = None,
    guess: Prices | None = None,
) -> Equilibrium:
    """Solve for a steady state; by default, the paper's benchmark.

    Parameters
    ----------
    prices
        If given, households face these and nothing is cleared: ``accuracy`` shows the gaps. Loans
        are still priced to break even.
    guess
        Where the search starts. The prices of a similar economy save time.
    """
    economy = _checks.or_default("economy", economy, Economy)
    policy = _checks.or_default("policy", policy, Policy)
    grid = _checks.or_default("grid", grid, Grid)
    if prices is not None and guess is not None:
        raise ValueError("prices fixes every price, so guess must be None")
    start = _checks.instance("prices or guess", prices or guess or clearing.GUESS, Prices)
    with one_thread():
        model = build(economy, grid)
        start = clearing.checked(start, model)
        if prices is not None:
            result = report(clearing.respond(model, policy, start), policy)
        else:
            secants: list[Array] = []
            if guess is None and grid.cash_points > COARSE.cash_points:
                rough = build(economy, replace(COARSE, wage_points=grid.wage_points))
                start = clearing.clear(rough, policy, start, secants=secants, rough=True).prices
            result = report(clearing.clear(model, policy, start, secants=secants), policy)
    return vouched(result, prices is None, "largest_assets or largest_debt")


def _accuracy(found: clearing.Pass, survey: Survey, entrants_value: float) -> pd.Series:
    economy, sums = found.model.economy, survey.sums
    total, growth = (
        accounts.economy_wide(found.model, found.prices, sums),
        1 + economy.population_growth,
    )
    output = total["output"]
    uses = total[["consumption", "expenses", "lost_earnings", "overhead"]].sum()
    uses += total["medical"] / economy.hospital_markup + economy.government_share * output
    uses += (economy.depreciation + economy.population_growth) * total["capital"]
    felt = lifetime_utilities(economy, survey)[0]
    lent = (1 + found.prices.interest_rate) * total["loans"] / growth
    gaps = dict(zip(clearing.MARKETS, found.gaps, strict=False)) | {
        "individual_insurers": np.abs(found.gaps[len(clearing.MARKETS) :]).max(),
        "lenders": (total["debt_repaid"] - lent) / output,
        "goods_market": 1 - uses / output,
        "bellman_identity": felt / entrants_value - 1,
    }
    return pd.Series(
        gaps | {"max_residual": max(map(abs, gaps.values())), "edge_mass": total["edge_mass"]}
    )


def report(found: clearing.Pass, policy: Policy) -> Equilibrium:
    model, survey = found.model, take_survey(found)
    cells = statistics.health_by_income(found, survey)
    moments = statistics.moments(found, survey, cells)
    profiles = [
        statistics.profile(found, survey.sums),
        statistics.wealth_percentiles(found, survey),
        statistics.income_fifths(cells),
    ]
    labels = (AGES, model.wages, ("good", "bad"), COVERS, model.capital, model.assets)
    names = ("age", "wage", "record", "cover", "capital", "assets")
    axes = {name: pd.Index(each, name=name) for name, each in zip(names, labels, strict=True)}
    values, repays, price, mass = (np.zeros(tuple(map(len, labels))) for _ in range(4))
    for period, (age, people) in enumerate(zip(found.ages, survey.mass, strict=True)):
        records, covers = age.outlook.value.shape[1:3]
        values[period, :, :records, :covers], repays[period, :, :records, :covers] = age.outlook
        for holding in range(people.shape[2]):
            mass[period, :, :records, COVER_OF_HOLDING[holding]] += people[:, :, holding]
    price[..., model.zero :] = 1 / (1 + found.prices.interest_rate)
    for period in range(WORKING_PERIODS - 1):
        expected = np.tensordot(model.wage_chain, repays[period + 1, :, GOOD, ..., : model.zero], 1)
        price[period, :, GOOD, ..., : model.zero] = expected / (1 + found.prices.interest_rate)
    pools = pd.MultiIndex.from_product(
        [AGE_GROUPS[:4], ["low", "middle", "high"]], names=["ages", "health"]
    )
    return Equilibrium(
        economy=model.economy,
        policy=policy,
        grid=model.grid,
        prices=found.prices,
        moments=moments,
        profiles=pd.concat(profiles, axis=1).set_axis(axes["age"]),
        age_groups=statistics.by_age_group(found, survey),
        individual_market=pd.DataFrame(
            {"premium": found.prices.individual_premiums, "buyers": found.buyers}, pools
        ),
        spending_distribution=pd.Series(np.cumsum(survey.spending)[:-1], SPENDING_EDGES[1:]),
        # Single precision, so that a chapter can hold six economies in 1 GB.
        decisions=Decisions(repays.astype(np.float32), price.astype(np.float32)),
        values=values,
        distribution=mass,
        axes=axes,
        accuracy=_accuracy(found, survey, moments["entrants_value"]),
        _utilities=tuple(lifetime_utilities(model.economy, survey)),
    )
