"""The sweeps in ``store/``, which commit 8490094 wrote for these cases."""

from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import hemodels
from hemodels import aca, cole_kim_krueger, jang, jeske_kitao, life_cycle, two_period, vouchers

STORE = Path(__file__).with_name("store")
MODELS = (two_period, cole_kim_krueger, jeske_kitao, vouchers, aca, jang)


@dataclass(frozen=True, kw_only=True)
class Capped(jang.Policy):
    """A reader's subclass, with a field of its own and a new default for one of ours."""

    __module__ = "__main__"
    cap: float = 0.5
    medicaid_income_limit: float = 1


# What the defaults were at that commit, where better ones have replaced them.
RELEASED = {
    vouchers: (*vouchers.READINGS["losses paid"], vouchers.SHARP_GRID),
    aca: tuple(aca.SPECIFICATIONS["taxable income"]),
    jang: (jang.STATIONARY_ENTRANTS, jang.Policy(), jang.FIXED_GRID),
}


def defaults(model):
    return RELEASED.get(model) or (model.Economy(), model.Policy(), model.Grid())


def last_reforms(model):
    """Return the last two named reforms, as changes to the benchmark's policy of that commit."""
    today, released = vars(model.Policy()), defaults(model)[1]
    return [
        replace(released, **{name: new for name, new in vars(each).items() if new != today[name]})
        for each in list(model.POLICIES.values())[-2:]
    ]


# `len` stands in for a reader's own function: only the keys are at stake in those sweeps.
SWEEPS = {
    "defaults": (len, [defaults(each) for each in MODELS]),
    "reforms": (len, [last_reforms(each) for each in MODELS]),
    "others": (len, [(life_cycle.Economy(discount=1), Capped(), jang.Policy(penalty=0.1))]),
    "functions": (len, [(aca.welfare, vouchers.table, jang.solve, two_period.Policy.fine)]),
    "curves": (partial(two_period.break_even_curve, [0.1, 0.2], None), [two_period.Policy()]),
    "tables": (cole_kim_krueger.table, [1]),
}

if __name__ == "__main__":
    for function, cases in SWEEPS.values():
        hemodels.sweep(function, cases, store=STORE)
