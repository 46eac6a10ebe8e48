"""Compile kernels with numba, into a disk cache that cannot go stale.

numba checks only the file that defines a function, so it misses a change to a function or a
constant that comes from another file. Our cache folder is named after the contents of every
file that a kernel can reach: its own subpackage, those whose kernels it imports, and ``numerics``.
"""

import atexit
import hashlib
import inspect
import os
import shutil
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.extending import is_jitted

from hemodels._site import building_site

Function = TypeVar("Function", bound=Callable[..., Any])

# The cache folder of each kernel. Users' own compiled functions are not here.
_FOLDERS: dict[Any, Path | None] = {}


class _Notice(event.Listener):
    """Explain the first wait. numba sends this event only when its cache has missed."""

    given = False

    def on_start(self, started: Any) -> None:
        if self.given or (compiled := started.data["dispatcher"]) not in _FOLDERS:
            return
        if building_site() or sys.stderr is None:
            return
        self.given = True
        later = (
            "Later runs reuse the result."
            if _FOLDERS[compiled]
            else "To keep the result, set NUMBA_CACHE_DIR to a folder that you can write to."
        )
        print(f"hemodels is compiling, which can take half a minute. {later}", file=sys.stderr)

    def on_end(self, ended: Any) -> None:
        pass


event.register("numba:compile", _Notice())


class _LabelledFiles:
    """numba's cache files, each holding the argument types and processor that it is for.

    Two processes that save different versions of a kernel at once can pick the same file name, and
    leave the index pointing one version at the other's machine code.
    """

    def __init__(self, files: Any) -> None:
        self.files, self.flush = files, files.flush

    def save(self, key: Any, code: Any) -> None:
        self.files.save(key, (key, code))

    def load(self, key: Any) -> Any:
        label, code = self.files.load(key) or (None, None)
        return code if label == key else None


@cache
def _cache_folder(*subpackages: Path) -> Path | None:
    """Return a writable folder for this version of the sources, if there is one."""
    reached = {*subpackages, Path(__file__).parent}
    # A household with several stages is a folder. A paper's files hold nothing that a kernel uses.
    patterns = "*.py", "household/*.py"
    sources = sorted(path for each in reached for files in patterns for path in each.glob(files))
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()
    try:
        home = os.environ.get("NUMBA_CACHE_DIR") or os.environ.get("XDG_CACHE_HOME")
        folder = Path(home or Path.home() / ".cache", "hemodels", digest[:16])
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except (OSError, RuntimeError):
        return None
    return folder


@contextmanager
def _caching_in(folder: Path | str) -> Iterator[None]:
    # numba reads this setting when it decorates, so users' own functions are not affected.
    settings = cast(Any, numba.config)
    before, settings.CACHE_DIR = settings.CACHE_DIR, str(folder)
    try:
        yield
    finally:
        settings.CACHE_DIR = before


@contextmanager
def somewhere_to_cache() -> Iterator[None]:
    """Let a library that insists on numba's cache be imported where none can be written."""
    folder = cast(Any, numba.config).CACHE_DIR
    if _cache_folder() is None:
        folder = tempfile.mkdtemp(prefix="hemodels-")
        atexit.register(shutil.rmtree, folder, ignore_errors=True)
    with _caching_in(folder):
        yield


def kernel(function: Function, **options: Any) -> Function:
    """Compile ``function`` on its first call, and keep the machine code on disk."""
    callees: list[Any] = [each.py_func for each in function.__globals__.values() if is_jitted(each)]
    folders = {Path(inspect.getfile(each)).parent for each in [*callees, function]}
    homes = {each.parent if each.name == "household" else each for each in folders}
    folder = _cache_folder(*sorted(homes - {Path(__file__).parent}))
    with _caching_in(folder or ""):
        compiler = numba.njit(cache=folder is not None, nogil=True, error_model="numpy", **options)
        compiled = compiler(function)
    store: Any = getattr(compiled, "_cache", None)
    if hasattr(store, "_cache_file"):
        store._cache_file = _LabelledFiles(store._cache_file)
    _FOLDERS[compiled] = folder
    return cast(Function, compiled)


def bare_kernel(function: Function) -> Function:
    """Compile a kernel that allocates nothing, and so need not count references to its arrays."""
    return kernel(function, _nrt=False, fastmath={"contract", "arcp"})


def inlined(function: Function) -> Function:
    """Compile a small helper into the kernels that call it, which spares them a call's cost."""
    return cast(
        Function,
        numba.njit(nogil=True, error_model="numpy", forceinline=True, _nrt=False)(function),  # type: ignore[call-overload]
    )
