"""The stationary equilibrium: the search for the twenty prices that clear the markets."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from hemodels.core.results import Result
from hemodels.core.search import search
from hemodels.core.solving import check_accuracy, explains_keywords, read_inputs, starting_prices
from hemodels.jang import moments
from hemodels.jang.economy import (
    AGE_GROUPS,
    COARSE,
    HEALTH_POOLS,
    WORKING_GROUPS,
    Economy,
    Grid,
    Prices,
)
from hemodels.jang.household import Outlook
from hemodels.jang.joint_moments import SPENDING_EDGES, lifetime_utilities, take_survey
from hemodels.jang.markets import (
    MARKETS,
    Response,
    check_prices,
    economy_wide,
    respond,
    with_purchases,
)
from hemodels.jang.moments import Decisions
from hemodels.jang.policy import POLICIES, Policy
from hemodels.jang.policy_functions import read_state, tabulate
from hemodels.jang.states import Model, build
from hemodels.numerics.arrays import Array
from hemodels.numerics.threads import one_thread

TOLERANCE, ROUGH_TOLERANCE = 4e-5, 5e-4
GUESS = Prices(
    interest_rate=0.124,
    proportional_tax=0.085,
    bequest=0.056,
    wage_deduction=0.023,
    group_premium=0.088,
    care_price=1.0,
    mean_earnings=0.742,
    final_health=0.716,
    individual_premiums=(0.1, 0.03, 0.022, 0.15, 0.05, 0.038, 0.35, 0.1, 0.1, 0.32, 0.18, 0.18),
)
NAMES = [
    *MARKETS.values(),
    *(
        f"the individual market at {g}"
        for g in AGE_GROUPS[:WORKING_GROUPS]
        for _ in range(HEALTH_POOLS)
    ),
]


# Individual pools are small, so each is judged by its relative excess demand, times this weight.
POOL_WEIGHT = 0.003
# A pool with far fewer buyers than this has unraveled, and its premium is left where it is.
TRACE = 1e-4
# An age group whose healthiest pool is guessed above this multiple of GUESS's premium starts from
# GUESS. And no pool starts above these multiples of the healthiest one's premium.
HIGHEST_OPENING, OPENING_PREMIUMS = 1.25, (5.0, 1.4, 1.0)
# How far each price, or the log of an individual premium, moves for a unit of its excess demand.
POOL_STEP = 1.2 / POOL_WEIGHT
STEP = Prices(
    -0.13, 1.2, 1.0, 0.65, 1.9, 5.5, 1.0, 1.0, (POOL_STEP,) * WORKING_GROUPS * HEALTH_POOLS
)
# The search's vector has the single prices, and then the logs of the individual premiums.
SINGLE, POOLS = slice(len(MARKETS)), slice(len(MARKETS), len(NAMES))
CARE_PRICE, WAGE_DEDUCTION = map(Prices._fields.index, ("care_price", "wage_deduction"))


@dataclass(frozen=True, eq=False, repr=False)
class Equilibrium(Result[Economy, Policy, Grid, Prices]):
    """A steady state.

    Attributes
    ----------
    economy, policy, grid, prices
        What was solved, and the prices that clear it, per period.
    moments
        Rates are annual, and take-up is a share of workers. ``bankruptcy_rate`` counts filers with
        a good credit history, per head. Stocks are over annual flows in ``capital_output`` and
        ``debt_earnings``, which counts loans. ``liabilities_earnings`` counts all that workers
        could discharge: loans, emergency bills and expense shocks, net of each one's savings.
    profiles, age_groups
        Means by age, and by the paper's seven age groups. Those that start with ``good`` are of
        households with a good credit history.
    individual_market
        Each pool's ``premium`` and ``buyers``. One with next to no buyers has unraveled.
    spending_distribution
        The share of households who spend less than each amount on medical care.
    decisions, values, distribution
        Arrays on axes (age, wage, record, cover, capital, assets) at the start of a period, whose
        labels are in ``axes``. Retirees are in the first history and insurance. States that nobody
        can be in, such as debt with a bad credit history, are zero.
    accuracy
        The excess demand in each market over output, and ``max_residual``, the worst. Three are
        identities that no solver imposes: ``lenders``, ``goods_market``, and ``bellman_identity``,
        which is utility summed over a cohort against its value at entry.
    """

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

    @property
    def health_points(self) -> Array:
        """The grid of health after the shocks, h_c."""
        return build(self.economy, self.grid).health.copy()

    def policy_functions(
        self,
        age: int,
        *,
        productivity: float | None = None,
        health: float = 1.0,
        history: str = "good",
        insurance: str = "none",
        offer: bool = False,
        emergency: str = "none",
        expense: float | None = None,
    ) -> pd.DataFrame:
        """Return what a household chooses after the period's shocks, by the assets that it holds.

        Parameters
        ----------
        age
            One of 23, 26, ..., 98. A retiree's ``history``, ``insurance`` and ``offer`` are
            ignored.
        productivity, health
            The nearest points of the grids are used, and are in the table's ``attrs``. Health is
            h_c, after the shocks. Productivity is by default the middle state, the median.
        history
            The credit history, ``"good"`` or ``"bad"``.
        insurance
            What is held now: ``"none"``, ``"individual"``, ``"group"`` or ``"medicaid"``.
        offer
            Whether the employer offers group insurance for the next period.
        emergency
            ``"none"``, ``"mild"`` or ``"severe"``. It sets the bill; ``health`` is already net
            of its loss.
        expense
            The expense shock ζ; by default, its mean.

        Returns
        -------
        A row for each point of the asset grid. ``default`` is True or False. ``consumption``,
        ``next_assets``, ``medical_spending`` (by all payers, without the emergency bill),
        ``insurance`` (for the next period, and from 62 on ``"medicare"``) and
        ``next_health_capital`` are the other choices. ``premium`` is what that insurance, or the
        penalty for having none, costs a worker; Medicare's is already out of a retiree's cash.
        ``bonds`` is q·a′. ``cash_on_hand`` is what repaying would leave for all of these.
        ``value_of_repaying`` and ``value_of_default`` are −∞ where impossible, and if both are, the
        choices are missing. Between points of the solver's grids, choices are interpolated, so a
        jump may show as a ramp.
        """
        model = build(self.economy, self.grid)
        state = read_state(
            model, age, productivity, health, history, insurance, offer, emergency, expense
        )
        by_age = Outlook(self.values, self.decisions.repays)
        with one_thread():
            return tabulate(model, self.policy, self.prices, by_age, state)

    def _title(self) -> str:
        shocks = ", exogenous shocks" * self.economy.exogenous_shocks
        limit = self.policy.medicaid_income_limit
        return f"Jang: {self.economy.credit.replace('_', ' ')}{shocks}, Medicaid up to {limit:g}"


class Held(NamedTuple):
    """What a diagnosis holds fixed in levels. A fixed wage deduction loses goods."""

    purchases: float | None = None
    wage_deduction: float | None = None


NOTHING_HELD = Held()


def find_prices(
    model: Model,
    policy: Policy,
    guess: Prices,
    *,
    normalize: bool = False,
    held: Held = NOTHING_HELD,
    tolerance: float = TOLERANCE,
    secants: list[Array] | None = None,
    rough: bool = False,
) -> Response:
    """Return households' response at the prices that clear every market.

    To ``normalize`` is also to set z and Λ, so that output and the price of care are one. Λ then
    takes that price's place in the vector, and z comes last.
    """
    frozen_deduction = held.wage_deduction is not None

    def trial(vector: Array) -> tuple[Response, Array]:
        premiums = tuple(np.exp(vector[POOLS]).tolist())
        prices, current = Prices._make([*vector[SINGLE].tolist(), premiums]), model
        if normalize:
            levels = {"productivity": vector[-1], "hospital_markup": vector[CARE_PRICE]}
            current = model._replace(economy=replace(model.economy, **levels))
            prices = prices._replace(care_price=1.0)
        response = respond(current, policy, prices)
        output = economy_wide(current, prices, response.totals)["output"]
        if held.purchases is not None:
            response = with_purchases(response, held.purchases / output)
        excess = response.excess_demand.copy()
        relative = excess[POOLS] * output / ((response.buyers + TRACE) * premiums)
        excess[POOLS] = POOL_WEIGHT * np.tanh(relative)
        excess[WAGE_DEDUCTION] *= not frozen_deduction
        return response, np.append(excess, [1 - output] * normalize)

    start = np.append(guess[SINGLE], np.log(guess.individual_premiums))
    step, names = np.hstack(STEP), NAMES
    if frozen_deduction:
        start[WAGE_DEDUCTION] = held.wage_deduction
    if normalize:
        start[CARE_PRICE] = model.economy.hospital_markup
        start = np.append(start, model.economy.productivity)
        step, names = np.append(step, 0.4), [*NAMES, "the level of output"]
    tolerance = ROUGH_TOLERANCE if rough else tolerance
    return search(
        trial, start, step, names, tolerance=tolerance, memory=12, secants=secants, rough=rough
    )


def find_equilibrium(
    model: Model, policy: Policy, guess: Prices, held: Held = NOTHING_HELD
) -> Response:
    """Clear the markets, with a search that favors the equilibrium with the lowest premiums.

    A pool with a high premium and no buyers breaks even trivially, although an insurer might
    profit by undercutting it. So every pool starts cheap, and is left to unravel if it must.
    """
    given, usual = (
        np.reshape(each.individual_premiums, (WORKING_GROUPS, HEALTH_POOLS))
        for each in (guess, GUESS)
    )
    given = np.where(given[:, -1:] > HIGHEST_OPENING * usual[:, -1:], usual, given)
    premiums = np.minimum(given, np.outer(given[:, -1], OPENING_PREMIUMS)).ravel()
    start = guess._replace(individual_premiums=tuple(premiums.tolist()))
    secants: list[Array] = []
    if model.grid.cash_points > COARSE.cash_points:
        # Most of the search is done on a grid where a pass is cheap.
        kept = ("wage_points", "layout", "preserve_means")
        grid = replace(COARSE, **{name: getattr(model.grid, name) for name in kept})
        coarse = build(model.economy, grid)
        # The coarse grid may find the poorest unable to consume where the real one does not.
        with suppress(ValueError):
            start = find_prices(
                coarse, policy, start, held=held, secants=secants, rough=True
            ).prices
    return find_prices(model, policy, start, held=held, secants=secants)


@explains_keywords
def solve(
    economy: Economy | None = None,
    policy: Policy | str | None = None,
    *,
    grid: Grid | None = None,
    prices: Prices | None = None,
    guess: Prices | None = None,
) -> Equilibrium:
    """Solve for a steady state; by default, the paper's benchmark.

    Parameters
    ----------
    policy
        A :class:`Policy`, or a key of ``POLICIES``.
    prices
        If given, households face these and nothing is cleared: ``accuracy`` shows the residuals.
        Loans are still priced to break even.
    guess
        Where the search starts. Individual premiums always start low, so that a pool which can
        break even at a low premium or unravel at a high one does the first.
    """
    economy, policy, grid = read_inputs((economy, policy, grid), (Economy, Policy, Grid), POLICIES)
    start = starting_prices(prices, guess, GUESS)
    with one_thread():
        model = build(economy, grid)
        check_prices(model, start)
        if prices is not None:
            response = respond(model, policy, start)
        else:
            response = find_equilibrium(model, policy, start)
        result = report(response, policy)
    return check_accuracy(result, prices is None, "largest_assets or largest_debt")


def report(response: Response, policy: Policy) -> Equilibrium:
    """Draw the result from households' response to its prices."""
    model, survey = response.model, take_survey(response)
    cells = moments.health_by_income(response, survey)
    statistics = moments.moments_of(response, survey, cells)
    profiles = [
        moments.profile(response, survey.sums),
        moments.wealth_percentiles(response, survey),
        moments.income_quintiles(cells),
    ]
    axes = moments.axes_of(model)
    values, distribution, decisions = moments.by_state(response, survey.mass)
    pools = pd.MultiIndex.from_product(
        [AGE_GROUPS[:WORKING_GROUPS], ["low", "middle", "high"]], names=["ages", "health"]
    )
    return Equilibrium(
        economy=model.economy,
        policy=policy,
        grid=model.grid,
        prices=response.prices,
        moments=statistics,
        profiles=pd.concat(profiles, axis=1).set_axis(axes["age"]),
        age_groups=moments.by_age_group(response, survey),
        individual_market=pd.DataFrame(
            {"premium": response.prices.individual_premiums, "buyers": response.buyers}, pools
        ),
        spending_distribution=pd.Series(np.cumsum(survey.spending)[:-1], SPENDING_EDGES[1:]),
        decisions=decisions,
        values=values,
        distribution=distribution,
        axes=axes,
        accuracy=moments.accuracy_of(response, survey, statistics["entrants_value"]),
        _utilities=tuple(lifetime_utilities(model.economy, survey)),
    )
