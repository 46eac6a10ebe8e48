import pytest

from hemodels.cole_kim_krueger import regimes


@pytest.fixture(scope="session")
def results():
    return regimes()


@pytest.fixture(scope="session")
def base(results):
    return results["competitive"]
