"""One age of life, as an economy describes it to the shared solver."""

from typing import NamedTuple

import numpy as np

from hemodels.numerics.arrays import Array
from hemodels.numerics.utility import box_cox, inverse_box_cox

COVERS = ("none", "individual", "group", "public")
NONE, INDIVIDUAL, GROUP, PUBLIC = range(4)
CLOSED = -1


class Tastes(NamedTuple):
    """Utility is (Q^power − 1) / power, for a standard of living Q = living × h^a / (1 + m)^b.

    Here a is the ``health_exponent``, and b is the ``time_exponent``, by which medical care m takes
    time from leisure. ``living`` is consumption, times a power of leisure where people choose their
    hours. A value is the discounted mean of utility over the rest of life, in which this age has
    the ``current_weight``.
    """

    power: float
    health_exponent: float
    time_exponent: float
    current_weight: float


class Care(NamedTuple):
    """Health is untreated + efficiency × m^curvature, with ``untreated`` by shock and last health.

    The price, deductible and coinsurance rate are by the insurance held. Nobody may buy less than
    the ``minimum`` of care, which is by shock.
    """

    untreated: Array
    efficiency: float
    curvature: float
    price: Array
    deductible: Array
    coinsurance: Array
    minimum: Array


class Menus(NamedTuple):
    """How well one can live after an outlay on bills and saving, by (menu, health, assets).

    There is a menu for each budget that anyone might face, such as that of a worker of the top wage
    who buys group insurance. ``top`` is the most that it can pay, with nothing left to consume.

    ``living`` is on a last axis of outlays, evenly spaced from nothing to ``top``. It is raised to
    each menu's ``exponent``, which is chosen to make it nearly linear. The health is this
    period's if ``by_new_health``, and otherwise the last.
    """

    top: Array
    living: Array
    exponent: Array
    by_new_health: bool


class Options(NamedTuple):
    """Each option's ``menu`` by kind of person, or CLOSED, and the next ``cover`` that it buys.

    The ``tested`` options are open only to the share that ``passes`` at each level of assets. The
    last option is the floor: for those whose menu cannot pay for ``floor_cost`` and the least
    care, it gives both, and a living of ``floor_living``.
    """

    menu: Array
    cover: Array
    tested: Array
    passes: Array
    floor_cost: float
    floor_living: float


class Stage(NamedTuple):
    """States are (kind, insurance held, last health, assets).

    A kind is a combination of shocks: ``shock`` is its health shock, and ``chain`` leads to the
    next age's kinds. A unit of next period's assets costs ``growth``.
    """

    assets: Array
    health: Array
    shock: Array
    chain: Array
    growth: float
    smoothing: float
    tastes: Tastes
    care: Care
    menus: Menus
    options: Options


def care_needed(health: Array, untreated: Array, efficiency: float, curvature: float) -> Array:
    """Return the medical care that raises health from its untreated level to ``health``."""
    return (np.maximum(health - untreated, 0) / efficiency) ** (1 / curvature)


def own_payment(bill: Array, deductible: Array, coinsurance: Array) -> Array:
    """Return what a patient pays: all of the deductible, and a share of the rest."""
    return np.minimum(bill, deductible + coinsurance * (bill - deductible))


def current_weights(discount: float, survival: Array) -> Array:
    """Return each age's share of the discounted number of periods that one can expect to live."""
    periods = np.ones(len(survival))
    for age in reversed(range(len(survival) - 1)):
        periods[age] += discount * survival[age] * periods[age + 1]
    return 1 / periods


def utility(living: Array, power: float) -> Array:
    return box_cox(living, power)


def standard(value: Array, power: float) -> Array:
    """Return the constant standard of living that gives a value. It inverts ``utility``."""
    return inverse_box_cox(value, power)
