"""The perfect-foresight path from one steady state to another, after an unannounced reform."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from hemodels import _checks
from hemodels.core.results import Summary
from hemodels.core.search import search
from hemodels.core.solving import check_arrival, check_ends
from hemodels.health_capital.moments import mean_standard
from hemodels.health_capital.stage import standard
from hemodels.numerics.arrays import Array
from hemodels.vouchers import compensation, equilibrium, markets
from hemodels.vouchers.compensation import entrants_standard
from hemodels.vouchers.distribution import Date, add_up, step_forward
from hemodels.vouchers.economy import AGES, Prices
from hemodels.vouchers.equilibrium import Equilibrium
from hemodels.vouchers.household import Plan, covers_held, step_back
from hemodels.vouchers.moments import consumption_of, moments_of
from hemodels.vouchers.primitives import power
from hemodels.vouchers.states import Model, build

DATES = 28
TOLERANCE = 5e-5
# Saving answers one date's interest rate less than a permanent one, so a path takes longer steps.
INTEREST_STRIDE = 3
MOST_TERMINAL_GAP = 1e-3


@dataclass(frozen=True, eq=False, repr=False)
class Transition(Summary):
    """A path between steady states. The reform is announced, and takes effect, at date 0.

    Workers are insured at date 0 only if they bought insurance before, and every contract takes the
    reform's terms at once, Medicare's included. Nothing was set aside for the claims of the retired
    at date 0, and ``Policy.last_medicare_claims`` names the tax that pays them.

    Attributes
    ----------
    reform, base
        The steady states at its two ends.
    path
        By date: the moments of a steady state, and ``compensation``, the second measure of the
        supplement's section 3, in percent of output. A negative compensation is a gain.
    generations
        By date of entry, from −13: ``compensation``, the first measure, and ``own_gain``, the rise
        in consumption that they like as well as the reform, judged at entry or at date 0. Both
        are in percent of consumption.
    prices
        By date, with the fields of :class:`Prices` as columns.
    moments
        The path's date 0.
    accuracy
        The worst excess demand in each market over all dates; ``terminal_gap``, how far the last
        date's saving is from the new steady state's capital, relatively; and ``edge_mass``.
    """

    reform: Equilibrium
    base: Equilibrium
    path: pd.DataFrame
    generations: pd.DataFrame
    prices: pd.DataFrame
    moments: pd.Series
    accuracy: pd.Series

    def _title(self) -> str:
        return f"{self.reform._title()}, date 0 of a transition of {len(self.path)} dates"


class _Pass(NamedTuple):
    """What one pass finds, by date and then by age."""

    prices: list[Prices]
    plans: list[list[Plan]]
    masses: list[list[Array]]
    dates: list[Date]
    accounts: list[markets.Accounts]


def _part(model: Model, whole: Array, age: int, held: list[int]) -> Array:
    """Cut one age out of a result's array, keeping its axis of offers while people work."""
    terciles = model.kinds[age][0]
    return whole[age, :terciles, : None if terciles > 1 else 1][..., held, :, :]


def back_and_forth(
    model: Model,
    prices: list[Prices],
    reform: Equilibrium,
    end: markets.Response,
    base: Equilibrium,
) -> _Pass:
    """Step values back from the new steady state, then people forward from the old."""
    policy, plans = reform.policy, [end.plans]
    for date in reversed(range(len(prices))):
        next_value = [*(plan.choices.value for plan in plans[0][1:]), None]
        held = [covers_held(policy if date else base.policy, age) for age in range(AGES)]
        plans.insert(
            0,
            [
                step_back(model, policy, prices[date], age, held[age], next_value[age])
                for age in range(AGES)
            ],
        )

    masses, dates = [[_first_mass(model, base, age, plans[0][age]) for age in range(AGES)]], []
    for current, today in zip(prices, plans, strict=False):
        cohorts = [
            step_forward(model, current, age, today[age], masses[-1][age]) for age in range(AGES)
        ]
        masses.append([model.entrants, *(cohort.next_mass for cohort in cohorts[:-1])])
        dates.append(add_up(model, cohorts))

    inherited = base._carried
    accounts: list[markets.Accounts] = []
    futures = zip(
        [everyone.totals for everyone in [*dates[1:], end.date]],
        [*prices[1:], end.prices],
        strict=True,
    )
    for current, everyone, future in zip(prices, dates, futures, strict=True):
        first = not accounts and not base.policy.vouchers
        accounts.append(
            markets.draw_accounts(model, policy, current, everyone, inherited, future, first)
        )
        inherited = markets.carry(model, everyone.totals, accounts[-1].vouchers)
    return _Pass(prices, plans[:-1], masses[:-1], dates, accounts)


def _first_mass(model: Model, base: Equilibrium, age: int, plan: Plan) -> Array:
    mass = _part(model, base.distribution, age, plan.held) / model.population[age]
    if model.kinds[age][1] == 1:
        mass = mass.sum(axis=1)
    return mass.reshape(plan.choices.value.shape)


def transition(reform: Equilibrium, base: Equilibrium, *, dates: int = DATES) -> Transition:
    """Solve the path from ``base`` to ``reform``, with every market and budget cleared each date.

    Both must be equilibria of the same economy and grid. After ``dates`` periods, prices are the
    reform's; a warning says so if the economy has not arrived by then.
    """
    result = report(reform, base, find_path(reform, base, dates))
    return check_arrival(result, dates, "dates", MOST_TERMINAL_GAP)


def find_path(reform: Equilibrium, base: Equilibrium, dates: int) -> _Pass:
    """Search for the prices that clear every market at every date."""
    check_ends(reform, base, Equilibrium)
    _checks.count("dates", dates, AGES)
    _checks.fits_in_memory(f"dates={dates} on {base.grid}", 12 * dates * reform.distribution.size)
    compensation.check_states(reform, base)
    model = build(base.economy, base.grid, not reform.policy.vouchers)
    end = markets.respond(model, reform.policy, reform.prices)

    def trial(path: Array) -> tuple[_Pass, Array]:
        prices = [Prices(*at_date) for at_date in path.tolist()]
        markets.check_prices(model, Prices(*path.min(axis=0).tolist()))
        last_pass = back_and_forth(model, prices, reform, end, base)
        return last_pass, np.array([at_date.excess_demand for at_date in last_pass.accounts])

    # Capital starts at the base's level, and closes about a third of the distance each date.
    guess = np.tile(reform.prices, (dates, 1))
    for slow in map(Prices._fields.index, ("interest_rate", "bequest", "median_income")):
        guess[:, slow] += (base.prices[slow] - reform.prices[slow]) * 0.7 ** np.arange(dates)
    steps = equilibrium.steps(model)
    steps[Prices._fields.index("interest_rate")] *= INTEREST_STRIDE
    return search(trial, guess, steps, markets.MARKETS, tolerance=TOLERANCE, memory=20)


def _welfare(
    model: Model, base: Equilibrium, old: Array, last_pass: _Pass, log_scale: float
) -> tuple[Array, list[float]]:
    """Return φ × c by date and age, and each generation's own standard over the base's."""
    owed, own, exponent = np.zeros((len(last_pass.prices), AGES)), {}, power(model.economy)
    for (date, age), _ in np.ndenumerate(owed):
        plan = last_pass.plans[date][age]
        shape = *model.kinds[age], *plan.choices.value.shape[1:]
        new = standard(plan.choices.value, exponent).reshape(shape)
        mass = model.population[age] * last_pass.masses[date][age].reshape(shape)
        before = _part(model, old, age, plan.held)
        if date == 0:
            # Those who are alive at the reform know their offer.
            before, mass = (
                _part(model, array, age, plan.held) for array in (base.values, base.distribution)
            )
            under_reform, under_base = (
                np.broadcast_to(array, mass.shape) for array in (new, before)
            )
            own[-age] = mean_standard(under_reform, mass, exponent) / mean_standard(
                under_base, mass, exponent
            )
        elif age == 0:
            own[date] = mean_standard(new, mass, exponent) / entrants_standard(base)
        consumption = consumption_of(plan, last_pass.prices[date]).reshape(shape)
        owed[date, age] = compensation.compensation(before, new, consumption, mass, log_scale)
    return owed, [own[entry] for entry in range(1 - AGES, len(owed) - AGES + 1)]


def report(
    reform: Equilibrium, base: Equilibrium, last_pass: _Pass, log_scale: float = 1
) -> Transition:
    """Describe a path. Each state's log(1 + φ) is multiplied by ``log_scale``."""
    model = build(base.economy, base.grid, not reform.policy.vouchers)
    old = compensation.comparable_values(reform, base)
    path = pd.DataFrame(
        moments_of(model, *at_date)
        for at_date in zip(last_pass.prices, last_pass.dates, last_pass.accounts, strict=True)
    )
    owed, own = _welfare(model, base, old, last_pass, log_scale)
    path["compensation"] = 100 * owed.sum(axis=1) / path["output"]
    consumed = np.array([model.population * at_date.by_age[:, 0] for at_date in last_pass.dates])
    entries = pd.RangeIndex(1 - AGES, len(path) - AGES + 1, name="generation")
    # A generation's life is a diagonal of dates and ages.
    shares = [np.trace(owed, -entry) / np.trace(consumed, -entry) for entry in entries]
    generations = {"compensation": 100 * np.array(shares), "own_gain": 100 * (np.array(own) - 1)}
    accuracy = pd.DataFrame(map(markets.residuals, last_pass.accounts)).abs().max()
    accuracy["terminal_gap"] = abs(
        last_pass.accounts[-1].next_capital / reform.moments["capital"] - 1
    )
    accuracy["edge_mass"] = max(
        model.population @ [mass[..., -1].sum() for mass in masses] for masses in last_pass.masses
    )
    return Transition(
        reform=reform,
        base=base,
        path=path.rename_axis("date"),
        generations=pd.DataFrame(generations, entries),
        prices=pd.DataFrame(last_pass.prices).rename_axis("date"),
        moments=path.iloc[0].rename(None),
        accuracy=accuracy,
    )
