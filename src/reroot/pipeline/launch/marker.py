"""The marker file, by which the receipts tell Snakemake which jobs to run.

Snakemake runs a job if an input is newer than its outputs, and has changed. The marker always is,
so a job that is due takes it as an input. Paths are in the current folder.
"""

import os
import time
from collections.abc import Iterable
from pathlib import Path

from reroot import files
from reroot.pipeline import layout

_RUNNING = "REROOT_WORKFLOW_RUNNING"  # a cluster's jobs load the workflow too, and inherit this


def renew() -> None:
    """Give the marker new content, and a time later than that of every output."""
    if _RUNNING in os.environ:
        return
    files.write_text(layout.MARKER, str(time.time_ns()))
    if ahead := _outputs_from_the_future():
        later = max(path.stat().st_mtime for path in ahead) + 2
        os.utime(layout.MARKER, (later, later))


def start_run() -> None:
    """Bring times back to the present: Snakemake refuses an output older than an input.

    Files are dated ahead when they were copied from a machine with another clock.
    """
    os.environ[_RUNNING] = "1"
    layout.MARKER.touch()
    earlier = layout.MARKER.stat().st_mtime - 2
    for path in _outputs_from_the_future():
        os.utime(path, (earlier, earlier))


def usable(inputs: Iterable[Path]) -> list[Path]:
    """Leave out the user's files that Snakemake would refuse: those absent or dated ahead."""
    return [path for path in inputs if path.is_file() and path.stat().st_mtime <= time.time()]


def _outputs_from_the_future() -> list[Path]:
    now = layout.MARKER.stat().st_mtime
    outputs = (*layout.RESULTS.rglob("*"), *layout.MAIN_REPORTS)
    return [path for path in outputs if _modified(path) > now]


def _modified(path: Path) -> float:
    try:
        return path.stat().st_mtime
    except FileNotFoundError:  # another run may be at work
        return 0.0
