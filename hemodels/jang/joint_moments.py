"""The statistics that need joint distributions, taken once from the solved economy.

A forward step is linear in mass. So a joint moment with the emergency, or with this period's
health, comes from stepping again with the odds of the shocks reweighted.
"""

from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from hemodels.jang import primitives
from hemodels.jang.distribution import Flows, entrants, grow_older, step_forward
from hemodels.jang.economy import AGES, GROUP_OF_PERIOD, WORKING_PERIODS, Economy
from hemodels.jang.markets import Response
from hemodels.jang.states import COVER_OF_HOLDING, GOOD, HOLDINGS
from hemodels.numerics import lottery
from hemodels.numerics.arrays import Array
from hemodels.numerics.threads import each_in_threads

SPENDING_EDGES = np.append(0, np.geomspace(1e-3, 20, 60))
# Utility is also summed with all consumption scaled by these, for an entrant's CEV.
SCALES = (1.0, 0.95, 1.05)
POWERS = (
    "consumption",
    "consumption squared",
    "log consumption",
    "log consumption squared",
    "utility",
    "utility of less",
    "utility of more",
    "consumption × care",
    "care",
)


class Survey(NamedTuple):
    """Sums by age, per head of the population; masses by age; and the mass in bins of spending."""

    sums: pd.DataFrame
    mass: list[Array]
    spending: Array


def _powers(economy: Economy, consumption: Array, health: Array, care: Array) -> Array:
    logs = np.log(consumption)
    utility = [primitives.felicity(economy, scale * consumption, health) for scale in SCALES]
    return np.stack(
        [consumption, consumption**2, logs, logs**2, *utility, consumption * care, care]
    )


def _survey_wage(
    response: Response, period: int, wage: int, mass: Array
) -> tuple[dict[str, float], Array, Array, Array]:
    model, age, price = response.model, response.ages[period], response.prices.care_price
    age_group, choices = model.groups[GROUP_OF_PERIOD[period]], age.choices[wage]
    bonds = choices.bonds
    menu, healths = price * age_group.care[wage], np.arange(model.health.size)

    def step(weights: Array) -> Flows:
        reweighted = age_group._replace(odds=age_group.odds * weights)
        return step_forward(model, reweighted, age.budget.own_care, choices, wage, mass)

    events = [step(only[:, None]) for only in np.eye(3)]
    # Repayers, by (event, health, insurance, plan, cash), and defaulters, as their choices are.
    covers, contracts = len(age.budget.own_care), len(choices.next_assets)
    holds = np.eye(covers)[COVER_OF_HOLDING[: mass.shape[1]]]
    takes = np.eye(contracts)[np.minimum(range(4), contracts - 1)]
    by_cash = np.stack(
        [
            takes.T @ np.moveaxis(np.tensordot(holds.T, flows.by_cash, (1, 2)), 0, 2)
            for flows in events
        ]
    )
    repayers = np.moveaxis(by_cash, 1, 3).reshape(3, *choices.outlay.shape)
    defaulters = np.stack([flows.default_choices for flows in events])

    used = repayers.sum(axis=0) > 0
    health, cover, plan, cash = np.nonzero(used)
    consumed = np.maximum(model.cash[cash] - choices.outlay[used], model.consumption[0])
    picked = (
        menu[healths[:, None, None, None], choices.care_choice]
        .swapaxes(2, 3)
        .reshape(-1, bonds.size)
    )
    row = np.ravel_multi_index((health, cover, plan), used.shape[:3])
    care_spending = (
        lottery(bonds, choices.outlay[used], row=row, rows=len(picked)).expect(picked)
        if row.size
        else consumed
    )
    by_health = healths.reshape(-1, 1, 1, 1, 1)
    amounts = [
        (repayers[:, used], consumed, model.health[health], care_spending),
        (
            defaulters,
            choices.default.consumption,
            model.health[by_health],
            menu[by_health, choices.default.care_choice],
        ),
    ]
    by_event: Any = sum(
        people.reshape(3, -1) @ _powers(model.economy, c, h, m).reshape(len(POWERS), -1).T
        for people, c, h, m in amounts
    )
    bills = price * np.array([0, *model.economy.emergency_bill])
    care = np.stack([flows.care.sum(axis=0) for flows in events])
    spending = menu + bills[:, None, None]
    sums = dict(zip(POWERS, by_event.sum(axis=0), strict=True))
    sums["consumption × spending"] = sums.pop("consumption × care") + bills @ by_event[:, 0]
    sums["spending squared"] = np.sum(care * spending**2)
    histogram = np.histogram(spending, np.append(SPENDING_EDGES, np.inf), weights=care)[0]

    # Those with a good credit history, for the paper's Figure 7.
    good_care = np.sum(repayers.sum(axis=0)[used] * care_spending * (plan < contracts))
    good_care += np.sum(defaulters[:, GOOD] * amounts[1][3][GOOD])
    good = np.einsum("c,ceh->eh", mass[GOOD].sum(axis=(0, 2)), age_group.odds)
    sums["good spending"] = good_care + bills @ good.sum(axis=1)
    for name, power in (("", 0), (" log health", 1), (" log health squared", 2)):
        sums[f"good{name}"] = good.sum(axis=0) @ np.log(model.health) ** power
    sums["good health"] = good.sum(axis=0) @ model.health

    next_mass = np.sum([flows.next_mass for flows in events], axis=0)
    carried = (
        step(-np.log(model.health)).next_mass if period < WORKING_PERIODS - 1 else 0 * next_mass
    )
    return sums, histogram, next_mass, carried


def lifetime_utilities(economy: Economy, survey: Survey) -> Array:
    """Return the utility that a cohort goes on to get, with consumption at each of SCALES."""
    weights = (economy.discount * (1 + economy.population_growth)) ** np.arange(len(AGES))
    return weights @ survey.sums.filter(like="utility").to_numpy() / survey.sums["population"][0]


def take_survey(response: Response) -> Survey:
    model, rows, masses, spending = response.model, [], [], 0.0
    mass = entrants(model) * response.totals["population"][0]
    log_wages, elasticity = np.log(model.wages), model.economy.health_elasticity
    lagged = np.zeros_like(mass)
    for period in range(len(AGES)):
        age_group = model.groups[GROUP_OF_PERIOD[period]]
        sums, histograms, alive, carried = zip(
            *each_in_threads(partial(_survey_wage, response, period), range(len(mass)), mass),
            strict=True,
        )
        row = {name: sum(by_wage[name] for by_wage in sums) for name in sums[0]}
        odds, people = age_group.odds.sum(axis=1), mass.sum(axis=(1, 2, 4))
        by_health = people @ odds
        # The part of log earnings that is not age, and its product with its own last value.
        residual = log_wages[:, None] + elasticity * np.log(model.health)
        row |= {
            "residual": np.sum(by_health * residual),
            "residual squared": np.sum(by_health * residual**2),
        }
        row |= {
            "lagged residual": lagged.sum(),
            "residual × lag": np.sum(lagged.sum(axis=(1, 2, 4)) @ odds * residual),
        }
        row |= {
            "health": by_health.sum(axis=0) @ model.health,
            "shock": people.sum(axis=0) @ age_group.mean_shock,
        }
        row |= {
            f"log health {n}": by_health.sum(axis=0) @ np.log(model.health) ** n for n in (1, 2)
        }
        row |= {
            "dispersion": people.sum(axis=0)
            @ primitives.dispersion(model.economy, GROUP_OF_PERIOD[period], model.capital)
        }
        if period < WORKING_PERIODS:
            row |= dict(zip(HOLDINGS, mass.sum(axis=(0, 1, 3, 4)), strict=True))
        rows.append(row)
        masses.append(mass)
        spending = spending + sum(histograms)
        lagged = grow_older(
            model,
            period,
            log_wages.reshape(-1, 1, 1, 1, 1) * np.stack(alive) - elasticity * np.stack(carried),
        )
        mass = grow_older(model, period, np.stack(alive))
    return Survey(
        pd.concat([response.totals, pd.DataFrame(rows).fillna(0)], axis=1),
        masses,
        np.asarray(spending),
    )
