"""The search's shortcuts and local climbs against exhaustive search, at random parameters."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from hemodels import aca, vouchers
from hemodels.health_capital import household
from hemodels.health_capital.continuation import continuation
from hemodels.health_capital.options import CLEARLY, HOPELESS, Shortcuts
from hemodels.health_capital.stage import CLOSED, care_needed, own_payment, standard, utility

NO_SHORTCUTS = Shortcuts(ceilings=False, hopeless=np.inf, clearly=np.inf)
AGES = 1, 4, 7, 11


def random_vouchers(random, reading=None, **fixed):
    drawn = list(vouchers.READINGS)[random.integers(4)]
    economy, policy = vouchers.READINGS[reading or drawn]
    economy = replace(
        economy,
        risk_aversion=random.uniform(1, 5),
        discount=random.uniform(0.7, 1.2),
        consumption_weight=random.uniform(0.5, 0.95),
        care_efficiency=random.uniform(0.6, 1.6),
        care_curvature=random.uniform(0.2, 0.6),
        productivity_exponent=random.uniform(0, 2),
        uninsured_price=random.uniform(1, 2),
    )
    policy = replace(
        policy,
        deductible=random.uniform(0, 0.08),
        coinsurance=random.uniform(0.1, 0.6),
        consumption_floor=random.uniform(0.05, 0.25),
        penalty=random.uniform(0, 0.05),
        medicaid_income_limit=random.choice([0, random.uniform(0.2, 1)]),
    )
    model = vouchers.states.build(replace(economy, **fixed), vouchers.SHARP_GRID, True)
    prices = vouchers.equilibrium.first_guess(model, policy)
    prices = prices._replace(individual_premium=prices.individual_premium * random.uniform(0.5, 3))
    return vouchers.household.solve_life(model, policy, prices)


def random_vouchers_with_a_minimum(random):
    return random_vouchers(random, "minimum of care")


def random_aca(random, **fixed):
    economy = aca.Economy(
        risk_aversion=random.uniform(1, 5),
        discount=random.uniform(0.6, 1.1),
        consumption_weight=random.uniform(0.3, 0.7),
        goods_weight=random.uniform(0.5, 0.9),
        care_curvature=random.uniform(0.2, 0.5),
        care_time_cost=random.uniform(0, 1.5),
        lowest_health=random.uniform(2, 3.3),
    )
    policy = aca.Policy(
        penalty=random.uniform(0, 0.1),
        subsidy_scale=random.choice([0, random.uniform(0.5, 1.5)]),
        medicaid_income_limit=random.uniform(0.5, 3),
        asset_test=bool(random.integers(2)),
        consumption_floor_dollars=random.uniform(1000, 5000),
    )
    model = aca.states.build(economy, aca.Grid(asset_points=24))
    return aca.household.solve_life(model, replace(policy, **fixed), aca.equilibrium.GUESS)


def exhaustive(stage, next_value, kind, held, last, asset):
    """Return a state's value, from every option, level of health and point of next assets."""
    tastes, menus, options, terms = stage.tastes, stage.menus, stage.options, stage.care
    untreated, levels = terms.untreated[stage.shock[kind], last], stage.health
    minimum = terms.minimum[stage.shock[kind]]
    care = np.maximum(care_needed(levels, untreated, terms.efficiency, terms.curvature), minimum)
    bills = own_payment(terms.price[held] * care, terms.deductible[held], terms.coinsurance[held])
    factor = levels**tastes.health_exponent / (1 + care) ** tastes.time_exponent
    saving, expected = next_value.saving, next_value.value
    expected = expected.reshape(len(stage.shock), -1, levels.size, saving.size)[kind]
    values = np.full(options.cover.size, -np.inf)
    for option, menu in enumerate(options.menu[kind, :-1]):
        for level in range(levels.size) if menu != CLOSED else ():
            cell = menu, level if menus.by_new_health else last, asset
            outlay, top = bills[level] + stage.growth * saving, menus.top[cell]
            if (affordable := outlay < top).any():
                points = np.linspace(0, top, menus.living.shape[-1])
                living = np.interp(outlay[affordable], points, menus.living[cell])
                living = np.maximum(living, 1e-9) ** (1 / menus.exponent[menu]) * factor[level]
                total = tastes.current_weight * utility(living, tastes.power)
                total += expected[options.cover[option], level, affordable]
                values[option] = max(values[option], total.max())
    cash = menus.top[options.menu[kind, -1], 0 if menus.by_new_health else last, asset]
    if cash - bills[0] < options.floor_cost:
        health = np.clip(untreated + terms.efficiency * minimum**terms.curvature, *levels[[0, -1]])
        living = options.floor_living * factor[0] * (health / levels[0]) ** tastes.health_exponent
        values[-1] = tastes.current_weight * utility(living, tastes.power)
        values[-1] += np.interp(health, levels, expected[options.cover[-1], :, 0])
    passing = options.passes[asset]
    return passing * values.max() + (1 - passing) * values[~options.tested].max()


def losses(plans, shortcuts):
    """Return the share of its standard of living that each state loses to some shortcuts."""
    lost = []
    for age in AGES:
        stage, next_value = plans[age].stage, plans[age + 1].choices.value
        quick, full = (
            standard(household.step_back(stage, next_value, each).value, stage.tastes.power)
            for each in (shortcuts, NO_SHORTCUTS)
        )
        lost.append((1 - quick / full).ravel())
    return np.concatenate(lost)


@pytest.fixture(
    scope="module",
    params=[
        *product((random_vouchers, random_aca), range(6)),
        *product((random_vouchers_with_a_minimum,), range(3)),
    ],
    ids=lambda case: f"{case[0].__name__} {case[1]}",
)
def plans(request):
    draw, seed = request.param
    return draw(np.random.default_rng(seed))


def test_without_shortcuts_the_grids_seldom_beat_the_search(plans):
    random, shortfalls = np.random.default_rng(0), []
    for age in AGES:
        stage, next_value = plans[age].stage, plans[age + 1].choices.value
        value = household.step_back(stage, next_value, NO_SHORTCUTS).value
        expected = continuation(stage, next_value)
        for state in random.integers(value.shape, size=(60, 4)):
            pair = np.array([value[tuple(state)], exhaustive(stage, expected, *state)])
            ours, best = standard(pair, stage.tastes.power)
            shortfalls.append(1 - ours / best)
    # Near the floor the value can have two peaks over health, and the climb may end at the lower.
    assert np.mean(np.greater(shortfalls, 1e-4)) < 0.01 and max(shortfalls) < 0.02
    # The search also looks between the points, so it may do a little better.
    assert np.median(shortfalls) > -2e-3


@pytest.mark.parametrize(
    "shortcuts",
    [
        NO_SHORTCUTS._replace(ceilings=True),
        NO_SHORTCUTS._replace(hopeless=HOPELESS),
        NO_SHORTCUTS._replace(clearly=CLEARLY),
        Shortcuts(),
    ],
    ids=["ceilings", "hopeless", "clearly", "all"],
)
def test_a_shortcut_changes_few_states(plans, shortcuts):
    lost = np.abs(losses(plans, shortcuts))
    assert np.mean(lost > 1e-3) < 0.01
    assert lost.mean() < 2e-4


@pytest.mark.parametrize("seed", [4, 5, 16])
def test_ceilings_are_exact_unless_the_sick_have_more_resources(seed):
    """In these draws health raises earnings, and a rise in earnings can cost a person Medicaid."""
    only_ceilings = NO_SHORTCUTS._replace(ceilings=True)
    assert losses(random_vouchers(np.random.default_rng(seed)), only_ceilings).max() > 0.01
    plans = random_vouchers(np.random.default_rng(seed), productivity_exponent=0)
    assert losses(plans, only_ceilings).max() < 1e-9


@pytest.mark.parametrize("seed", [1, 5, 17])
def test_dropping_hopeless_options_is_exact_if_little_hangs_on_health(seed, monkeypatch):
    # The solver itself would not take this shortcut on a wide range of health.
    monkeypatch.setattr(household, "WIDE", 0)
    only_hopeless = NO_SHORTCUTS._replace(hopeless=HOPELESS)
    assert losses(random_vouchers(np.random.default_rng(seed)), only_hopeless).max() > 0.01
    narrow = {"lowest_health": 1.6, "initial_health": 1.6, "highest_health": 1.61}
    plans = random_vouchers(np.random.default_rng(seed), **narrow)
    assert losses(plans, only_hopeless).max() < 1e-9


@pytest.mark.parametrize(("subsidies", "allowed"), [(0, 0), (1, 0.01)])
@pytest.mark.parametrize("seed", range(3))
def test_hours_are_the_best_on_the_whole_budget_unless_it_has_cliffs(seed, subsidies, allowed):
    random, shortfalls = np.random.default_rng(seed), []
    for budget, work, stage, _ in random_aca(random, subsidy_scale=subsidies)[:8]:
        weight = stage.menus.exponent.min()
        for menu, health, asset, point in random.integers(work.earnings.shape, size=(150, 4)):
            row, most = work.row[menu], work.wage[menu, health] * work.time[menu]
            outlay = stage.menus.top[menu, health, asset] * point / (work.earnings.shape[-1] - 1)
            points = budget.earnings[row, 0, asset]
            chosen = work.earnings[menu, health, asset, point]
            earnings = np.concatenate([[chosen], points, np.linspace(0, points[-1], 3000)])
            left = np.interp(earnings, points, budget.net[row, health, asset]) - outlay
            living = np.maximum(left, 0) ** weight * np.maximum(most - earnings, 0) ** (1 - weight)
            if living.max() > 1e-3:
                shortfalls.append(1 - living[0] / living.max())
    assert len(shortfalls) > 500 and np.mean(np.greater(shortfalls, 1e-4)) <= allowed
