"""The stationary equilibrium: the search for the eleven prices that clear the markets."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from hemodels.core.results import Result
from hemodels.core.search import search
from hemodels.core.solving import check_accuracy, explains_keywords, read_inputs, starting_prices
from hemodels.health_capital.moments import grid_errors, stack_ages, unravelled
from hemodels.health_capital.stage import standard
from hemodels.numerics.arrays import Array
from hemodels.numerics.threads import one_thread
from hemodels.vouchers import markets, moments
from hemodels.vouchers.economy import WORKING_AGES, Economy, Grid, Prices
from hemodels.vouchers.markets import Carried, Response, check_prices, respond
from hemodels.vouchers.moments import Decisions
from hemodels.vouchers.policy import POLICIES, Policy
from hemodels.vouchers.policy_functions import policy_functions
from hemodels.vouchers.primitives import firms, power
from hemodels.vouchers.states import Model, build


@dataclass(frozen=True, eq=False, repr=False)
class Equilibrium(Result[Economy, Policy, Grid, Prices]):
    """A steady state.

    Attributes
    ----------
    economy, policy, grid, prices
        What was solved, and the prices that clear it.
    unravelled
        The private markets that have no buyers left, of "individual" and "group".
    moments
        Take-up is the insurance held by workers after their first period. Levels are per head and
        for a period; the interest rate and ``capital_output`` are for a year.
    profiles
        Means by age, which is labeled as if periods were five years long.
    decisions, values, distribution
        Arrays on axes (age, wage, offered, shock, cover, health, assets), labeled in ``axes``.
        Health is last period's, and public insurance is Medicare or a voucher. A value is the
        constant c × h^((1 − η)/η) that is as good as the rest of life. The retired are counted at
        the first wage and offer, and insurance that nobody of an age can hold has zeros.
    accuracy
        Each market's excess demand over output (capital's over itself), and ``max_residual``, the
        worst; ``leak``, which ``goods_market`` is net of; savers' mean ``euler_error``;
        ``edge_mass``.
    """

    unravelled: tuple[str, ...]
    moments: pd.Series
    profiles: pd.DataFrame
    decisions: Decisions
    values: Array
    distribution: Array
    axes: dict[str, pd.Index]
    accuracy: pd.Series
    _carried: Carried = field(repr=False)

    def policy_functions(
        self,
        age: int,
        *,
        wage: int = 2,
        health: float | None = None,
        shock: str = "small",
        insurance: str = "none",
        offer: bool = False,
    ) -> pd.DataFrame:
        """Return what a household chooses after the period's shocks, by the assets that it holds.

        Parameters
        ----------
        age
            One of 20, 25, ..., 85. A retiree's ``wage`` and ``offer`` are ignored.
        wage
            The wage tercile, from 1, the lowest, to 3.
        health
            Last period's health, which is moved to the nearest level of the grid. By default it is
            an entrant's.
        shock
            This period's health shock: ``"small"`` or ``"large"``.
        insurance
            What is held now: ``"none"``, ``"individual"`` or ``"group"``. It is ignored for
            entrants, who have none, and for those who have Medicare or a voucher.
        offer
            Whether the employer offers group insurance for the next period.

        Returns
        -------
        A row for each point of the asset grid, in goods a period. The choices are ``consumption``,
        ``next_assets``, ``care`` and the ``health`` that it gives, and ``insurance`` for
        the next period. ``medical_spending`` is the bill for that care, whoever pays it, and
        ``value`` is as in ``values``. Where people are split between options, each amount is their
        mean, ``insurance`` is the most common choice, and ``share_insured`` is the share who take
        any. ``attrs["health"]`` is the level of the grid that was used.
        """
        return policy_functions(self, age, wage, health, shock, insurance, offer)

    def _title(self) -> str:
        name = self._policy_name(POLICIES)
        lost = "".join(f"; the {market} market has unraveled" for market in self.unravelled)
        return f"Jung and Tran's voucher economy: {name}{lost}"


def _typical_output(model: Model) -> float:
    labor = model.population[:WORKING_AGES] @ model.typical_efficiency.mean(axis=1)
    return 0.85 * labor * firms(model.economy, 0.04).wage / (1 - model.economy.capital_share)


def first_guess(model: Model, policy: Policy) -> Prices:
    """Premiums start low, so that the search finds the equilibrium with the most buyers."""
    output, private = _typical_output(model), not policy.vouchers
    cost = {"payroll": 0.0, "consumption": 0.0, "lump_sum": 0.0}
    cost[policy.financing] = 0.05 * policy.vouchers
    return Prices(
        interest_rate=0.038,
        consumption_tax=0.05 + 2.5 * cost["consumption"],
        pension_tax=0.095,
        medicare_tax=0.02 * private,
        voucher_tax=1.6 * cost["payroll"],
        lump_sum_tax=output * cost["lump_sum"],
        bequest=0.025 * output,
        individual_premium=0.02 * output,
        group_premium=0.03 * output,
        medicare_premium=0.057 * output * private,
        median_income=0.7 * output,
    )


def steps(model: Model) -> Array:
    """Return how far each price moves per unit of excess demand: about one over its slope."""
    output = _typical_output(model)
    return np.array([-0.022, 2.3, 1.55, 1.55, 1.55, *[output] * 5, output / markets.MEDIAN_SCALE])


def find_prices(model: Model, policy: Policy, guess: Prices) -> Response:
    def trial(prices: Array) -> tuple[Response, Array]:
        response = respond(model, policy, Prices(*prices.tolist()))
        return response, response.accounts.excess_demand

    return search(trial, guess, steps(model), markets.MARKETS, escape=_past_the_tipping_point)


def _past_the_tipping_point(prices: Array, excess_demand: Array) -> Array | None:
    """Raise the individual premium, if the search stalled where insurers still lose a little.

    Under adverse selection their loss can fall almost to zero and rise again, before it does reach
    zero at a higher premium.
    """
    if markets.MARKETS[excess_demand.argmax()] != "individual_market":
        return None
    stalled = Prices(*prices.tolist())
    return np.array(stalled._replace(individual_premium=1.15 * stalled.individual_premium))


@explains_keywords
def solve(
    economy: Economy | None = None,
    policy: Policy | str | None = None,
    *,
    grid: Grid | None = None,
    prices: Prices | None = None,
    guess: Prices | None = None,
) -> Equilibrium:
    """Solve for a steady state; by default, the benchmark.

    Parameters
    ----------
    policy
        A :class:`Policy`, or a key of ``POLICIES``.
    prices
        If given, households face these and nothing is cleared: ``accuracy`` shows the residuals.
    guess
        Where the search starts. By default premiums start low, so that where adverse selection
        allows several equilibria, the search ends at the one with the most buyers.
    """
    economy, policy, grid = read_inputs((economy, policy, grid), (Economy, Policy, Grid), POLICIES)
    model = build(economy, grid, not policy.vouchers)
    start = starting_prices(prices, guess, first_guess(model, policy))
    check_prices(model, start)
    with one_thread():
        response = (find_prices if prices is None else respond)(model, policy, start)
        return check_accuracy(report(model, policy, response), cleared=prices is None)


def report(model: Model, policy: Policy, response: markets.Response) -> Equilibrium:
    prices, plans, masses, date, accounts = response

    def stack(by_age: Iterable[Array], mass: bool = False) -> Array:
        return stack_ages(by_age, model.kinds, [plan.held for plan in plans], mass)

    distribution = stack(list(map(np.multiply, model.population, masses)), mass=True)
    accuracy = markets.residuals(accounts) | grid_errors(plans, masses, model.population)
    statistics = pd.Series(moments.moments_of(model, prices, date, accounts))
    decisions = zip(*(moments.decisions_of(plan, prices) for plan in plans), strict=True)
    return Equilibrium(
        economy=model.economy,
        policy=policy,
        grid=model.grid,
        prices=prices,
        unravelled=() if policy.vouchers else unravelled(statistics),
        moments=statistics,
        profiles=moments.profiles_of(model, date),
        decisions=moments.Decisions(*map(stack, decisions)),
        values=stack([standard(plan.choices.value, power(model.economy)) for plan in plans]),
        distribution=distribution,
        axes=moments.axes_of(model),
        accuracy=pd.Series(accuracy),
        _carried=markets.carry(model, date.totals, accounts.vouchers),
    )
