"""The search for the prices that clear the markets."""

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hemodels import ConvergenceError
from hemodels.core.search import search
from hemodels.jang.economy import (
    COARSE,
    GROUP_OF_PERIOD,
    HEALTH_POOLS,
    WORKING_PERIODS,
    Economy,
    Prices,
)
from hemodels.jang.markets import MARKETS, Response, economy_wide, respond, with_purchases
from hemodels.jang.policy import Policy
from hemodels.jang.primitives import rated_ages
from hemodels.jang.states import Model, build
from hemodels.numerics.arrays import Array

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

# Individual pools are small, so each is judged by its relative excess demand, times this weight.
POOL_WEIGHT = 0.003
# A pool with far fewer buyers than this has unraveled, and its premium is left where it is.
TRACE = 1e-4
# An age group whose healthiest pool is guessed above this multiple of GUESS's premium starts from
# GUESS. And no pool starts above these multiples of the healthiest one's premium.
HIGHEST_OPENING, OPENING_PREMIUMS = 1.25, (5.0, 1.4, 1.0)
# How far each price, or the log of an individual premium, moves for a unit of its excess demand.
SINGLE_STEPS, POOL_STEP = (-0.13, 1.2, 1.0, 0.65, 1.9, 5.5, 1.0, 1.0), 1.2 / POOL_WEIGHT
# The search's vector has the single prices, and then the logs of the individual premiums.
SINGLE, POOLS = slice(len(MARKETS)), slice(len(MARKETS), None)
CARE_PRICE, TAX, BEQUEST = map(Prices._fields.index, ("care_price", "proportional_tax", "bequest"))


class Held(NamedTuple):
    """What a diagnosis holds fixed in levels.

    A fixed wage deduction loses goods. So does a fixed bequest, unless ``estate_tax`` gives the
    government what is left of the estates.
    """

    purchases: float | None = None
    wage_deduction: float | None = None
    bequest: float | None = None
    estate_tax: bool = False

    @property
    def prices(self) -> dict[str, float]:
        fixed = {"wage_deduction": self.wage_deduction, "bequest": self.bequest}
        return {name: value for name, value in fixed.items() if value is not None}


NOTHING_HELD = Held()


def _output(response: Response) -> float:
    return float(economy_wide(response.model, response.prices, response.totals)["output"])


def _one_pass(model: Model, policy: Policy, prices: Prices, held: Held) -> tuple[Response, Array]:
    """Return households' response, and the excess demands as the search weighs them."""
    response = respond(model, policy, prices)
    output = _output(response)
    if held.purchases is not None:
        response = with_purchases(response, held.purchases / output)
    excess = response.excess_demand.copy()
    relative = excess[POOLS] * output / ((response.buyers + TRACE) * prices.individual_premiums)
    excess[POOLS] = POOL_WEIGHT * np.tanh(relative)
    excess[TAX] -= held.estate_tax * excess[BEQUEST]
    excess[[Prices._fields.index(name) for name in held.prices]] = 0
    return response, excess


def find_prices(
    model: Model,
    policy: Policy,
    guess: Prices,
    *,
    normalize: bool = False,
    held: Held = NOTHING_HELD,
    secants: list[Array] | None = None,
    rough: bool = False,
) -> Response:
    """Return households' response at the prices that clear every market.

    To ``normalize`` is also to set z and Λ, so that output and the price of care are one. Λ then
    takes that price's place in the vector, and z comes last.
    """
    ages = np.repeat(rated_ages(model.economy), HEALTH_POOLS)
    pools = [f"the individual market at {each}" for each in ages]

    def trial(vector: Array) -> tuple[Response, Array]:
        premiums = np.exp(vector[POOLS][: len(pools)])
        prices = Prices._make([*vector[SINGLE].tolist(), tuple(premiums.tolist())])
        if not normalize:
            return _one_pass(model, policy, prices, held)
        levels = {"productivity": vector[-1], "hospital_markup": vector[CARE_PRICE]}
        current = model._replace(economy=replace(model.economy, **levels))
        response, excess = _one_pass(current, policy, prices._replace(care_price=1.0), held)
        return response, np.append(excess, 1 - _output(response))

    singles = list((guess._asdict() | held.prices).values())[SINGLE]
    start = np.append(singles, np.log(guess.individual_premiums))
    step, names = np.append(SINGLE_STEPS, [POOL_STEP] * len(pools)), [*MARKETS.values(), *pools]
    if normalize:
        start[CARE_PRICE] = model.economy.hospital_markup
        start = np.append(start, model.economy.productivity)
        step, names = np.append(step, 0.4), [*names, "the level of output"]
    tolerance = ROUGH_TOLERANCE if rough else TOLERANCE
    return search(
        trial, start, step, names, tolerance=tolerance, memory=12, secants=secants, rough=rough
    )


def _usual_premiums(economy: Economy) -> Array:
    """Return the premiums of ``GUESS``, by this economy's rated ages and by health."""
    by_group = np.reshape(GUESS.individual_premiums, (-1, HEALTH_POOLS))
    if economy.age_rating == "single_age":
        return by_group[list(GROUP_OF_PERIOD[1:WORKING_PERIODS])]
    return by_group


def for_pools_of(economy: Economy, guess: Prices) -> Prices:
    """Return a guess with the usual premiums, if its own are for other pools than the economy's."""
    usual = _usual_premiums(economy).ravel()
    counts = {len(GUESS.individual_premiums), HEALTH_POOLS * (WORKING_PERIODS - 1)}
    if np.size(guess.individual_premiums) in counts - {usual.size}:
        return guess._replace(individual_premiums=tuple(usual.tolist()))
    return guess


def _with_cheap_pools(economy: Economy, guess: Prices) -> Prices:
    usual = _usual_premiums(economy)
    given = np.reshape(guess.individual_premiums, usual.shape)
    given = np.where(given[:, -1:] > HIGHEST_OPENING * usual[:, -1:], usual, given)
    premiums = np.minimum(given, np.outer(given[:, -1], OPENING_PREMIUMS)).ravel()
    return guess._replace(individual_premiums=tuple(premiums.tolist()))


def find_equilibrium(
    model: Model, policy: Policy, guess: Prices, held: Held = NOTHING_HELD
) -> Response:
    """Clear the markets, with a search that favors the equilibrium with the lowest premiums.

    A pool with a high premium and no buyers breaks even trivially, although an insurer might
    profit by undercutting it. So every pool starts cheap, and is left to unravel if it must.
    """
    start = _with_cheap_pools(model.economy, guess)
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


def improve_guess(model: Model, policy: Policy, guess: Prices) -> Response:
    """Clear the markets. A guess that is as good as a rough search would make it is kept whole."""
    # If this fails, as when some cannot consume at the guess, the usual search may still succeed.
    with suppress(ValueError, ConvergenceError):
        response, excess = _one_pass(model, policy, guess, NOTHING_HELD)
        if (worst := np.abs(excess).max()) < TOLERANCE:
            return response
        del response  # A pass holds every plan, which is most of a solve's memory.
        if worst < ROUGH_TOLERANCE:
            return find_prices(model, policy, guess)
    return find_equilibrium(model, policy, guess)
