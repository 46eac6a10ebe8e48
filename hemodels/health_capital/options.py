"""The outermost choice: among the options of insurance and work, and the consumption floor.

Each option's value is that of its best health and a′. The state's value is the best of them, and
its people are split among the options that come close, so that demand is continuous in prices.

Most options are far from the best, and most health is at an end of its grid. Three shortcuts use
what was found at the last state, which differs from this one only by a level of last period's
health, or at the top level by the insurance held:

- **Ceilings.** An option is skipped if its value at a healthier or better insured state is already
  too low to have takers here. This is exact if an option's value never rises as last period's
  health falls, or as bills rise. It does not hold for one whose resources rise as earnings fall, as
  they can where a benefit is withdrawn more than one for one.
- **HOPELESS.** An option is dropped if, at the leading option's level of health, it trails by more
  than this share of a period's living. This is exact if choosing its own health would gain it less
  than that.
- **CLEARLY.** Health is put at the top of its grid, with no search, if the last state's gain over
  cost exceeds the marginal cost there by this factor. This is exact if that ratio falls by less
  than the factor from one state to the next. Health is put at the bottom if the last state's ratio
  does not justify more, which is exact if the ratio does not rise as people get sicker.

None of these conditions holds at every state, and the last two fail often on a wide range of health
or under a minimum of care, where they are therefore not taken. ``tests/health_capital`` bounds what
each shortcut costs at random parameters, and the book's page "Speed and accuracy" gives the effect
on equilibria.
"""

from typing import Any, NamedTuple

import numpy as np

from hemodels.health_capital.lookups import look_up
from hemodels.health_capital.saving import IMPOSSIBLE, Tables, in_utility
from hemodels.health_capital.stage import Stage
from hemodels.health_capital.treatment import (
    NOWHERE,
    UNKNOWN,
    Levels,
    Offsets,
    Patient,
    Treatment,
    above_kink,
    best_level,
    between_levels,
    level_below_kink,
    predicted_corner,
)
from hemodels.numerics.arrays import Array
from hemodels.numerics.compiling import inlined

HOPELESS, CLEARLY = 0.15, 1.5
# An option that trails the best by this many times ``Grid.choice_smoothing`` has no takers.
REACH = 8

# What is known of one option at the current state. In a kernel, these fields are attributes.
OPTION = np.dtype(
    [
        *((name, float) for name in Treatment._fields),
        ("transfer", float),  # What the floor pays.
        ("ceiling", float),  # A bound on its value, here and at any sicker state.
        ("ceiling_at_best_health", float),  # That bound at the last insurance's healthiest state.
        ("logit_weight", float),
        ("share", float),  # Of the state's people, who take it.
    ],
    align=True,
)


class Shortcuts(NamedTuple):
    """``Shortcuts(False, np.inf, np.inf)`` takes none."""

    ceilings: bool = True
    hopeless: float = HOPELESS
    clearly: float = CLEARLY


@inlined
def value_of_option(
    stage: Stage,
    tables: Tables,
    levels: Levels,
    offsets: Offsets,
    patient: Patient,
    shortcuts: Shortcuts,
    level: int,
    cutoff: float,
    option: Any,
) -> int:
    """Fill in the record ``option``, unless it cannot reach ``cutoff``. Return its level of health.

    The search starts at ``level``. With a deductible, a patient pays the smaller of two bills that
    are linear in care: the coinsured one, and the full price. Each gives a smooth problem, and the
    better of the two is the answer.
    """
    health, under_deductible = stage.health, patient.full_price_bills != NOWHERE
    slack = in_utility(shortcuts.hopeless, tables, max(cutoff, -1e100))
    give_up_below = -np.inf if under_deductible else cutoff - slack
    corner = predicted_corner(stage, patient, option.gain_over_cost, shortcuts.clearly)
    start, bills = level if corner == NOWHERE else corner, patient.coinsured_bills
    for at_full_price in range(1 + under_deductible):
        if at_full_price:
            # Bills under the deductible buy little, so start just above the least health.
            steps_above_lowest = (patient.least_health - health[0]) / (health[1] - health[0])
            start = int(min(steps_above_lowest + 1, start))
            bills, corner = patient.full_price_bills, NOWHERE
        for index in range(health.size):
            levels.value[index] = UNKNOWN
        peak = best_level(tables, levels, offsets, bills, start, give_up_below, corner != NOWHERE)
        if peak == NOWHERE:
            option.ceiling = levels.value[start] + slack
            return level
        best = Treatment(
            levels.value[peak],
            levels.saving[peak],
            health[peak],
            patient.care[peak],
            option.gain_over_cost,
        )
        if peak != corner:
            kink = level_below_kink(patient, peak)
            if kink != NOWHERE:
                best = above_kink(stage, tables, levels, offsets, bills, patient, kink)
            if kink == NOWHERE or best.health == health[peak]:
                best = between_levels(stage, tables, levels, patient, peak)
        # If the two problems' peaks are almost equally high they are blended, so that medical
        # spending does not jump as prices move.
        band = in_utility(2 * stage.smoothing, tables, best.value)
        lead = best.value - option.value
        weight = min(max(0.5 + lead / band, 0.0), 1.0) if at_full_price else 1.0
        option.saving = (1 - weight) * option.saving + weight * best.saving
        option.health = (1 - weight) * option.health + weight * best.health
        option.care = (1 - weight) * option.care + weight * best.care
        option.value = max(best.value, option.value)
        if not at_full_price:
            option.gain_over_cost, level, start = best.gain_over_cost, peak, peak
    option.ceiling = option.value
    return level


@inlined
def value_of_floor(
    stage: Stage, tables: Tables, levels: Levels, offsets: Offsets, patient: Patient
) -> float:
    """Return the value of the guaranteed consumption, with the least care allowed and a′ = 0."""
    health, values, row_length = stage.health, tables.continuation.value, tables.saving_cost.size
    position = (patient.least_health - health[0]) / (health[1] - health[0])
    level = min(int(position), health.size - 2)
    row = offsets.continuation + level * row_length
    continuation = values[row] + (position - level) * (values[row + row_length] - values[row])
    living = stage.options.floor_living * levels.health_factor[offsets.health_factor]
    living *= (patient.least_health / health[0]) ** stage.tastes.health_exponent
    # The first table of utility is that of living itself, with no menu's exponent.
    return tables.current_weight * look_up(tables.utility, 0, living) + continuation


@inlined
def split_among_options(stage: Stage, tables: Tables, options: Array, passing: float) -> float:
    """Add to each option's share of the state, much as a logit would. Return the state's value.

    The share ``passing`` may take the means-tested options, and the rest choose among the others.
    """
    value, tested = 0.0, stage.options.tested
    for eligible in (False, True):
        people, best, total = passing if eligible else 1 - passing, IMPOSSIBLE, 0.0
        if people == 0:
            continue
        for index in range(tested.size):
            if options[index].value > best and (eligible or not tested[index]):
                best = options[index].value
        reach = REACH * in_utility(stage.smoothing, tables, best)
        for index in range(tested.size):
            option = options[index]
            shortfall, option.logit_weight = best - option.value, 0.0
            if shortfall < reach and (eligible or not tested[index]):
                # With REACH as the power, this is close to a logit's weight, but ends at zero.
                option.logit_weight = (1 - shortfall / reach) ** REACH
                total += option.logit_weight
        people_per_weight = people / total
        for index in range(tested.size):
            options[index].share += people_per_weight * options[index].logit_weight
        value += people * best
    return value
