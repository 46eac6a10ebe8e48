"""The household's problem: one backward step, for steady states and transitions alike."""

from typing import NamedTuple

import numpy as np

from hemodels import ConvergenceError
from hemodels.jeske_kitao.states import BILLS, GENERATIONS, KINDS, Model, mix, moves, years_left
from hemodels.numerics import best_saving, lottery
from hemodels.numerics.arrays import Array
from hemodels.numerics.compiling import kernel
from hemodels.numerics.stationary import howard_steps
from hemodels.numerics.utility import near_log, scaled_value, utility

MAX_ITERATIONS = 500


class Choices(NamedTuple):
    """The best a′ and its value, by (kind, bill, insurance bought, insurance held, assets)."""

    saving: Array
    value_by_insurance: Array

    @property
    def value(self) -> Array:
        return np.maximum(self.value_by_insurance[:, :, 0], self.value_by_insurance[:, :, 1])


def step_back(model: Model, cash: Array, next_value: Array) -> Choices:
    """Choose a′ under each contract, given next year's expected value by (insurance, assets).

    Values count the utility of spending, tax included: the consumption tax only rescales them.
    """
    continuation = model.economy.discount * next_value
    sigma, curved = model.economy.risk_aversion, model.grid.curved
    return Choices(*best_saving(cash, model.assets, continuation, sigma, curved=curved))


@kernel
def _shares(
    value_by_insurance: Array, spent: Array, sigma: float, width: float, out: Array
) -> None:
    for row in range(len(out)):
        for i in range(out.shape[2]):
            spending = spent[row, 0, i]
            per_util = spending * spending if sigma == 2 else spending**sigma
            gain = (
                (value_by_insurance[row, 1, i] - value_by_insurance[row, 0, i]) * per_util / width
            )
            buys = 1.0 * (gain > 0) if abs(gain) > 35 else 1 / (1 + np.exp(-gain))
            out[row, 0, i], out[row, 1, i] = 1 - buys, buys


def insurance_shares(model: Model, cash: Array, choices: Choices) -> Array:
    """Return the share who take each contract: a steep logistic in the money value of insuring."""
    shares, flat = np.empty_like(cash), (-1, 2, 2 * model.assets.size)
    width = model.grid.choice_smoothing / model.economy.dollars
    value_by_insurance, spent = (
        choices.value_by_insurance.reshape(flat),
        (cash - choices.saving).reshape(flat),
    )
    _shares(value_by_insurance, spent, model.economy.risk_aversion, width, shares.reshape(flat))
    return shares


def _settle_generation(
    model: Model, kinds: slice, cash: Array, values: Array, tolerance: float
) -> Choices:
    """Iterate on one generation, whose elders are solved. ``values`` is updated in place."""
    older = slice(kinds.stop, KINDS)
    stay, value = moves(model, kinds, kinds), values[kinds]
    on_aging = mix(moves(model, kinds, older), values[older]) if kinds.stop < KINDS else 0
    rows = 2 * np.arange(len(stay)).reshape(-1, BILLS, 1, 1)
    discounted = model.economy.discount * stay
    for _ in range(MAX_ITERATIONS):
        choices = step_back(model, cash[kinds], mix(stay, value) + on_aging)
        change = choices.value - value
        # In years of consumption, so that the test means the same at any risk aversion.
        spent = (cash[kinds] - choices.saving)[:, :, 0]
        residual = float(np.abs(change * spent**model.economy.risk_aversion).max())
        value += change
        if residual < tolerance:
            return choices
        # Howard's improvement: while choices stand, a change in value echoes on at little cost.
        buys = choices.value_by_insurance[:, :, 1] > choices.value_by_insurance[:, :, 0]
        saving = np.where(buys, choices.saving[:, :, 1], choices.saving[:, :, 0])
        landing = lottery(model.assets, saving, row=rows + buys, rows=2 * len(stay))
        howard_steps(value, change, landing, discounted)
    raise ConvergenceError("the household's value", residual)


def solve_households(model: Model, cash: Array, guess: Array | None, tolerance: float) -> Choices:
    """Find stationary choices, from the oldest generation to the youngest."""
    if guess is None:
        guess = 10 * utility(0.3 + 0.1 * cash[:, :, 0], model.economy.risk_aversion)
    values = guess.copy()
    by_generation = [
        _settle_generation(model, kinds, cash, values, tolerance) for kinds in GENERATIONS[::-1]
    ]
    return Choices(*(np.concatenate(parts) for parts in zip(*by_generation[::-1], strict=True)))


def _rescaled(model: Model, value: Array, factor: float) -> Array:
    weight = years_left(model) if near_log(model.economy.risk_aversion) else 0.0
    return scaled_value(value, factor, model.economy.risk_aversion, weight)


def in_consumption(model: Model, value: Array) -> Array:
    """Turn the utility of spending into that of consumption."""
    return _rescaled(model, value, 1 / (1 + model.economy.consumption_tax))


def in_spending(model: Model, value: Array) -> Array:
    """Turn the utility of consumption back into that of spending."""
    return _rescaled(model, value, 1 + model.economy.consumption_tax)
