"""The price of a loan (equations 21 to 23), and the debt that it takes to raise a sum."""

import numpy as np

from hemodels.jang.states import Model
from hemodels.numerics.arrays import Array
from hemodels.numerics.compiling import kernel


@kernel
def _least_debt(assets: Array, zero: int, repayment: Array, debt: Array) -> None:
    for row in range(len(debt)):
        j = zero
        for target in range(zero - 1, -1, -1):
            while j >= 0 and repayment[row, j] * assets[j] > assets[target]:
                j -= 1
            if j < 0:
                # No promise raises this much: it is beyond the risky borrowing limit.
                debt[row, : target + 1] = -np.inf
                break
            more, less = repayment[row, j] * assets[j], repayment[row, j + 1] * assets[j + 1]
            weight = (assets[target] - less) / (more - less)
            debt[row, target] = assets[j + 1] + weight * (assets[j] - assets[j + 1])


def promises(model: Model, repayment: Array) -> Array:
    """Return the a′ whose expected repayment is each point of the asset grid; −∞ if there is none.

    Lenders break even, so q·a′ is that point over 1 + r. Since q·a′ is not monotone in a′, we take
    the least debt that will do. ``repayment`` is 1 − d, with a′ on its last axis.
    """
    face = np.broadcast_to(model.assets, repayment.shape).copy()
    flat = (-1, model.assets.size)
    _least_debt(model.assets, model.zero, repayment.reshape(flat), face.reshape(flat))
    return face
