"""One reform in each economy's own terms, and its effects in common ones."""

import warnings
from dataclasses import replace
from types import ModuleType
from typing import Any

import pandas as pd

from hemodels import _checks, aca, jang, jeske_kitao, vouchers

# The moment that holds the tax that pays.
TAXES = {
    jeske_kitao: "proportional_tax",
    vouchers: "voucher_tax",
    aca: "reform_tax",
    jang: "proportional_tax",
}


def model_of(economy: Any) -> ModuleType:
    for model in TAXES:
        if isinstance(economy, model.Economy):
            return model
    raise TypeError("base must be a solved economy of jeske_kitao, vouchers, aca or jang")


def reform(base: Any, *, penalty: float = 0.0, income_limit: float | None = None) -> Any:
    """Return the policy of ``base``, with a mandate, public insurance, or both.

    Parameters
    ----------
    base
        A result of ``jeske_kitao``, ``vouchers``, ``aca`` or ``jang``.
    penalty
        The share of taxable income that a worker pays for choosing no insurance.
    income_limit
        Workers with less income than this multiple of the base's output per head get free
        insurance, whatever their assets. It replaces any Medicaid that there was; None leaves that
        as it is.
    """
    model = model_of(getattr(base, "economy", None))
    policy = replace(base.policy, penalty=penalty)
    if income_limit is None:
        return policy
    limit = _checks.numbers("income_limit", income_limit, "[0, 100]") * base.moments["output"]
    _checks.fraction("income_limit", income_limit, 5)
    if model is vouchers:
        limit /= base.prices.median_income
    elif model is aca:
        limit *= base.economy.dollars / policy.poverty_line_dollars
        policy = replace(policy, asset_test=False)
    elif model is jang:
        policy = replace(policy, medicaid_asset_limit=None)
    # In the economy's own units the limit may be large, and nobody typed it.
    with warnings.catch_warnings(action="ignore", category=_checks.PercentageWarning):
        return replace(policy, medicaid_income_limit=limit)


def effects(reform: Any, base: Any) -> pd.Series:
    """Return the changes from ``base`` to ``reform``, on measures that all four economies share.

    ``insured`` and the flat ``tax`` on income (on wages in ``vouchers``) are in points; ``output``,
    ``capital`` and ``medical_spending`` in percent. ``welfare`` is the rise in consumption, at all
    ages and in all states of the base, that an entrant would like as well as the reform.
    """
    model = model_of(getattr(base, "economy", None))
    welfare, old, new = model.entrants_gain(reform, base), base.moments, reform.moments

    def growth(*names: str) -> float:
        return 100 * ((new / old)[list(names)].prod() - 1)

    return pd.Series(
        {
            "insured": 100 * (new["take_up"] - old["take_up"]),
            "output": growth("output"),
            "capital": growth("output", "capital_output"),
            "medical_spending": growth("output", "medical_share_of_output"),
            "tax": 100 * (new[TAXES[model]] - old[TAXES[model]]),
            "welfare": welfare,
        }
    )
