"""The five assignments: their answers, their hints, and what a seed does to them."""

import itertools
import re
from dataclasses import replace
from functools import cache
from pathlib import Path

import nbformat
import numpy as np
import pytest

from hemodels import jeske_kitao
from hemodels.homework import grading, running
from hemodels.homework.checks import agrees, as_numbers
from hemodels.homework.handouts import student_copy
from hemodels.homework.masters import draw, hidden_tests, points, read_master

pytestmark = pytest.mark.usefixtures("no_kernel")

FOLDER = Path(__file__).parents[2] / "homework"
PARTS = [f"part_{number}" for number in range(1, 6)]
OTHER_METHODS = Path(__file__).with_name("other_methods.py").read_text(encoding="utf-8")
# A slip in each solution, of the kind that students make.
SLIPS = {
    "q1_ceiling": ("deductible + (maximum - deductible) / coinsurance", "maximum"),
    "q2_cash": ("insured / (1 + insured) / coinsurance", "uninsured / (1 + uninsured)"),
    "q3_selection": ("(risk + highest) / 2", "highest / 2"),
    "q4_renewal": ("nobody_tempted, well_tempted, 1", "nobody_tempted, 1"),
    "q1_effort": ("economy.discount * ", ""),
    "q2_life": ("-1 / row - cost", "-1 / row"),
    "q3_bonus": (" - guess * bonus", ""),
    "q4_planner": ("loss / output(effort) ** 2", "loss"),
    "q1_survey": ("shares[:, None] * economy.chain()", "economy.chain()"),
    "q2_household": ("economy.chain() @ spent**-2", "(economy.chain() @ spent) ** -2"),
    "q3_distribution": ("hab,hk->hakb", "kab,hk->hakb"),
    "q4_jump": ("economy.discount * expected", "expected"),
    "q1_break": ("tax(income + employer)", "tax(income)"),
    "q2_cap": ("untaxed - purchase.employer_pays", "max(untaxed - purchase.employer_pays, 0)"),
    "q3_vouchers": ("wage - share * bill", "wage"),
    "q4_cliff": ("(limit / wage) ** power / power", "limit / power"),
    "q1_price": ("special.ndtr(score - spread / 2)", "special.ndtr(score + spread / 2)"),
    "q2_rate": ("loan_price(economy, debt,", "loan_price(economy, needed,"),
    "q3_incidence": (" - economy.recovery * penalties", ""),
    "q4_prevention": ("min(economy.bill, economy.penalty * income)", "economy.penalty * income"),
}
solve_once = cache(jeske_kitao.solve)


@pytest.fixture(autouse=True)
def share_equilibria(monkeypatch):
    monkeypatch.setattr(jeske_kitao, "solve", solve_once)


@cache
def assigned(part, seed=1):
    assignment = read_master(FOLDER / f"{part}.md", seed)
    return assignment, grading.answer_key(assignment)


def solutions(assignment):
    cells = assignment.notebook.cells
    return {cell.id: cell.source for cell in cells if cell.metadata.nbgrader.solution}


def hand_in(part, answers, tmp_path):
    assignment, key = assigned(part)
    notebook, path = student_copy(assignment), tmp_path / "work.ipynb"
    for cell in notebook.cells:
        cell.source = answers.get(cell.id, cell.source)
    nbformat.write(notebook, path)
    return grading.grade_file(path, path.name, assignment, student_copy(assignment), key, 30)


def full_marks(part):
    return {cell.id: points(cell) for cell in assigned(part)[0].questions("code")}


@pytest.mark.parametrize("part", PARTS)
def test_the_master_earns_full_marks_and_the_blank_copy_none(part, tmp_path):
    assignment, _ = assigned(part)
    master = hand_in(part, solutions(assignment), tmp_path)
    assert (master.marks, master.notes) == (full_marks(part), [])
    questions = assignment.questions("code") + assignment.questions("markdown")
    assert hand_in(part, {}, tmp_path).marks == {cell.id: 0 for cell in questions}
    stated = re.findall(r"^## \d.*\((\d) marks", (FOLDER / f"{part}.md").read_text("utf-8"), re.M)
    assert list(map(int, stated)) == list(map(points, questions))
    assert sum(map(points, questions)) == 20


@pytest.mark.parametrize("part", PARTS)
def test_other_correct_methods_earn_full_marks(part, tmp_path):
    answers = dict.fromkeys(solutions(assigned(part)[0]), OTHER_METHODS)
    grade = hand_in(part, answers, tmp_path)
    assert (grade.marks, grade.notes) == (full_marks(part), [])


@pytest.mark.parametrize(("part", "number"), list(itertools.product(PARTS, range(1, 5))))
def test_a_plausible_slip_gets_a_hint_and_no_marks(part, number):
    assignment, key = assigned(part)
    cells = {cell.id: cell for cell in assignment.notebook.cells}
    question, answers = assignment.questions("code")[number - 1], solutions(assignment)
    right, wrong = SLIPS[question.id]
    assert right in answers[f"q{number}_answer"]
    answers[f"q{number}_answer"] = answers[f"q{number}_answer"].replace(right, wrong)
    code = [cells["setup"].source, assignment.parameters]
    code += [answers[f"q{each}_answer"] for each in range(1, number + 1)]
    steps = [running.Step("work", "\n".join(code), hidden_tests(question))]
    hidden, visible = running.run([*steps, running.Step("check", question.source)], 30)
    assert not hidden.error
    assert not all(map(agrees, hidden.values, key[question.id]))
    assert re.match(r"AssertionError: expected .*\nHint: \w", visible.error)


@pytest.mark.parametrize("part", PARTS)
def test_last_years_numbers_are_wrong_this_year(part):
    keys = [assigned(part, seed)[1] for seed in range(1, 3 if part == "part_4" else 6)]
    for last_year, this_year in itertools.combinations(keys, 2):
        for name, values in this_year.items():
            assert not all(map(agrees, last_year[name], values)), name


@pytest.mark.parametrize("part", PARTS)
def test_the_student_copy_holds_no_answer(part):
    assignment, key = assigned(part)
    notebook = student_copy(assignment)
    nbformat.validate(notebook)
    text = "\n".join(cell.source for cell in notebook.cells)
    secrets = ["###", "drawn from"]
    checks = assignment.questions("code")
    secrets += [f"\n{test}" for cell in checks for test in hidden_tests(cell)]
    for source in solutions(assignment).values():
        secrets += [line for line in source.splitlines()[1:] if len(line.strip()) > 30]
    numbers = (f"{number:.5g}" for values in key.values() for each in values for number in each)
    secrets += [number for number in numbers if len(number) > 5]
    assert [secret for secret in secrets if secret in text] == []


def corners(part, cell_source):
    """Yield the extremes of the ranges: all of them, or two where a solve is slow."""
    ends = list(itertools.product([0, 1], repeat=cell_source.count("drawn from")))
    for corner in {"part_3": ends[::9], "part_4": [ends[0], ends[-1]]}.get(part, ends):
        yield draw(cell_source, iter(corner).__next__)


def claims_of_part_1(economy, worth_of_a_claim, market, **_):
    return [0 < worth_of_a_claim(economy, 0.2) < 1, 0.05 < market(economy)[1] < 0.95]


def claims_of_part_2(economy, effort_path, planner_and_bonus, **_):
    effort = effort_path(economy, np.tile([economy.sick_output, 1], (7, 1)))
    bonus = planner_and_bonus(economy)[1]
    return [np.all(np.diff(effort, axis=0) < 0), 0 < bonus < 1 - economy.sick_output]


def claims_of_part_3(economy, counted_chain, consumption_rule, **_):
    counted = counted_chain(economy, 0.05)
    misled = replace(economy, onset=counted[1, 0], recovery=counted[0, 1])
    more = consumption_rule(misled, [1])[0] > consumption_rule(economy, [1])[0]
    return [misled.recovery > economy.recovery, more]


def claims_of_part_4(economy, benchmark, tax_break, capped_break, crowding_out, **_):
    base, (_, members, tax) = benchmark(economy), capped_break(economy)
    fixed, general = crowding_out(economy, 1)
    holds = 0.97 < members / base.moments["take_up_group"] < 1
    regressive = np.all(np.diff(tax_break(base)) > 0)
    return [holds, regressive, tax < base.prices.proportional_tax, general < fixed < 0]


def claims_of_part_5(economy, loan_rate, incidence, prevention, **_):
    cheaper = loan_rate(economy, 0.15, 0.2) < loan_rate(economy, 0.15, 1)
    all_default = economy.bill / economy.penalty > 0.7
    with_default, without = prevention(economy, 0.7)
    return [cheaper, all_default, sum(incidence(economy, 0.7)) > 1, with_default < without]


@pytest.mark.parametrize("part", PARTS)
def test_extreme_parameters_are_well_posed_and_bear_out_the_model_answers(part):
    assignment, names = assigned(part)[0], {}
    for cell in assignment.notebook.cells:
        if cell.cell_type == "code" and not cell.metadata.nbgrader.grade:
            exec(cell.source, names)
    master = (FOLDER / f"{part}.md").read_text(encoding="utf-8")
    tests = [test for cell in assignment.questions("code") for test in hidden_tests(cell)]
    for parameters in corners(part, re.search(r"^economy = .*?^\)", master, re.M | re.S)[0]):
        exec(parameters, names)
        assert np.isfinite(as_numbers([eval(test, names) for test in tests])).all(), parameters
        assert all(globals()[f"claims_of_{part}"](**names)), parameters
