"""The table of one household's choices, against the paper's budget and the economy's totals."""

from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hemodels import jang
from hemodels.jang import primitives
from hemodels.jang.economy import AGES, GROUP_OF_PERIOD
from hemodels.jang.equilibrium import GUESS
from hemodels.jang.states import build

GRID = jang.Grid(
    wage_points=3, health_points=5, capital_points=6, care_points=6, choice_smoothing=1e-9
)
NO_MEDICAID = jang.Policy(medicaid_income_limit=0)


@cache
def solved(policy=NO_MEDICAID, **changes):
    return jang.solve(jang.Economy(**changes), policy, grid=GRID, prices=GUESS)


@settings(max_examples=40, deadline=None)
@given(
    age=st.sampled_from(AGES),
    productivity=st.floats(0.1, 5),
    health=st.floats(0.3, 1),
    history=st.sampled_from(["good", "bad"]),
    insurance=st.sampled_from(["none", "individual", "group", "medicaid"]),
    offer=st.booleans(),
    emergency=st.sampled_from(["none", "mild", "severe"]),
    expense=st.floats(0, 0.043),
)
def test_every_row_satisfies_the_printed_budget(age, **state):
    result = solved(jang.Policy())
    table, economy, rate = (
        result.policy_functions(age, **state),
        result.economy,
        GUESS.interest_rate,
    )
    working, wage = age < 65, table.attrs["productivity"]
    pay = primitives.wage(economy, rate) - state["offer"] * GUESS.wage_deduction
    earnings = working * pay * primitives.age_efficiency(economy, age) * wage
    earnings *= table.attrs["health"] ** economy.health_elasticity
    pension = (not working) * primitives.pension(economy, GUESS, wage)
    rates = {"none": (0, 0), "individual": economy.individual_coverage}
    rates = rates.get(state["insurance"], economy.group_coverage)
    own_care, own_bill = 1 - np.array(rates if working else economy.medicare_coverage)
    bill = dict(zip(["mild", "severe"], economy.emergency_bill, strict=True)).get(
        state["emergency"], 0
    )
    repays = ~table["default"].to_numpy()
    assets = repays * table.index.to_numpy()
    income = earnings + pension + rate / (1 + rate) * np.maximum(assets, 0)
    tax = result.policy.progressive_tax(income) + GUESS.proportional_tax * income
    kept = (1 - economy.payroll_tax) * (1 - economy.default_penalty * (state["history"] == "bad"))
    resources = kept * earnings + pension + GUESS.bequest + assets - tax
    resources -= (not working) * economy.medicare_premium
    resources -= repays * (own_bill * bill + state["expense"])
    uses = table[["consumption", "bonds", "premium"]].sum(axis=1)
    assert np.allclose(uses + own_care * table["medical_spending"], resources, atol=1e-9)
    assert table["consumption"].min() > 0 and table["next_health_capital"].max() <= 1 + 1e-12
    # Savers get the safe rate, and borrowers promise more than that.
    assert np.all(table["next_assets"] <= (1 + rate) * table["bonds"] + 1e-9)
    saving = table.query("bonds >= 0")
    assert np.allclose(saving["next_assets"], (1 + rate) * saving["bonds"])
    assert table["default"].is_monotonic_decreasing and (working or repays.all())
    assert state["offer"] or "group" not in set(table["insurance"])


@pytest.mark.parametrize("age", [23, 44, 62, 71, 98])
def test_the_choices_add_up_to_the_economys_profiles(age):
    # With next to no expense shock, its mean stands for all of its values.
    result, period = solved(largest_expense=1e-5), AGES.index(age)
    economy, model, group = result.economy, build(result.economy, GRID), GROUP_OF_PERIOD[period]
    totals, kinds = np.zeros(3), (2, 3) if age < 65 else (1, 1)
    for wage, history, held, health, event in np.ndindex(3, *kinds, 5, 3):
        mass = model.groups[group].odds[:, event, health]
        mass = mass @ result.distribution[period, wage, history, held]
        if mass.sum() < 1e-4 * result.distribution[period].sum():
            continue
        labor = primitives.age_efficiency(economy, age) * model.wages[wage]
        labor *= model.health[health] ** economy.health_elasticity
        earnings = primitives.wage(economy, GUESS.interest_rate) * labor
        chance = (age < 65) * primitives.offer_probability(economy, min(group, 3), earnings)
        for offer in (False, True):
            table = result.policy_functions(
                age,
                productivity=model.wages[wage],
                health=model.health[health],
                history=("good", "bad")[history],
                insurance=("none", "individual", "group")[held],
                offer=offer,
                emergency=("none", "mild", "severe")[event],
            )
            people = (chance if offer else 1 - chance) * mass[-len(table) :]
            spending = table["medical_spending"] + [0, *economy.emergency_bill][event]
            totals += [people.sum(), people @ table["consumption"], people @ spending]
    expected = result.profiles.loc[age, ["consumption", "medical_spending"]]
    assert totals[1:] / totals[0] == pytest.approx(expected.to_numpy(), rel=0.01)


def test_a_retiree_who_cannot_pay_has_no_choices():
    table = solved().policy_functions(71, expense=3)
    assert table["consumption"].isna().tolist() == (table["value_of_repaying"] == -np.inf).tolist()
    assert np.isnan(table["next_assets"][0]) and table["insurance"].iloc[-1] == "medicare"


@pytest.mark.parametrize(
    "wrong",
    [
        {"age": 24},
        {"health": 0},
        {"health": 80},
        {"productivity": -1},
        {"history": "poor"},
        {"insurance": "medicare"},
        {"emergency": True},
        {"offer": "yes"},
        {"expense": np.nan},
    ],
)
def test_a_bad_state_is_named(wrong):
    with pytest.raises(ValueError, match=next(iter(wrong))):
        solved().policy_functions(**{"age": 23} | wrong)
