"""What both economies report about a solved life: arrays by state, welfare, and accuracy."""

from collections.abc import Iterable, Sequence

import numpy as np

from hemodels.health_capital.continuation import continuation
from hemodels.health_capital.distribution import outlays, read_menus
from hemodels.health_capital.household import SHARE, Choices
from hemodels.health_capital.options import CARE, HEALTH, SAVING, TRANSFER
from hemodels.health_capital.stage import COVERS, Stage, standard, utility
from hemodels.numerics.arrays import Array


def stack(
    by_age: Iterable[Array], kinds: Sequence[tuple[int, ...]], held: Sequence[list[int]], mass: bool
) -> Array:
    """Put every age on the first age's axes of shocks, and on all four covers.

    Along an axis that an age lacks, a ``mass`` sits at the first point, and anything else is
    repeated. A cover that nobody of that age can hold gets zero.
    """
    whole = None
    for age, each in enumerate(by_age):
        if whole is None:
            whole = np.zeros((len(kinds), *kinds[0], len(COVERS), *each.shape[2:]), each.dtype)
        part = tuple(slice(size if mass else None) for size in kinds[age])
        whole[age][part][..., held[age], :, :] = each.reshape(*kinds[age], *each.shape[1:])
    assert whole is not None
    return whole


def mean_standard(standards: Array, mass: Array, power: float) -> float:
    """Return the sure standard of living that is as good as a draw from ``mass``."""
    shares = mass[mass > 0] / mass.sum()
    return float(standard(shares @ utility(standards[mass > 0], power), power))


def euler_error(stage: Stage, choices: Choices, mass: Array, next_value: Array) -> float:
    """Return savers' mean gap between the two sides of the Euler equation, as a share of living."""
    later, plan, power = continuation(stage, next_value), choices.plan, stage.tastes.power
    kind = choices.state // choices.value[0].size
    exponent = stage.menus.exponent[stage.options.menu[kind, choices.option]]
    rises = np.gradient(stage.menus.living, axis=-1) * (stage.menus.living.shape[-1] - 1)
    rises /= np.maximum(stage.menus.top, 1e-300)[..., None]
    living, rise = read_menus(stage, choices, outlays(stage, choices), stage.menus.living, rises)
    weights = mass.ravel()[choices.state] * plan[:, SHARE] * (plan[:, TRANSFER] == 0)
    weights *= (plan[:, SAVING] > stage.assets[1]) & (plan[:, SAVING] < stage.assets[-2])
    used = weights > 0
    if not used.any():
        return 0.0
    plan, living, rise, exponent = plan[used], living[used], rise[used], exponent[used]
    factor = plan[:, HEALTH] ** stage.tastes.health_exponent
    factor /= (1 + plan[:, CARE]) ** stage.tastes.time_exponent
    felt = (living ** (1 / exponent) * factor) ** power
    cost = -stage.tastes.now * stage.growth * felt * rise / (exponent * living)

    slopes = np.gradient(later.value.reshape(-1, later.saving.size), later.saving, axis=1)
    row = (kind * later.covers + stage.options.cover[choices.option])[used] * stage.health.size
    position = np.interp(plan[:, HEALTH], stage.health, np.arange(stage.health.size))
    place = np.interp(plan[:, SAVING], later.saving, np.arange(later.saving.size))
    # Imported here, since only the report needs it.
    from scipy.ndimage import map_coordinates

    gain = map_coordinates(slopes, [row + position, place], order=1)
    return float(np.average(np.abs(gain / cost - 1), weights=weights[used]) / (1 - power))
