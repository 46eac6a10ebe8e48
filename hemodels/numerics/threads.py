"""Keep the linear algebra on one thread."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

from threadpoolctl import ThreadpoolController


@cache
def _controller() -> ThreadpoolController:
    return ThreadpoolController()


@contextmanager
def one_thread() -> Iterator[None]:
    """Our matrices are small, and in a container BLAS would start a thread per core of the host."""
    with _controller().limit(limits=1, user_api="blas"):
        yield
