"""A percentage typed for a fraction is refused, or earns a warning."""

import dataclasses
import warnings
from importlib import import_module

import numpy as np
import pytest

from hemodels import aca, jang, two_period, vouchers
from hemodels.replication import ECONOMIES

KINDS = [
    getattr(import_module(f"hemodels.{name}"), kind)
    for name in ECONOMIES
    for kind in ("Economy", "Policy")
] + [import_module("hemodels.life_cycle").Economy]


@pytest.mark.parametrize(
    ("kind", "field", "value", "meant"),
    [
        (two_period.Economy, "discount", 96, "0.96"),
        (jang.Policy, "medicaid_income_limit", 44, "0.44"),
        (aca.Policy, "medicaid_income_limit", 133, "1.33"),
        (vouchers.Policy, "medicaid_income_limit", 44, "0.44"),
    ],
)
def test_the_warning_names_the_fraction_and_the_users_line(kind, field, value, meant):
    with pytest.warns(UserWarning, match=f"{field} is not in percent.* pass {meant}$") as caught:
        assert getattr(kind(**{field: value}), field) == value
        dataclasses.replace(kind(), **{field: value})
    assert [each.filename for each in caught] == [__file__] * 2


def test_an_error_names_the_fraction():
    with pytest.raises(ValueError, match=r"If that is a percentage, pass 0\.96$"):
        jang.Economy(discount=96)


def test_a_limit_that_admits_everyone_is_no_percentage():
    assert jang.Policy(medicaid_income_limit=1000).medicaid_income_limit == 1000


def accepted_in_silence(kind, field, value):
    with warnings.catch_warnings(action="error"):
        try:
            kind(**{field: value})
        except (ValueError, UserWarning):
            return False
    return True


@pytest.mark.parametrize("kind", KINDS, ids=lambda kind: f"{kind.__module__}.{kind.__name__}")
def test_no_rate_or_share_is_accepted_in_percent(kind):
    words = ("discount", "share", "rate", "tax", "markup", "probability", "limit", "coverage")
    words += ("growth", "depreciation", "persistence", "replacement", "coinsurance")
    silent = [
        name
        for name, default in vars(kind()).items()
        if name.removesuffix("s").endswith(words)
        and isinstance(default, float | tuple)
        and np.any(default)
        and accepted_in_silence(kind, name, 100 * np.array(default))
    ]
    assert silent == []
