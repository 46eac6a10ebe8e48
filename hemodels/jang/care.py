"""How a household splits what it does not consume, its *outlay*, between bonds and care.

A *plan* is a pair (record, new cover). Outlay and bonds share one grid.
"""

import numpy as np

from hemodels.numerics.arrays import Array
from hemodels.numerics.compiling import kernel
from hemodels.numerics.tabulated import IMPOSSIBLE


@kernel
def choose_care(
    later: Array,
    bonds: Array,
    care: Array,
    below: Array,
    weight: Array,
    own_price: Array,
    best: Array,
    pick: Array,
) -> None:
    """Maximise next period's value, ``later`` by (capital, bonds, plan), over the menu of care.

    Fill ``best`` and ``pick``, by (health, cover, outlay, plan). No utility is evaluated.
    """
    plans, points = later.shape[2], bonds.size
    blend = np.empty((points, plans))
    best[:], pick[:] = IMPOSSIBLE, 0
    for health in range(len(care)):
        for choice in range(care.shape[1]):
            low, share = below[health, choice], weight[health, choice]
            for j in range(points):
                for plan in range(plans):
                    blend[j, plan] = (1 - share) * later[low, j, plan] + share * later[
                        low + 1, j, plan
                    ]
            for cover in range(own_price.size):
                j = points - 2
                for outlay in range(points - 1, -1, -1):
                    left = bonds[outlay] - own_price[cover] * care[health, choice]
                    if left < bonds[0]:
                        break
                    while left < bonds[j]:
                        j -= 1
                    up = (left - bonds[j]) / (bonds[j + 1] - bonds[j])
                    for plan in range(plans):
                        value = (1 - up) * blend[j, plan] + up * blend[j + 1, plan]
                        better = value > best[health, cover, outlay, plan]
                        best[health, cover, outlay, plan] = max(
                            value, best[health, cover, outlay, plan]
                        )
                        if better:
                            pick[health, cover, outlay, plan] = choice


@kernel
def buy_care(
    mass: Array,
    bonds: Array,
    care: Array,
    below: Array,
    weight: Array,
    own_price: Array,
    pick: Array,
    survival: Array,
    destination: Array,
    alive: Array,
) -> float:
    """Carry out those choices, and return the bonds of those who then die.

    ``mass`` is by (record, health, cover, option, outlay), and ``destination`` shares each option
    among holdings, by health. Add the survivors to ``alive``, by (record, holding, capital, bonds).
    """
    covers, estates = pick.shape[3] // len(mass), 0.0
    for record, health, cover, option in np.ndindex(mass.shape[:4]):
        plan, j = record * covers + min(option, covers - 1), 0
        for outlay in range(bonds.size):
            people = mass[record, health, cover, option, outlay]
            if people == 0:
                continue
            choice = pick[health, cover, outlay, plan]
            left = bonds[outlay] - own_price[cover] * care[health, choice]
            while j > 0 and left < bonds[j]:
                j -= 1
            while j < bonds.size - 2 and left >= bonds[j + 1]:
                j += 1
            up = (left - bonds[j]) / (bonds[j + 1] - bonds[j])
            low, share = below[health, choice], weight[health, choice]
            estates += people * (1 - survival[health]) * left
            for holding in range(alive.shape[1]):
                part = people * survival[health] * destination[health, option, holding]
                if part > 0:
                    alive[record, holding, low, j] += part * (1 - share) * (1 - up)
                    alive[record, holding, low, j + 1] += part * (1 - share) * up
                    alive[record, holding, low + 1, j] += part * share * (1 - up)
                    alive[record, holding, low + 1, j + 1] += part * share * up
    return estates
