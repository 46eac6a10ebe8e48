"""The choice of hours, made once for every outlay on medical bills and next period's assets.

For each outlay the problem is to maximize consumption^η × leisure^(1 − η). What is kept of earnings
is linear between the budget's points, so each segment has a closed form, and the best segment wins.
The search takes two shortcuts. It starts at the segment that was best for the last outlay, which is
exact because leisure is a normal good. And it stops at a segment that is worse, and falling, beyond
``LOOK_AHEAD`` times the best earnings so far, which is exact unless a cliff in the budget makes it
worthwhile to earn more than that.
"""

from typing import NamedTuple

import numpy as np

from hemodels.health_capital.lookups import look_up, utility_tables
from hemodels.health_capital.stage import Menus
from hemodels.numerics.arrays import Array
from hemodels.numerics.compiling import bare_kernel, inlined

# After a cliff, the best earnings are sought up to this multiple of the best so far.
LOOK_AHEAD = 2.0


class Work(NamedTuple):
    """By menu: its ``row`` of the budget, its ``wage`` by health, and its free ``time``.

    Then by point of each menu: the best ``earnings``, and their ``place`` among the budget's.
    """

    row: Array
    wage: Array
    time: Array
    earnings: Array
    place: Array


@inlined
def best_on_segment(
    low: float, high: float, kept: float, slope: float, most: float, weight: float
) -> float:
    """Maximize (kept + slope × (e − low))^η × (most − e)^(1 − η) over earnings e in [low, high]."""
    if slope <= 0:
        return low
    return min(max(weight * most - (1 - weight) * (kept / slope - low), low), high)


@bare_kernel
def _tabulate(
    points: Array, net: Array, logs: Array, weight: float, price: float, work: Work, menus: Menus
) -> None:
    outlays, last = menus.living.shape[-1], points.shape[-1] - 1
    for menu, health, asset in np.ndindex(menus.top.shape):
        row, wage, time = work.row[menu], float(work.wage[menu, health]), float(work.time[menu])
        earn, keep, most = points[row, 0, asset], net[row, health, asset], wage * time
        top, end = keep[0], 0
        while end < last and earn[end] < most:
            if earn[end + 1] > earn[end]:
                reach = min((most - earn[end]) / (earn[end + 1] - earn[end]), 1)
                top = max(top, keep[end] + reach * (keep[end + 1] - keep[end]))
            end += 1
        menus.top[menu, health, asset] = top
        # More outlay never means less work, so each search starts where the last one ended.
        first = 0
        for point in range(outlays):
            outlay = top * point / (outlays - 1)
            best, earned, spare, place = -np.inf, 0.0, keep[0] - outlay, 0.0
            for segment in range(first, end):
                low, high = earn[segment], earn[segment + 1]
                if high == low:
                    continue
                slope = (keep[segment + 1] - keep[segment]) / (high - low)
                trial = best_on_segment(
                    low, min(high, most), keep[segment] - outlay, slope, most, weight
                )
                left = keep[segment] + slope * (trial - low) - outlay
                utility = weight * look_up(logs, 0, left) + (1 - weight) * look_up(
                    logs, 0, most - trial
                )
                if utility >= best or spare <= 0:
                    best, earned, spare, first = utility, trial, left, segment
                    place = segment + (trial - low) / (high - low)
                elif trial == low and low > LOOK_AHEAD * earned:
                    break
            leisure = time - earned / wage if wage > 0 else time
            living = max(spare, 0.0) / price
            if wage > 0:
                living = np.exp(
                    menus.exponent[menu]
                    * (look_up(logs, 0, living) + (1 / weight - 1) * look_up(logs, 0, leisure))
                )
            menus.living[menu, health, asset, point] = living
            work.earnings[menu, health, asset, point] = earned
            work.place[menu, health, asset, point] = place


def tabulate(
    points: Array,
    net: Array,
    terms: tuple[Array, Array, Array],
    exponent: Array,
    weight: float,
    price: float,
    outlays: int,
) -> tuple[Menus, Work]:
    """Return how well one can live at each outlay, with the best hours, and the work behind it.

    ``terms`` are the row, wage and time of each menu.
    """
    shape = len(exponent), *net.shape[1:3], outlays
    menus = Menus(np.empty(shape[:-1]), np.empty(shape), exponent, by_new_health=True)
    work = Work(*terms, np.empty(shape), np.empty(shape))
    _tabulate(points, net, utility_tables(0.0, (1.0,)), weight, price, work, menus)
    return menus, work


@bare_kernel
def _gather(work: Work, by_outlay: Array, mass: Array) -> None:
    for menu, health, asset, point in np.ndindex(by_outlay.shape):
        weight = by_outlay[menu, health, asset, point]
        if weight > 0:
            place = work.place[menu, health, asset, point]
            below = int(place)
            mass[work.row[menu], health, asset, below] += weight * (below + 1 - place)
            if place > below:
                mass[work.row[menu], health, asset, below + 1] += weight * (place - below)


def gather(work: Work, by_outlay: Array, shape: tuple[int, ...]) -> Array:
    """Move the mass at each point of the menus to the points of the budget."""
    mass = np.zeros(shape)
    _gather(work, by_outlay, mass)
    return mass
