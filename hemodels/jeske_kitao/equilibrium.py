"""The stationary equilibrium: the search for the seven prices that clear the markets."""

from collections.abc import Collection
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from hemodels import ConvergenceError, _checks
from hemodels.core.results import Result
from hemodels.core.solving import check_accuracy, explains_keywords, read_inputs, starting_prices
from hemodels.display.progress import progress
from hemodels.jeske_kitao import markets, moments
from hemodels.jeske_kitao.economy import Economy, Grid, Prices
from hemodels.jeske_kitao.household import in_consumption
from hemodels.jeske_kitao.markets import Accounts, Response, check_prices, respond
from hemodels.jeske_kitao.moments import Decisions
from hemodels.jeske_kitao.policy import POLICIES, Policy
from hemodels.jeske_kitao.policy_functions import read_state, tabulate
from hemodels.jeske_kitao.states import Model, build
from hemodels.numerics import clear_markets
from hemodels.numerics.arrays import Array
from hemodels.numerics.threads import one_thread

TOLERANCE = 1e-5
MAX_ITERATIONS = 80
GUESS = Prices(0.06, 0.045, 0.0614, 0.05, 0.04, 0.106, 0.018)
# How far each price moves per unit of excess demand: about one over its slope, damped for r.
STEP = np.array(Prices(-0.025, 1.3, 0.06, 1.4, 2.2, 1.6, 1.6))
MARKET_NAMES = (
    "the capital market",
    "the government's budget",
    "the group insurance market",
    "the bequest account",
    "the employers' budget",
    "the pension budget",
    "Medicare's budget",
)


@dataclass(frozen=True, eq=False, repr=False)
class Equilibrium(Result[Economy, Policy, Grid, Prices]):
    """A steady state.

    Attributes
    ----------
    economy, policy, grid, prices
        What was solved, and the prices that clear it.
    unravelled
        True if the group plan has no members left, other than the most expensive risks.
    moments
        ``take_up``, ``take_up_group`` and ``take_up_individual`` are shares of all workers;
        ``take_up_offered``, ``take_up_not_offered`` and ``group_share_offered`` are shares of those
        with or without an offer. Levels are per head, in mean salaries of the benchmark.
    profiles
        Means by generation.
    individual_premiums
        By generation and by last year's bill.
    decisions, values, distribution
        Arrays on axes (kind, bill, insured, assets), whose labels are in ``axes``. A kind is a
        generation, an offer and an income bin; ``insured`` is last year's insurance.
    accuracy
        The excess demand in each market, over output (capital and the group premium over
        themselves); ``max_residual``, the worst of them; each ``leak``, which ``goods_market`` is
        net of; ``euler_error``, the mean over savers in units of consumption; and ``edge_mass``.
    """

    unravelled: bool
    moments: pd.Series
    profiles: pd.DataFrame
    individual_premiums: pd.DataFrame
    decisions: Decisions
    values: Array
    distribution: Array
    axes: dict[str, pd.Index]
    accuracy: pd.Series
    _accounts: Accounts = field(repr=False)

    def policy_functions(
        self,
        age: str,
        *,
        income: int = 3,
        bill: int = 1,
        insurance: str = "none",
        offer: bool = False,
    ) -> pd.DataFrame:
        """Return what a household chooses after the year's shocks, by the assets that it holds.

        Parameters
        ----------
        age
            The generation: ``"20-34"``, ``"35-49"``, ``"50-64"``, ``"newly retired"`` or
            ``"old"``. A retiree's ``income`` and ``offer`` are ignored, and so is the
            ``insurance`` of the old.
        income, bill
            The bins of earnings and of this year's medical bill, from 1, the lowest, to 5.
        insurance
            What is held now: ``"none"``, ``"individual"`` or ``"group"``. Both contracts pay the
            same share of a bill.
        offer
            Whether the employer offers group insurance for the next year.

        Returns
        -------
        A row for each point of the asset grid, in mean salaries. The choices are ``consumption``,
        ``next_assets`` and ``insurance`` (for the next year, and for a retiree ``"medicare"``).
        ``premium`` is the worker's own part of that insurance's price, less any credit, or the
        penalty for having none; Medicare's is already out of a retiree's cash. ``taxes`` are the
        income and payroll taxes under that choice. ``medical_spending`` is the bill, of which the
        household pays ``out_of_pocket``, and ``transfer`` is what the consumption floor pays.
        ``cash_on_hand`` is what is left for the premium, next year's assets, and consumption with
        its tax. ``value`` is the larger of ``value_of_no_insurance`` and ``value_of_insurance``,
        which is −∞ for those who cannot buy. The table shows the best contract, while
        ``decisions`` splits those who are within ``Grid.choice_smoothing`` of indifference.
        """
        state = read_state(age, income, bill, insurance, offer)
        model = build(self.economy, self.grid)
        with one_thread():
            return tabulate(model, self.policy, self.prices, self.values, state)

    def _title(self) -> str:
        name = self._policy_name(POLICIES)
        return f"Jeske and Kitao: {name}" + "; the group plan has unraveled" * self.unravelled


def _search(
    model: Model, policy: Policy, guess: Prices, imposed: Collection[str], length: float
) -> Response:
    last: Response | None = None
    error = 0.01
    cleared = np.array([name not in imposed for name in Prices._fields], dtype=float)

    def scaled_excess(trial: Array) -> Array:
        nonlocal last, error
        bar.update()
        prices = Prices(*trial.tolist())
        try:
            check_prices(model, prices)
            last = respond(model, policy, prices, last, error)
        except ValueError as problem:
            if last is None:
                raise
            worst = np.abs(last.excess_demand * cleared).argmax()
            raise ConvergenceError(
                MARKET_NAMES[worst], float(abs(last.excess_demand[worst]))
            ) from problem
        error = float(np.clip(np.abs(last.excess_demand * cleared).max() / 10, TOLERANCE, error))
        # The premium's residual is relative, so a high premium needs a longer step. And tanh keeps
        # a far-off supply of capital from throwing the next interest rate out of all range.
        scale = Prices(1, 1, max(prices.group_premium / GUESS.group_premium, 1), 1, 1, 1, 1)
        return np.tanh(last.excess_demand * cleared) * scale

    with progress("Clearing markets") as bar:
        clear_markets(
            scaled_excess,
            guess,
            length * STEP,
            MARKET_NAMES,
            tolerance=TOLERANCE,
            accelerate_below=0.03,
            max_iterations=round(MAX_ITERATIONS / length**0.5),
        )
    assert last is not None
    return last


def find_prices(model: Model, policy: Policy, guess: Prices, imposed: Collection[str]) -> Response:
    """Search with full steps, and if they overshoot, again with short ones.

    The ``imposed`` prices stay at their guess, and their markets are not cleared.
    """
    try:
        return _search(model, policy, guess, imposed, 1.0)
    except ConvergenceError:
        pass
    try:
        return _search(model, policy, guess, imposed, 0.3)
    except ConvergenceError as error:
        error.add_note(
            "If people are impatient or poor, no tax may be able to pay for government_spending "
            "and the consumption_floor, which are fixed amounts. There is then no steady state."
        )
        raise


@explains_keywords
def solve(
    economy: Economy | None = None,
    policy: Policy | str | None = None,
    *,
    grid: Grid | None = None,
    prices: Prices | None = None,
    guess: Prices | None = None,
    group_premium_dollars: float | None = None,
) -> Equilibrium:
    """Solve for a steady state; by default, the paper's benchmark.

    Parameters
    ----------
    policy
        A :class:`Policy`, or a key of ``POLICIES``.
    prices
        If given, households face these and nothing is cleared: ``accuracy`` shows the residuals.
    guess
        Where the search starts; by default near the benchmark. Adverse selection can give several
        equilibria, and the search ends at a stable one near its start.
    group_premium_dollars
        If given, this premium is imposed and every other market is cleared.
    """
    economy, policy, grid = read_inputs((economy, policy, grid), (Economy, Policy, Grid), POLICIES)
    model, start = build(economy, grid), starting_prices(prices, guess, GUESS)
    fixed_premium = group_premium_dollars is not None
    if fixed_premium:
        if prices is not None:
            raise ValueError("prices fixes every price, so group_premium_dollars must be None")
        premium = _checks.numbers("group_premium_dollars", group_premium_dollars, "(0, inf)")
        start = start._replace(group_premium=premium / economy.dollars)
    check_prices(model, start)
    with one_thread():
        if prices is None:
            response = find_prices(model, policy, start, ["group_premium"] * fixed_premium)
        else:
            response = respond(model, policy, prices, None, TOLERANCE)
        result = report(model, policy, response)
    return check_accuracy(result, cleared=prices is None and not fixed_premium)


def report(model: Model, policy: Policy, response: Response) -> Equilibrium:
    prices, budget, cash, (saving, _), shares, mass, totals, excess_demand = response
    buys = shares[:, :, 1]
    decisions = moments.Decisions(
        saving=np.sum(shares * saving, axis=2),
        consumption=np.sum(shares * (cash - saving), axis=2) / (1 + model.economy.consumption_tax),
        group=buys * budget.prefers_group,
        individual=buys * (1 - budget.prefers_group),
    )
    statistics = moments.headline_moments(model, prices, totals) | moments.wealth_moments(
        model, mass
    )
    accuracy = markets.residuals(model, excess_demand, totals, totals) | {
        "euler_error": moments.euler_error(model, mass, cash, saving, shares),
        "edge_mass": mass[..., -1].sum(),
    }
    axes = moments.axes_of(model)
    premiums = budget.individual_premium[:30:10, :, 0, 0].T
    return Equilibrium(
        economy=model.economy,
        policy=policy,
        grid=model.grid,
        prices=prices,
        unravelled=bool(prices.group_premium > 0.99 * premiums.max() or totals.group < 1e-6),
        moments=pd.Series(statistics),
        profiles=moments.profiles_of(model, mass, decisions),
        individual_premiums=pd.DataFrame(premiums, axes["bill"], list(moments.AGES[:3])),
        decisions=decisions,
        values=in_consumption(model, response.choices.value),
        distribution=mass,
        axes=axes,
        accuracy=pd.Series(accuracy),
        _accounts=totals,
    )
