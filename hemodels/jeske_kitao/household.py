"""The household's problem: one backward step, for steady states and transitions alike."""

from typing import NamedTuple

import numpy as np

from hemodels import ConvergenceError
from hemodels.jeske_kitao.states import BILLS, GENERATIONS, KINDS, Model, mix, moves
from hemodels.numerics import best_saving, lottery
from hemodels.numerics.arrays import Array
from hemodels.numerics.compiling import kernel
from hemodels.numerics.stationary import howard_steps
from hemodels.numerics.utility import utility

MAX_ITERATIONS = 500


class Choices(NamedTuple):
    """Saving and its value under each cover, by (kind, bill, new cover, old cover, assets)."""

    saving: Array
    worth: Array

    @property
    def value(self) -> Array:
        return np.maximum(self.worth[:, :, 0], self.worth[:, :, 1])


def step_back(model: Model, cash: Array, next_value: Array) -> Choices:
    """Choose saving under each cover, given next year's expected value by (cover, assets).

    Values count the utility of spending, tax included: the consumption tax only rescales them.
    """
    continuation = model.economy.discount * next_value
    return Choices(*best_saving(cash, model.assets, continuation, model.economy.risk_aversion))


@kernel
def _shares(worth: Array, spent: Array, sigma: float, width: float, out: Array) -> None:
    for row in range(len(out)):
        for i in range(out.shape[2]):
            spending = spent[row, 0, i]
            per_util = spending * spending if sigma == 2 else spending**sigma
            gain = (worth[row, 1, i] - worth[row, 0, i]) * per_util / width
            buys = 1.0 * (gain > 0) if abs(gain) > 35 else 1 / (1 + np.exp(-gain))
            out[row, 0, i], out[row, 1, i] = 1 - buys, buys


def cover_shares(model: Model, cash: Array, choices: Choices) -> Array:
    """Return the share who take each cover: a steep logistic in the money value of insuring."""
    shares, flat = np.empty_like(cash), (-1, 2, 2 * model.assets.size)
    width = model.grid.choice_smoothing / model.economy.dollars
    worth, spent = choices.worth.reshape(flat), (cash - choices.saving).reshape(flat)
    _shares(worth, spent, model.economy.risk_aversion, width, shares.reshape(flat))
    return shares


def _settle_generation(
    model: Model, kinds: slice, cash: Array, values: Array, tolerance: float
) -> Choices:
    """Iterate on one generation, whose elders are solved. ``values`` is updated in place."""
    older = slice(kinds.stop, KINDS)
    stay, value = moves(model, kinds, kinds), values[kinds]
    on_ageing = mix(moves(model, kinds, older), values[older]) if kinds.stop < KINDS else 0
    rows = 2 * np.arange(len(stay)).reshape(-1, BILLS, 1, 1)
    discounted = model.economy.discount * stay
    for _ in range(MAX_ITERATIONS):
        choices = step_back(model, cash[kinds], mix(stay, value) + on_ageing)
        change = choices.value - value
        # In years of consumption, so that the test means the same at any risk aversion.
        spent = (cash[kinds] - choices.saving)[:, :, 0]
        residual = float(np.abs(change * spent**model.economy.risk_aversion).max())
        value += change
        if residual < tolerance:
            return choices
        # Howard's improvement: while choices stand, a change in value echoes on at little cost.
        buys = choices.worth[:, :, 1] > choices.worth[:, :, 0]
        saving = np.where(buys, choices.saving[:, :, 1], choices.saving[:, :, 0])
        landing = lottery(model.assets, saving, row=rows + buys, rows=2 * len(stay))
        howard_steps(value, change, landing, discounted)
    raise ConvergenceError("the household's value", residual)


def solve_households(model: Model, cash: Array, guess: Array | None, tolerance: float) -> Choices:
    """Find stationary choices, from the oldest generation to the youngest."""
    if guess is None:
        guess = 10 * utility(0.3 + 0.1 * cash[:, :, 0], model.economy.risk_aversion)
    values = guess.copy()
    found = [_settle_generation(model, each, cash, values, tolerance) for each in GENERATIONS[::-1]]
    return Choices(*(np.concatenate(parts) for parts in zip(*found[::-1], strict=True)))
