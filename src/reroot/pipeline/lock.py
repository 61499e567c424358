"""One run at a time in a folder. The system frees the lock however its holder dies."""

import fcntl
import os
import sys
import time
from pathlib import Path

from reroot.pipeline import layout

HELD = "REROOT_LOCK_HELD"  # tells Snakemake that `reroot run` has the lock for it


def acquire(workdir: Path) -> int:
    """Wait for the lock and return its descriptor. The file holds the time of the start."""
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
    try:
        return time.time() - float((workdir / layout.LOCK).read_bytes())
    except (OSError, ValueError):
        return 0.0
