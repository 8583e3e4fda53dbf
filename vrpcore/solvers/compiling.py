"""Numba kernels that are compiled once and cached safely.

Numba checks only a kernel's own file for changes, so after an update it would run stale copies
of what that kernel calls in other files. Here the cache's folder is named after the content of the
kernel's file and of every file of this package that it imports, directly or not. It lies in the
user's cache, so a read-only install works.
"""

import hashlib
import os
import re
import shutil
import tempfile
import time
import zlib
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba import types
from platformdirs import user_cache_path

from vrpcore.solvers.cache_file import CheckedCacheFile
from vrpcore.solvers.linking import compile_subroutine, kernel_options, optimises_once

Function = TypeVar("Function", bound=Callable[..., Any])
_UNUSED_SECONDS = 30 * 24 * 3600
_PACKAGE = next(folder for folder in Path(__file__).parents if folder.name == "vrpcore")
# Parsing the files would add a tenth of a second to every start.
_IMPORT = re.compile(
    rb"^ *(?:from|import) vrpcore\b([\w.]*)(?: import (\([^)]*|.*))?", re.MULTILINE
)


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It is cached on disk and releases the GIL."""
    return _cached(function, nogil=True)


def brief_kernel(function: Function) -> Function:
    """A `kernel` that keeps the GIL, because it is called often and takes microseconds.

    Beside a busy thread, getting the GIL back would take 5 ms each time.
    """
    return _cached(function, nogil=False)


def _cached(function: Function, nogil: bool) -> Function:
    folder = _cache_folder(Path(function.__code__.co_filename))
    usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
    try:
        dispatcher = numba.njit(
            cache=bool(folder), nogil=nogil, error_model="numpy", **kernel_options()
        )(function)
    finally:
        numba.config.CACHE_DIR = usual
    if folder and not numba.config.DISABLE_JIT:
        dispatcher._cache._cache_file.__class__ = CheckedCacheFile
    return cast(Function, dispatcher)


def is_compiled(function: Any) -> bool:
    """Whether a `kernel` is in memory or in the cache on disk."""
    cache_file = getattr(getattr(function, "_cache", None), "_cache_file", None)
    return bool(getattr(function, "signatures", True) or (cache_file and cache_file._load_index()))


def subroutine(function: Function) -> Function:
    """Compile a function that only kernels call. Calling it from Python would crash.

    It has no Python wrapper, which halves the compile time, and it cannot allocate arrays,
    which spares it all reference counting.
    """
    return _compiled_once(function, forceinline=False)


def inlined(function: Function) -> Function:
    """A small `subroutine` that is copied into its callers."""
    return _compiled_once(function, forceinline=True)


def expanded(function: Function) -> Function:
    """A large `subroutine` with one caller."""
    if optimises_once():
        return inlined(function)
    # Compiled alone, all that it calls would be optimised once more.
    return cast(Function, numba.njit(inline="always")(function))


def _compiled_once(function: Function, forceinline: bool) -> Function:
    dispatcher = compile_subroutine(
        function,
        no_cpython_wrapper=True,
        no_cfunc_wrapper=True,
        error_model="numpy",
        forceinline=forceinline,
        _nrt=False,
    )
    # Left alone, Numba compiles a copy for every width of integer and every constant passed in.
    resolve = dispatcher.get_call_template
    name = function.__qualname__

    def template(args: Any, kws: Any) -> Any:
        # Numba's symbol for a record type is a serial number. Two kernels that were compiled in
        # different processes would then call each other's copies of a function.
        records = "".join(arg.name for arg in args if isinstance(arg, types.Record))
        function.__qualname__ = f"{name}_{zlib.crc32(records.encode())}"
        return resolve(tuple(map(_widened, args)), kws)

    dispatcher.get_call_template = template
    return cast(Function, dispatcher)


def _widened(argument: Any) -> Any:
    return numba.int64 if isinstance(argument, types.Integer) else types.unliteral(argument)


def _with_imports(source: Path, found: dict[Path, bytes]) -> dict[Path, bytes]:
    """The contents of a source file and of all that it imports from this package."""
    if source not in found and source.is_file():
        found[source] = source.read_bytes()
        for module, names in _IMPORT.findall(found[source]):
            base = _PACKAGE.joinpath(*module.decode().split("."))
            for path in (base, *(base / name for name in re.findall(r"\w+", names.decode()))):
                _with_imports(path.with_suffix(".py"), found)
                _with_imports(path / "__init__.py", found)
    return found


@cache
def _cache_folder(source: Path) -> Path | None:
    """`None` where nothing can be written: the kernels are then compiled at every start."""
    digest = hashlib.sha256(numba.__version__.encode())
    for content in _with_imports(source, {}).values():
        digest.update(content)
    root = Path(os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("vrpcore")) / "vrpcore-kernels"
    folder = root / f"{source.stem}-{digest.hexdigest()[:16]}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        os.utime(folder)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    for other in root.iterdir():
        with suppress(OSError):
            if time.time() - other.stat().st_mtime > _UNUSED_SECONDS:
                shutil.rmtree(other)
    return folder
