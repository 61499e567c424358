"""Compile a kernel on first use, and keep the machine code in the user's cache folder."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import numba
import numpy as np
from platformdirs import user_cache_dir

Function = TypeVar("Function", bound=Callable[..., Any])
_SETTINGS: Any = numba.config  # its attributes are made at run time


def _cache_folder() -> str:
    # Numba misses an edit to a function that a cached one calls, so the folder is named after
    # all the kernels' source.
    source = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
    root = _SETTINGS.CACHE_DIR or user_cache_dir("reroot")
    return str(Path(root, hashlib.sha256(source).hexdigest()[:16]))


_CACHE = _cache_folder()


def kernel(function: Function) -> Function:
    """Compile `function`. Sums may be reordered, which lets them use vector instructions."""
    if _SETTINGS.DISABLE_JIT:
        return function
    compiled: Any = numba.njit(function, fastmath={"reassoc", "contract"}, error_model="numpy")
    users_setting, _SETTINGS.CACHE_DIR = _SETTINGS.CACHE_DIR, _CACHE
    try:
        compiled.enable_caching()
    except RuntimeError:
        pass  # no folder can be written: compile anew in each process
    finally:
        _SETTINGS.CACHE_DIR = users_setting
    return compiled


def plain(values: Any) -> np.ndarray:
    """Return the one array type that kernels are compiled for; any other would compile again."""
    return np.require(values, np.float64, ["C", "W"])


def per_draw(value: int | np.ndarray, draws: int) -> np.ndarray:
    """Spread a whole number, or one for each draw, over the draws."""
    return np.full(draws, value, dtype=np.int64)
