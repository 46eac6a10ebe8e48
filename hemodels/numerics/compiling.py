"""Compile kernels with numba, into a disk cache that cannot go stale.

numba checks only the file that defines a function, so it misses a change to a function or a
constant that comes from another file. Our cache folder is named after the contents of every
file that a kernel can reach: its own subpackage and ``numerics``.
"""

import hashlib
import os
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])


@cache
def _cache_folder(subpackage: Path) -> Path | None:
    """Return a writable folder for this version of the sources, if there is one."""
    sources = sorted({*subpackage.glob("*.py"), *Path(__file__).parent.glob("*.py")})
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()
    try:
        home = os.environ.get("NUMBA_CACHE_DIR") or os.environ.get("XDG_CACHE_HOME")
        folder = Path(home or Path.home() / ".cache", "hemodels", digest[:16])
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except (OSError, RuntimeError):
        return None
    return folder


def kernel(function: Function, **options: Any) -> Function:
    """Compile ``function`` on its first call, and keep the machine code on disk."""
    folder = _cache_folder(Path(function.__code__.co_filename).parent)
    # numba reads this setting when it decorates, so users' own functions are not affected.
    settings = cast(Any, numba.config)
    before, settings.CACHE_DIR = settings.CACHE_DIR, str(folder or "")
    try:
        compiler = numba.njit(cache=folder is not None, nogil=True, error_model="numpy", **options)
        return cast(Function, compiler(function))
    finally:
        settings.CACHE_DIR = before


def bare_kernel(function: Function) -> Function:
    """Compile a kernel that allocates nothing, and so need not count references to its arrays."""
    return kernel(function, _nrt=False, fastmath={"contract", "arcp"})


def inlined(function: Function) -> Function:
    """Compile a small helper into the kernels that call it, which spares them a call's cost."""
    return cast(
        Function,
        numba.njit(nogil=True, error_model="numpy", forceinline=True, _nrt=False)(function),  # type: ignore[call-overload]
    )
