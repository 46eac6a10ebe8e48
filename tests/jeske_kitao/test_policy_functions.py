"""The table of one household's choices, against the paper's budget and the economy's totals."""

from functools import cache
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hemodels import jeske_kitao
from hemodels.jeske_kitao.equilibrium import GUESS
from hemodels.jeske_kitao.moments import AGES

GRID = jeske_kitao.Grid(asset_points=25, choice_smoothing=1e-6)
BINS = range(1, 6)


@cache
def solved(policy="benchmark", **changes):
    return jeske_kitao.solve(jeske_kitao.Economy(**changes), policy, grid=GRID, prices=GUESS)


@settings(max_examples=60, deadline=None)
@given(
    age=st.sampled_from(AGES),
    income=st.sampled_from(BINS),
    bill=st.sampled_from(BINS),
    insurance=st.sampled_from(["none", "individual", "group"]),
    offer=st.booleans(),
)
def test_every_row_satisfies_the_printed_budget(age, **state):
    result, generation = solved(), AGES.index(age)
    table, economy, level = result.policy_functions(age, **state), result.economy, result.moments
    working, row, column = generation < 3, min(generation, 3), state["bill"] - 1
    covered = (state["insurance"] != "none") * economy.coverage[row][column]
    covered = economy.medicare_coverage[column] if age == "old" else covered
    bill, half_payroll = economy.bills[row][column], (GUESS.pension_tax + GUESS.medicare_tax) / 2
    efficiency = economy.efficiency[generation][state["income"] - 1] if working else 0
    wage = level["wage"] - state["offer"] * GUESS.wage_deduction
    salary = (1 - half_payroll) * wage * efficiency
    pension = economy.replacement_rate * level["mean_salary"]
    benefits = (not working) * (pension - economy.medicare_premium * level["output"])
    wealth = table.index.to_numpy() + GUESS.bequest
    income = salary + GUESS.interest_rate * wealth

    def income_tax(taxable):
        return result.policy.progressive_tax(taxable) + GUESS.proportional_tax * taxable

    in_group = (table["insurance"] == "group").to_numpy()
    deducted = in_group * (1 - economy.employer_share) * GUESS.group_premium
    individual = result.individual_premiums.loc[state["bill"], age] if working else 0
    premium = deducted + (table["insurance"] == "individual") * individual
    taxes = income_tax(np.maximum(income - deducted, 0)) + half_payroll * (salary - deducted)
    resources = wealth + income + benefits - (1 - covered) * bill
    floor = (1 + economy.consumption_tax) * economy.consumption_floor + income_tax(income)
    cash = np.maximum(resources, floor) - taxes
    uses = (1 + economy.consumption_tax) * table["consumption"] + table["next_assets"] + premium
    assert np.allclose(uses, cash) and np.allclose(table["cash_on_hand"], cash)
    assert np.allclose(table["premium"], premium) and np.allclose(table["taxes"], taxes)
    assert np.allclose(table["transfer"], np.maximum(floor - resources, 0))
    assert np.allclose(table[["medical_spending", "out_of_pocket"]], [bill, (1 - covered) * bill])
    assert table["consumption"].min() > 0 and table["next_assets"].min() >= 0
    assert (state["offer"] and working) or not in_group.any()
    assert working != (set(table["insurance"]) == {"medicare"})


@pytest.mark.parametrize(("policy", "risk_aversion"), [("benchmark", 2.0), ("3-A", 1.0)])
@pytest.mark.parametrize("age", ["35-49", "newly retired"])
def test_the_choices_add_up_to_the_economys_profiles(age, policy, risk_aversion):
    result, totals = solved(policy, risk_aversion=risk_aversion), np.zeros(3)
    for kind, (its_age, offer, income) in enumerate(result.axes["kind"]):
        for bill, held in product(BINS, (0, 1)) if its_age == age else ():
            table = result.policy_functions(
                age,
                income=max(income, 1),
                bill=bill,
                insurance=("none", "group")[held],
                offer=offer,
            )
            assert np.allclose(table["value"], result.values[kind, bill - 1, held], atol=1e-3)
            people = result.distribution[kind, bill - 1, held]
            buys = table["insurance"].isin(["individual", "group"])
            totals += [people.sum(), people @ table["consumption"], people @ buys]
    expected = result.profiles.loc[age, ["consumption", "take_up"]].to_numpy()
    assert totals[1:] / totals[0] == pytest.approx(expected, rel=1e-3)


def test_the_premium_is_net_of_credits_and_includes_the_penalty():
    result = solved(jeske_kitao.Policy(individual_credit_dollars=500, penalty=0.001))
    table = result.policy_functions("50-64", income=2, bill=3)
    paid = dict(list(table.groupby("insurance")["premium"]))
    net = result.individual_premiums.loc[3, "50-64"] - 500 / result.economy.dollars
    assert np.allclose(paid["individual"], net) and 0 < paid["none"].max() < 0.01


@pytest.mark.parametrize(
    "wrong",
    [
        {"age": 30},
        {"income": 0},
        {"income": 30_000},
        {"income": True},
        {"bill": 2.5},
        {"bill": np.nan},
        {"insurance": "medicare"},
        {"offer": "yes"},
    ],
)
def test_a_bad_state_is_named(wrong):
    with pytest.raises(ValueError, match=next(iter(wrong))):
        solved().policy_functions(**{"age": "20-34"} | wrong)
