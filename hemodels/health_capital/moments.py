"""What both economies report about a solved life: arrays by state, welfare, and accuracy."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from hemodels.health_capital.continuation import continuation
from hemodels.health_capital.distribution import outlays, read_menus
from hemodels.health_capital.household import Choices
from hemodels.health_capital.stage import COVERS, Stage, standard, utility
from hemodels.numerics.arrays import Array


def stack_ages(
    by_age: Iterable[Array], kinds: Sequence[tuple[int, ...]], held: Sequence[list[int]], mass: bool
) -> Array:
    """Put every age on the first age's axes of shocks, and on all four kinds of insurance.

    Along an axis that an age lacks, a ``mass`` sits at the first point, and anything else is
    repeated. Insurance that nobody of that age can hold gets zero.
    """
    whole = None
    for age, array in enumerate(by_age):
        if whole is None:
            whole = np.zeros((len(kinds), *kinds[0], len(COVERS), *array.shape[2:]), array.dtype)
        part = tuple(slice(size if mass else None) for size in kinds[age])
        whole[age][part][..., held[age], :, :] = array.reshape(*kinds[age], *array.shape[1:])
    assert whole is not None
    return whole


def mean_standard(standards: Array, mass: Array, power: float) -> float:
    """Return the sure standard of living that is as good as a draw from ``mass``."""
    shares = mass[mass > 0] / mass.sum()
    return float(standard(shares @ utility(standards[mass > 0], power), power))


def euler_error(stage: Stage, choices: Choices, mass: Array, next_value: Array) -> float:
    """Return savers' mean error in the Euler equation, as a share of their standard of living."""
    # Imported here, since only the report needs it.
    from scipy.ndimage import map_coordinates

    expected, tastes, menus = continuation(stage, next_value), stage.tastes, stage.menus
    weights = mass.ravel()[choices.state] * choices.share * (choices.transfer == 0)
    weights *= (choices.saving > stage.assets[1]) & (choices.saving < stage.assets[-2])
    savers = weights > 0
    if not savers.any():
        return 0.0
    choices = Choices(choices.value, *(column[savers] for column in choices[1:]))

    # The marginal cost of a′ is the utility of the living that it displaces.
    kind = choices.state // choices.value[0].size
    exponent = menus.exponent[stage.options.menu[kind, choices.option]]
    rises = np.gradient(menus.living, axis=-1) * (menus.living.shape[-1] - 1)
    rises /= np.maximum(menus.top, 1e-300)[..., None]
    living, rise = read_menus(stage, choices, outlays(stage, choices), menus.living, rises)
    factor = choices.health**tastes.health_exponent / (1 + choices.care) ** tastes.time_exponent
    scale = (living ** (1 / exponent) * factor) ** tastes.power
    cost = -tastes.current_weight * stage.growth * scale * rise / (exponent * living)

    # Its marginal gain is the slope of the continuation value.
    slopes = np.gradient(expected.value.reshape(-1, expected.saving.size), expected.saving, axis=1)
    row = (kind * expected.covers + stage.options.cover[choices.option]) * stage.health.size
    level = np.interp(choices.health, stage.health, np.arange(stage.health.size))
    point = np.interp(choices.saving, expected.saving, np.arange(expected.saving.size))
    gain = map_coordinates(slopes, [row + level, point], order=1)
    return float(np.average(np.abs(gain / cost - 1), weights=weights[savers]) / (1 - tastes.power))


def grid_errors(
    plans: Sequence[Any], masses: Sequence[Array], population: Array
) -> dict[str, float]:
    """Return the mean Euler error over all ages, and the mass at the top of the asset grid.

    Each of ``plans`` has an age's ``stage`` and ``choices``.
    """
    errors = [
        euler_error(plan.stage, plan.choices, mass, next_plan.choices.value)
        for plan, mass, next_plan in zip(plans, masses, plans[1:], strict=False)
    ]
    return {
        "euler_error": np.average(errors, weights=population[:-1]),
        "edge_mass": population @ [mass[..., -1].sum() for mass in masses],
    }


def unravelled(moments: pd.Series) -> tuple[str, ...]:
    """Return the private markets that have no buyers left."""
    return tuple(name for name in ("individual", "group") if moments[f"take_up_{name}"] < 1e-3)
