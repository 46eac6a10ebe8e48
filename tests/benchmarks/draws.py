"""Solve seeded draws of parameters and policies, and count how each ends.

    python tests/benchmarks/draws.py ECONOMY [COUNT]

Even draws are near: every number of `Economy`, and of one of the paper's policies, moves by up to
20%, a table by one factor. Odd draws are far: an edge case, and three fields from anywhere in their
documented ranges, ends included.
"""

import re
import sys
import time
import warnings
from collections import Counter
from dataclasses import fields, replace
from importlib import import_module

import numpy as np

from hemodels import ConvergenceError

# The two largest economies are drawn on coarse grids.
GRIDS = {
    "aca": {"asset_points": 14, "health_points": 3, "earnings_points": 10, "outlay_points": 10},
    "jang": {"saving_points": 24, "debt_points": 14, "cash_points": 72, "capital_points": 10}
    | {"health_points": 10, "care_points": 11, "wage_points": 3},
}
# Besides log utility: no medical risk, and free or complete insurance.
EDGES = {
    "two_period": [{"sickness_probability": 0}, {"risk_spread": 0}, {"voucher": 1}],
    "cole_kim_krueger": [
        {"no_shock_probability": (1,) * 4, "catastrophe_probability": (0,) * 4},
        {"no_prior_conditions": True, "no_wage_discrimination": True},
    ],
    "jeske_kitao": [{"bills": ((0.05,) * 5,) * 4}, {"medicaid_income_limit": 1000}],
    "vouchers": [{"health_shocks": (0, 0)}, {"medicaid_income_limit": 1000}, {"coinsurance": 0}],
    "aca": [
        {"health_scores": ((50,) * 4,) * 15},
        {"medicaid_income_limit": 1000, "asset_test": False},
        {"coinsurance": (0,) * 4},
    ],
    "jang": [{"emergency_scale": 0}, {"medicaid_income_limit": 1000, "medicaid_asset_limit": None}],
}


def numbers_of(inputs):
    values = {each.name: getattr(inputs, each.name) for each in fields(inputs)}
    return {name: each for name, each in values.items() if np.asarray(each).dtype.kind == "f"}


def changed(inputs, changes):
    """Apply the changes that belong to these inputs, unless the inputs refuse them."""
    try:
        # A far draw is meant to be implausible.
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            return replace(inputs, **{n: v for n, v in changes.items() if n in vars(inputs)})
    except ValueError:
        return inputs


def anywhere(inputs, name, random):
    """Draw from the range that the field's own error message gives."""
    default = np.asarray(getattr(inputs, name))
    try:
        # Entrants' health has a narrower range, which is set by two other fields.
        replace(inputs, **{name: 1e300 if name == "initial_health" else np.nan})
    except ValueError as error:
        low, high = map(float, re.search(r" in [\[(](\S+), (\S+)[\])]", str(error)).groups())
    if random.random() < 0.25:
        return np.full_like(default, random.choice([low, high]))
    if np.isfinite(high - low):
        return np.full_like(default, random.uniform(low, high))
    return np.where(default, default, 0.1) * 10 ** random.uniform(-1, 1)


def draw(name, number):
    model, random = import_module(f"hemodels.{name}"), np.random.default_rng(number)
    pair = [model.Economy(), random.choice(list(model.POLICIES.values()))]
    if number % 2 == 0:
        for side, inputs in enumerate(pair):
            for field, value in numbers_of(inputs).items():
                factor = random.uniform(0.8, 1.2)
                scaled = np.multiply(value, factor)
                if (name, field) == ("jeske_kitao", "discount"):
                    # A fifth off a yearly factor would be seven times the rate of impatience.
                    scaled = 1 - (1 - value) * factor
                pair[side] = changed(pair[side], {field: scaled})
        return pair
    edge = random.choice([{}, {"risk_aversion": 1}, *EDGES[name]])
    pair = [changed(inputs, edge) for inputs in pair]
    choices = [(side, field) for side in (0, 1) for field in numbers_of(pair[side])]
    for pick in random.choice(len(choices), 3, replace=False):
        side, field = choices[pick]
        pair[side] = changed(pair[side], {field: anywhere(pair[side], field, random)})
    return pair


def outcome(name, economy, policy):
    """Return "solved", "warned" or "refused", and why. Any other end raises."""
    model = import_module(f"hemodels.{name}")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            result = model.solve(economy, policy, grid=model.Grid(**GRIDS.get(name, {})))
        except ConvergenceError as error:
            return "refused", " ".join([str(error), *getattr(error, "__notes__", [])])
        except ValueError as error:
            assert any(each in str(error) for each in [*vars(economy), *vars(policy), "inputs"]), (
                error
            )
            return "refused", str(error)
    assert np.isfinite(result.moments).all() and np.isfinite(result.accuracy).all()
    assert result.distribution.min() > -1e-12 and not np.isnan(result.values).any()
    messages = [str(each.message) for each in caught]
    assert not any("encountered in" in each for each in messages), messages
    if not messages:
        assert result.accuracy["max_residual"] < 5e-4 and result.accuracy["edge_mass"] < 1e-4
    return ("warned", messages[-1]) if messages else ("solved", "")


if __name__ == "__main__":
    name, counts = sys.argv[1], Counter()
    for number in range(*map(int, sys.argv[2:] or [200])):
        start = time.process_time()
        try:
            end, reason = outcome(name, *draw(name, number))
        except Exception as error:
            end, reason = "FAULT", repr(error)
        counts["far" if number % 2 else "near", end] += 1
        print(f"{number:4} {time.process_time() - start:5.1f} s {end:8} {reason}"[:240], flush=True)
    print(name, sorted(counts.items()))
