"""How a household splits its *outlay*, which is all that it does not consume, into bonds and care.

For each outlay, the problem is to maximize next period's value at the health capital that care
reaches (equation 7) and the bonds that are left. Every amount on the menu of care is tried, so
there is no shortcut. Outlay and bonds share one grid.
"""

import numpy as np

from hemodels.jang.budget import Budget
from hemodels.jang.states import AgeGroup, Model
from hemodels.numerics.arrays import Array
from hemodels.numerics.compiling import kernel
from hemodels.numerics.tabulated import IMPOSSIBLE


@kernel
def _search_menu(
    next_value: Array,
    bonds: Array,
    care: Array,
    below: Array,
    weight: Array,
    own_price: Array,
    best: Array,
    care_choice: Array,
) -> None:
    """Maximize ``next_value``, by (capital, bonds, plan), over the menu of care.

    Fill ``best`` and ``care_choice``, by (health, insurance held, outlay, plan). A choice of care
    reaches the capital ``weight`` of the way from point ``below`` to the next.
    """
    plans, points = next_value.shape[2], bonds.size
    at_capital = np.empty((points, plans))
    best[:], care_choice[:] = IMPOSSIBLE, 0
    for health in range(len(care)):
        for choice in range(care.shape[1]):
            low, share = below[health, choice], weight[health, choice]
            for j in range(points):
                for plan in range(plans):
                    at_capital[j, plan] = (1 - share) * next_value[
                        low, j, plan
                    ] + share * next_value[low + 1, j, plan]
            for held in range(own_price.size):
                j = points - 2
                for outlay in range(points - 1, -1, -1):
                    left = bonds[outlay] - own_price[held] * care[health, choice]
                    if left < bonds[0]:
                        break
                    while left < bonds[j]:
                        j -= 1
                    upper = (left - bonds[j]) / (bonds[j + 1] - bonds[j])
                    for plan in range(plans):
                        value = (1 - upper) * at_capital[j, plan] + upper * at_capital[j + 1, plan]
                        better = value > best[health, held, outlay, plan]
                        best[health, held, outlay, plan] = max(
                            value, best[health, held, outlay, plan]
                        )
                        if better:
                            care_choice[health, held, outlay, plan] = choice


def best_care(
    model: Model, age_group: AgeGroup, bonds: Array, budget: Budget, wage: int, value: Array
) -> tuple[Array, Array]:
    """Return each outlay's discounted value, by (health, held, plan, outlay), and its care."""
    by_plan = np.ascontiguousarray(np.moveaxis(value.reshape(-1, *value.shape[2:]), 0, -1))
    best = np.empty((model.health.size, len(budget.own_care), *by_plan.shape[1:]))
    care_choice = np.empty(best.shape, dtype=np.int16)
    menu = age_group.care[wage], age_group.capital_below[wage], age_group.capital_weight[wage]
    _search_menu(by_plan, bonds, *menu, budget.own_care, best, care_choice)
    discount = model.economy.discount * age_group.survival[:, None, None, None]
    # A value interpolated with any weight on an impossible one is impossible too.
    discounted = np.where(best > IMPOSSIBLE / 1e20, discount * best, IMPOSSIBLE)
    return discounted.swapaxes(2, 3), care_choice


@kernel
def buy_care(
    mass: Array,
    bonds: Array,
    care: Array,
    below: Array,
    weight: Array,
    own_price: Array,
    care_choice: Array,
    survival: Array,
    destination: Array,
    alive: Array,
) -> float:
    """Carry out those choices, and return the bonds of those who then die.

    ``mass`` is by (history, health, insurance, option, outlay), and ``destination`` shares each
    option among holdings, by health. Add the survivors to ``alive``, by (history, holding, capital,
    bonds).
    """
    contracts, estates = care_choice.shape[3] // len(mass), 0.0
    for history, health, held, option in np.ndindex(mass.shape[:4]):
        # Medicaid shares the group's plan, and retirees have only one.
        plan, j = history * contracts + min(option, contracts - 1), 0
        for outlay in range(bonds.size):
            people = mass[history, health, held, option, outlay]
            if people == 0:
                continue
            choice = care_choice[health, held, outlay, plan]
            left = bonds[outlay] - own_price[held] * care[health, choice]
            while j > 0 and left < bonds[j]:
                j -= 1
            while j < bonds.size - 2 and left >= bonds[j + 1]:
                j += 1
            upper = (left - bonds[j]) / (bonds[j + 1] - bonds[j])
            low, share = below[health, choice], weight[health, choice]
            estates += people * (1 - survival[health]) * left
            for holding in range(alive.shape[1]):
                part = people * survival[health] * destination[health, option, holding]
                if part > 0:
                    alive[history, holding, low, j] += part * (1 - share) * (1 - upper)
                    alive[history, holding, low, j + 1] += part * (1 - share) * upper
                    alive[history, holding, low + 1, j] += part * share * (1 - upper)
                    alive[history, holding, low + 1, j + 1] += part * share * upper
    return estates
