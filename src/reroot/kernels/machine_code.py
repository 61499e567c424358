"""Compile functions with Numba, and keep the machine code in the user's cache folder.

This is the only module that imports Numba, and it does so late, since that takes a while. Some of
what it uses is private to Numba. If such a part changes, compiling is slower or is repeated in
each process, and the results stay the same.
"""

import hashlib
import os
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from platformdirs import user_cache_dir

# Sums may be reordered, which lets them use vector instructions.
_OPTIONS: dict[str, Any] = {"fastmath": {"reassoc", "contract"}, "error_model": "numpy"}


def _cache_folders() -> list[str]:
    # Numba misses an edit to a function that a cached one calls, so the folder is named after
    # all the kernels' source.
    here = Path(__file__).parent
    source = b"".join(path.read_bytes() for path in sorted(here.rglob("[!.]*.py")))
    roots = os.environ.get("NUMBA_CACHE_DIR") or user_cache_dir("reroot"), here / "__pycache__"
    return [str(Path(root, hashlib.sha256(source).hexdigest()[:16])) for root in roots]


_CACHES = _cache_folders()


def is_stored(function: Callable[..., Any]) -> bool:
    """Say whether an earlier process has left machine code for `function`."""
    pattern = f"*/{Path(function.__code__.co_filename).stem}.{function.__name__}-*.nbi"
    with suppress(OSError):
        return any(any(Path(folder).glob(pattern)) for folder in _CACHES)
    return False


def for_python(function: Callable[..., Any]) -> Callable[..., Any]:
    """Return a version that is compiled at its first call, or else loaded from the cache."""
    compiled = _jit(function, without=["cfunc"])
    with suppress(Exception):
        compiled._cache = _writable_cache(function)
    return compiled


def for_kernels(function: Callable[..., Any], inline: bool) -> Callable[..., Any]:
    """Return a version that only compiled code can call. It is stored as a part of its callers."""
    return _jit(function, without=["cfunc", "cpython"], inline="always" if inline else "never")


def _jit(function: Callable[..., Any], without: list[str], **options: Any) -> Any:
    """Compile `without` the wrappers that no caller needs, since each takes time to compile."""
    import numba

    with suppress(Exception):
        from numba.core.cpu import CPUTargetOptions

        names = (f"no_{wrapper}_wrapper" for wrapper in without)
        options |= {name: True for name in names if hasattr(CPUTargetOptions, name)}
    return numba.njit(function, **_OPTIONS, **options)


def _writable_cache(function: Callable[..., Any]) -> Any:
    import numba
    from numba.core.caching import FunctionCache

    class DispensableCache(FunctionCache):
        """A full disk or a damaged file costs a compilation, and never the result."""

        def load_overload(self, *arguments: Any, **keywords: Any) -> Any:
            try:
                return super().load_overload(*arguments, **keywords)
            except Exception:  # unpickling damaged bytes can raise anything
                with suppress(Exception):
                    self.flush()
                return None

        def save_overload(self, *arguments: Any, **keywords: Any) -> None:
            with suppress(Exception):
                super().save_overload(*arguments, **keywords)

    settings: Any = numba.config
    users_folder = settings.CACHE_DIR
    try:
        for folder in _CACHES:
            settings.CACHE_DIR = folder
            with suppress(RuntimeError):
                # Numba's own second choice lacks the digest, and so could serve older code.
                if (cache := DispensableCache(function)).cache_path.startswith(folder):
                    return cache
    finally:
        settings.CACHE_DIR = users_folder
    raise OSError("No cache folder can be written.")
