import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hemodels.numerics.chains import narrowed


@given(st.integers(3, 15), st.floats(0, 2))
def test_a_narrowed_distribution_has_the_variance_asked_for_if_the_grid_can(points, share):
    # A Rouwenhorst grid whose stationary variance is one.
    levels = np.sqrt(points - 1) * np.linspace(-1, 1, points)
    shares = narrowed(points, share)
    assert shares.min() >= 0 and shares.sum() == pytest.approx(1)
    assert shares @ levels == pytest.approx(0, abs=1e-12)
    assert shares @ levels**2 == pytest.approx(np.clip(share, np.min(levels**2), 1), abs=1e-9)
