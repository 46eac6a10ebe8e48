import pytest

from hemodels.jeske_kitao import POLICIES
from hemodels.jeske_kitao.paper.tables import result_of


@pytest.fixture(scope="session")
def results():
    return {name: result_of(name, None) for name in POLICIES}


@pytest.fixture(scope="session")
def base(results):
    return results["benchmark"]
