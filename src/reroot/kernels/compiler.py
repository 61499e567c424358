"""Compile a kernel on first use, and keep the machine code in the user's cache folder."""

import hashlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

import numba
import numpy as np
from numba.core.caching import FunctionCache
from platformdirs import user_cache_dir

Function = TypeVar("Function", bound=Callable[..., Any])
_SETTINGS: Any = numba.config  # its attributes are made at run time
# Sums may be reordered, which lets them use vector instructions.
_OPTIONS: Any = {
    "fastmath": {"reassoc", "contract"},
    "error_model": "numpy",
    "no_cfunc_wrapper": True,
}


def _cache_folders() -> list[str]:
    # Numba misses an edit to a function that a cached one calls, so the folder is named after
    # all the kernels' source.
    here = Path(__file__).parent
    source = b"".join(path.read_bytes() for path in sorted(here.rglob("[!.]*.py")))
    roots = _SETTINGS.CACHE_DIR or user_cache_dir("reroot"), here / "__pycache__"
    return [str(Path(root, hashlib.sha256(source).hexdigest()[:16])) for root in roots]


_CACHES = _cache_folders()


class _DispensableCache(FunctionCache):
    """A full disk or a damaged file costs a compilation, and never the result."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            return super().load_overload(sig, target_context)
        except Exception:  # unpickling damaged bytes can raise anything
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(Exception):
            super().save_overload(sig, data)


def kernel(function: Function) -> Function:
    """Compile `function` on its first call."""
    if _SETTINGS.DISABLE_JIT:
        return function
    compiled: Any = numba.njit(function, **_OPTIONS)
    if cache := _writable_cache(function):
        compiled._cache = cache
    return compiled


def inlined(function: Function) -> Function:
    """Compile `function` as a part of its caller, for each kernel compiles its callees anew."""
    compiled: Any = numba.njit(function, inline="always", **_OPTIONS)
    return compiled


def _writable_cache(function: Callable[..., Any]) -> FunctionCache | None:
    users_setting = _SETTINGS.CACHE_DIR
    try:
        for folder in _CACHES:
            _SETTINGS.CACHE_DIR = folder
            with suppress(RuntimeError):
                # Numba's own second choice lacks the digest, and so could serve older code.
                if (cache := _DispensableCache(function)).cache_path.startswith(folder):
                    return cache
    finally:
        _SETTINGS.CACHE_DIR = users_setting
    return None


def plain(values: Any) -> np.ndarray:
    """Return the one array type that kernels are compiled for; any other would compile again."""
    return np.require(values, np.float64, ["C", "W"])


def per_draw(value: int | np.ndarray, draws: int) -> np.ndarray:
    """Spread a whole number, or one for each draw, over the draws."""
    return np.full(draws, value, dtype=np.int64)
