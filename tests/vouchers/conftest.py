import pytest

from hemodels import vouchers


@pytest.fixture(scope="session")
def small():
    return vouchers.Grid(asset_points=16, health_points=8)


@pytest.fixture(scope="session")
def results(small):
    return vouchers.experiments(grid=small)
