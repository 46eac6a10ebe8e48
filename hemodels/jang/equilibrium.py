"""The stationary equilibrium: ``solve``, and its result."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from hemodels.core.results import Result
from hemodels.core.solving import check_accuracy, explains_keywords, read_inputs, starting_prices
from hemodels.jang import moments
from hemodels.jang.clearing import GUESS, Held, find_equilibrium, for_pools_of, improve_guess
from hemodels.jang.economy import Economy, Grid, Prices
from hemodels.jang.household import Outlook
from hemodels.jang.joint_moments import SPENDING_EDGES, lifetime_utilities, take_survey
from hemodels.jang.markets import Response, check_prices, respond
from hemodels.jang.moments import Decisions
from hemodels.jang.policy import POLICIES, Policy
from hemodels.jang.policy_functions import read_state, tabulate
from hemodels.jang.primitives import rated_ages
from hemodels.jang.states import build
from hemodels.numerics.arrays import Array
from hemodels.numerics.threads import one_thread

EDGES = "largest_assets or largest_debt"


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
        ``entrants_value`` is a new entrant's expected lifetime utility.
    profiles, age_groups
        Means by age, and by the paper's seven age groups. Those that start with ``good`` are of
        households with a good credit history.
    individual_market
        Each pool's ``premium``, and its ``buyers`` per head of the population. One with next to no
        buyers has unraveled.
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
        Where the search starts. Unless these prices all but clear the markets already, individual
        premiums start low, so that a pool which can break even at a low premium or unravel at a
        high one does the first.
    """
    economy, policy, grid = read_inputs((economy, policy, grid), (Economy, Policy, Grid), POLICIES)
    start = starting_prices(prices, guess, GUESS)
    with one_thread():
        model = build(economy, grid)
        if prices is None:
            start = for_pools_of(economy, start)
        check_prices(model, start)
        if prices is not None:
            response = respond(model, policy, start)
        elif guess is not None:
            response = improve_guess(model, policy, start)
        else:
            response = find_equilibrium(model, policy, start)
        result = report(response, policy)
    return check_accuracy(result, prices is None, EDGES)


def solve_holding(
    held: Held, economy: Economy, policy: Policy, grid: Grid, guess: Prices
) -> Equilibrium:
    """Solve with some accounts held fixed. If a price is held, its market need not clear."""
    with one_thread():
        model, start = build(economy, grid), for_pools_of(economy, guess)
        result = report(find_equilibrium(model, policy, start, held), policy)
    return check_accuracy(result, not held.prices, EDGES)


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
        [rated_ages(model.economy), ["low", "middle", "high"]], names=["ages", "health"]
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
