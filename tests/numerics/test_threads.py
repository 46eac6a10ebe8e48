from concurrent.futures import ThreadPoolExecutor

import pytest
import scipy.linalg  # noqa: F401  (loads the BLAS under test)
from threadpoolctl import threadpool_info, threadpool_limits

from hemodels.numerics.threads import one_thread


def blas_threads():
    return {each["num_threads"] for each in threadpool_info() if each["user_api"] == "blas"}


@pytest.fixture
def two_threads():
    """Start from two on any machine. A thread that has ended keeps no claim on the limit."""

    def elsewhere(task):
        with ThreadPoolExecutor(1) as pool:
            return pool.submit(task).result()

    limit = elsewhere(lambda: threadpool_limits(2, "blas"))
    if blas_threads() != {2}:
        pytest.skip("this BLAS has no limit for the whole process")
    yield
    elsewhere(limit.restore_original_limits)


@pytest.mark.parametrize("last", [0, 1])
def test_the_last_thread_to_leave_lifts_the_limit(two_threads, last):
    with ThreadPoolExecutor(1) as one, ThreadPoolExecutor(1) as other:
        for threads in ([one, other], [other, one]):
            holds = [one_thread(), one_thread()]
            for thread, hold in zip(threads, holds, strict=True):
                thread.submit(hold.__enter__).result()
            for leaving, expected in ((1 - last, {1}), (last, {2})):
                threads[leaving].submit(holds[leaving].__exit__, None, None, None).result()
                assert blas_threads() == expected
        # Our threads are still alive, and must not stand in the way of a user's own limit.
        with threadpool_limits(1, "blas"):
            assert blas_threads() == {1}


def test_a_users_own_limit_outlasts_ours(two_threads):
    with threadpool_limits(3, "blas"):
        with one_thread():
            assert blas_threads() == {1}
        assert blas_threads() == {3}
    assert blas_threads() == {2}
