import pytest

from hemodels import aca
from hemodels.aca.paper import alternatives, studies
from hemodels.aca.paper.specifications import RESPECIFIED
from hemodels.replication.shipped import look_up


@pytest.mark.parametrize("name", RESPECIFIED)
def test_each_other_specification_hits_the_targets_of_its_fit(name):
    solved = look_up(studies.OTHER_SPECIFICATIONS[name])
    targets = {
        "interest_rate": 0.042,
        "take_up_medicaid": 0.0962,
        "take_up_individual": 0.0555,
        "reform_tax": 0,
    }
    assert solved["benchmark"][list(targets)].to_dict() == pytest.approx(targets, abs=5e-4)
    assert max(each["max_residual"] for each in solved.values()) < 5e-4


def test_a_reform_of_another_benchmark_keeps_that_benchmarks_inputs():
    economy, before = RESPECIFIED["Medicaid limit 6000"]
    case = studies.OTHER_SPECIFICATIONS["Medicaid limit 6000"].cases["aca"]
    assert case[:2] == (economy, aca.enact(*aca.PROVISIONS, policy=before))


def test_group_coverage_cannot_exceed_the_printed_offer_rate():
    assert alternatives.reforms_under("offer rate 0.63").loc["group"].max() < 63


def test_table_12_adds_up_and_is_the_source_of_our_inputs():
    means = aca.table(12)["mean"]
    covered = means.filter(regex="^Share (uninsured|with)")
    assert len(covered) == 4 and covered.sum() == pytest.approx(1, abs=0.001)
    assert tuple(means.filter(like="Coinsurance")[:3]) == aca.Policy().coinsurance[:3]
    assert means["Hourly wage, dollars"] == aca.Economy().mean_wage
