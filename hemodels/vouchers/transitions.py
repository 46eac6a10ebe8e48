"""The perfect-foresight path from one steady state to another, after an unannounced reform."""

import warnings
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from hemodels import _checks
from hemodels._results import Summary
from hemodels.health_capital import reports
from hemodels.health_capital.stage import standard
from hemodels.numerics.arrays import Array
from hemodels.numerics.search import search
from hemodels.vouchers import accounts, clearing, measures
from hemodels.vouchers.distribution import Date, add_up, step_forward
from hemodels.vouchers.economy import AGES, Prices
from hemodels.vouchers.equilibrium import entrants_standard
from hemodels.vouchers.household import Plan, covers_held, power, step_back
from hemodels.vouchers.results import Equilibrium, consumption_of, moments_of
from hemodels.vouchers.states import Model, build

DATES = 28
TOLERANCE = 5e-5
# Saving answers one date's interest rate less than a lasting one, so a path takes longer steps.
INTEREST_STRIDE = 3
MOST_TERMINAL_GAP = 1e-3


@dataclass(frozen=True, eq=False, repr=False)
class Transition(Summary):
    """A path between steady states. The reform is announced, and takes effect, at date 0.

    Workers are insured at date 0 only if they bought cover before, and every contract takes the
    reform's terms at once, Medicare's included. So the tax of date 0 pays the retired's claims, as
    well as the next date's vouchers.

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
        The worst gap in each market over all dates; ``terminal_gap``, how far the last date's
        saving is from the new steady state's capital, relatively; and ``edge_mass``.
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
    books: list[accounts.Accounts]


def _part(model: Model, whole: Array, age: int, held: list[int]) -> Array:
    """Cut one age out of a result's array, keeping its axis of offers while people work."""
    thirds = model.kinds[age][0]
    return whole[age, :thirds, : None if thirds > 1 else 1][..., held, :, :]


def back_and_forth(
    model: Model, prices: list[Prices], reform: Equilibrium, end: clearing.Period, base: Equilibrium
) -> _Pass:
    """Step values back from the new steady state, then people forward from the old."""
    policy, plans = reform.policy, [end.plans]
    for date in reversed(range(len(prices))):
        later = [*(plan.choices.value for plan in plans[0][1:]), None]
        held = [covers_held(policy if date else base.policy, age) for age in range(AGES)]
        plans.insert(
            0,
            [
                step_back(model, policy, prices[date], age, held[age], later[age])
                for age in range(AGES)
            ],
        )

    masses, dates = [[_first_mass(model, base, age, plans[0][age]) for age in range(AGES)]], []
    for now, today in zip(prices, plans, strict=False):
        cohorts = [
            step_forward(model, now, age, today[age], masses[-1][age]) for age in range(AGES)
        ]
        masses.append([model.entrants, *(cohort.next_mass for cohort in cohorts[:-1])])
        dates.append(add_up(model, cohorts))

    inherited, books = base._carried, []
    futures = zip(
        [each.totals for each in [*dates[1:], end.date]], [*prices[1:], end.prices], strict=True
    )
    for now, everyone, future in zip(prices, dates, futures, strict=True):
        books.append(accounts.settle(model, policy, now, everyone, inherited, future))
        inherited = accounts.carry(model, everyone.totals, books[-1].vouchers)
    return _Pass(prices, plans[:-1], masses[:-1], dates, books)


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
    for name, each in (("reform", reform), ("base", base)):
        if _checks.instance(name, each, Equilibrium).accuracy["max_residual"] > 1e-3:
            raise ValueError(f"{name} must be an equilibrium, not a solution at given prices")
    if (reform.economy, reform.grid) != (base.economy, base.grid):
        raise ValueError("reform and base must share their economy and grid")
    _checks.count("dates", dates, AGES)
    _checks.fits_in_memory(f"dates={dates} on {base.grid}", 12 * dates * reform.distribution.size)
    old = measures.comparable_values(reform, base)
    model = build(base.economy, base.grid, not reform.policy.vouchers)
    end = clearing.respond(model, reform.policy, reform.prices)

    def trial(path: Array) -> tuple[_Pass, Array]:
        prices = [Prices(*each) for each in path.tolist()]
        clearing.check(model, Prices(*path.min(axis=0).tolist()))
        found = back_and_forth(model, prices, reform, end, base)
        return found, np.array([each.gaps for each in found.books])

    # Capital starts at the base's level, and closes about a third of the gap each date.
    guess = np.tile(reform.prices, (dates, 1))
    for slow in map(Prices._fields.index, ("interest_rate", "bequest", "median_income")):
        guess[:, slow] += (base.prices[slow] - reform.prices[slow]) * 0.7 ** np.arange(dates)
    steps = clearing.steps(model)
    steps[Prices._fields.index("interest_rate")] *= INTEREST_STRIDE
    found = search(trial, guess, steps, accounts.MARKETS, tolerance=TOLERANCE, memory=20)
    result = _report(model, reform, base, old, found)
    if (gap := result.accuracy["terminal_gap"]) > MOST_TERMINAL_GAP:
        message = f"capital is {gap:.2%} from its steady state after {dates} dates: raise dates"
        warnings.warn(message, RuntimeWarning, stacklevel=2)
    return result


def _welfare(
    model: Model, base: Equilibrium, old: Array, found: _Pass
) -> tuple[Array, list[float]]:
    """Return φ × c by date and age, and each generation's own standard over the base's."""
    owed, own, exponent = np.zeros((len(found.prices), AGES)), {}, power(model.economy)
    for (date, age), _ in np.ndenumerate(owed):
        plan = found.plans[date][age]
        shape = *model.kinds[age], *plan.choices.value.shape[1:]
        new = standard(plan.choices.value, exponent).reshape(shape)
        mass = model.population[age] * found.masses[date][age].reshape(shape)
        before = _part(model, old, age, plan.held)
        if date == 0:
            # Those who are alive at the reform know their offer.
            before, mass = (
                _part(model, each, age, plan.held) for each in (base.values, base.distribution)
            )
            now, then = (np.broadcast_to(each, mass.shape) for each in (new, before))
            own[-age] = reports.mean_standard(now, mass, exponent) / reports.mean_standard(
                then, mass, exponent
            )
        elif age == 0:
            own[date] = reports.mean_standard(new, mass, exponent) / entrants_standard(base)
        consumption = consumption_of(plan, found.prices[date]).reshape(shape)
        owed[date, age] = measures.compensation(before, new, consumption, mass)
    return owed, [own[entry] for entry in range(1 - AGES, len(owed) - AGES + 1)]


def _report(
    model: Model, reform: Equilibrium, base: Equilibrium, old: Array, found: _Pass
) -> Transition:
    path = pd.DataFrame(
        moments_of(model, *each)
        for each in zip(found.prices, found.dates, found.books, strict=True)
    )
    owed, own = _welfare(model, base, old, found)
    path["compensation"] = 100 * owed.sum(axis=1) / path["output"]
    consumed = np.array([model.population * each.by_age[:, 0] for each in found.dates])
    entries = pd.RangeIndex(1 - AGES, len(path) - AGES + 1, name="generation")
    # A generation's life is a diagonal of dates and ages.
    shares = [np.trace(owed, -entry) / np.trace(consumed, -entry) for entry in entries]
    generations = {"compensation": 100 * np.array(shares), "own_gain": 100 * (np.array(own) - 1)}
    accuracy = pd.DataFrame(map(accounts.residuals, found.books)).abs().max()
    accuracy["terminal_gap"] = abs(found.books[-1].next_capital / reform.moments["capital"] - 1)
    accuracy["edge_mass"] = max(
        model.population @ [mass[..., -1].sum() for mass in masses] for masses in found.masses
    )
    return Transition(
        reform=reform,
        base=base,
        path=path.rename_axis("date"),
        generations=pd.DataFrame(generations, entries),
        prices=pd.DataFrame(found.prices).rename_axis("date"),
        moments=path.iloc[0].rename(None),
        accuracy=accuracy,
    )
