"""Allow one run at a time in a folder. The operating system frees the lock when a run ends."""

import os
import sys
import time
from importlib.util import find_spec
from pathlib import Path

from reroot.errors import RerootError
from reroot.pipeline import layout

HELD = "REROOT_LOCK_HELD"  # tells Snakemake that `reroot run` has the lock for it


def require_unix() -> None:
    if sys.platform == "win32" or find_spec("fcntl") is None:
        raise RerootError(
            "The workflow does not run on Windows itself.",
            "Run it in the Windows Subsystem for Linux (WSL). The tests work without that, in "
            "Python and through 'reroot test' and 'reroot order'.",
        )


def acquire(workdir: Path) -> int:
    """Wait for the lock and return its descriptor. The file holds the time of the start."""
    require_unix()
    import fcntl

    path = workdir / layout.LOCK
    path.parent.mkdir(parents=True, exist_ok=True)
    descriptor = os.open(path, os.O_CREAT | os.O_WRONLY, 0o666)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        print("Waiting for another run in this folder to finish.", file=sys.stderr)
        fcntl.flock(descriptor, fcntl.LOCK_EX)
    except OSError:
        pass  # some cluster file systems have no locks; every write is atomic without one
    os.ftruncate(descriptor, 0)
    os.write(descriptor, str(time.time()).encode())
    return descriptor


def seconds_held(workdir: Path) -> float:
    """Return how long ago the present run took the lock."""
    try:
        return time.time() - float((workdir / layout.LOCK).read_bytes())
    except (OSError, ValueError):
        return 0.0
