"""Bring a folder's report up to date, and say how it went."""

import os
import signal
import sys
import tempfile
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import chdir, contextmanager
from pathlib import Path
from typing import Any

from platformdirs import user_cache_path
from threadpoolctl import threadpool_limits

from reroot.errors import RerootError
from reroot.pipeline import layout, lock
from reroot.pipeline.config import warn_of_misnamed
from reroot.pipeline.launch import scheduler, summary
from reroot.pipeline.launch.invocation import runnable
from reroot.pipeline.plan import STUDIES_IN_A_JOB, Plan
from reroot.pipeline.products import Product
from reroot.pipeline.work import Work

_INTERRUPTED = 130
_ROOM_FOR_CACHES = 1 << 20  # bytes


def launch(workdir: Path, overrides: Mapping[str, Any], cores: str, extra: Sequence[str]) -> int:
    """Return the exit status. With `extra` arguments, Snakemake's own output is shown."""
    if scheduler.only_reports(extra) and (status := launch(workdir, overrides, cores, [])):
        return status
    plan = Plan(workdir, overrides)
    plan.check_data()
    warn_of_misnamed(workdir)
    watched = workdir / layout.MANIFEST, workdir / layout.DOWNLOAD
    held = lock.acquire(workdir)
    on_termination = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        report, download = map(_identity, watched)
        with _environment(**scheduler.ONE_THREAD, **_caches(workdir)):
            with _work_in(workdir, overrides) as work:
                due = work.due(work.plan.vintage)
                if direct := not extra and _is_one_job(work.plan, due, cores):
                    _make(due)
            if not direct:
                command = scheduler.command(workdir, overrides, cores, extra)
                if not scheduler.run(command, plan, due, held, quiet=not extra):
                    return 1
                if not extra:
                    _require_current(workdir, overrides)
        if _identity(watched[1]) != download:
            from reroot.pipeline.steps import downloading

            print(runnable(downloading.outcome(watched[1])))
        if _identity(watched[0]) == report:
            if extra:  # a dry run, or another target
                return 0
            if not due:
                print("Everything is up to date; nothing was computed.")
        print(summary.of_run(workdir))
        if plan.settings.strict:
            summary.require_complete(workdir)
        return 0
    except KeyboardInterrupt:
        print("\nInterrupted. The same command carries on from here.", file=sys.stderr)
        return _INTERRUPTED
    finally:
        signal.signal(signal.SIGTERM, on_termination)
        os.close(held)


@contextmanager
def _work_in(workdir: Path, overrides: Mapping[str, Any]) -> Iterator[Work]:
    with chdir(workdir):
        yield Work(Plan(Path(), overrides))


def _require_current(workdir: Path, overrides: Mapping[str, Any]) -> None:
    with _work_in(workdir, overrides) as work:
        if not work.report(work.plan.vintage).is_current():
            raise RerootError("The code, config or data changed during the run.", "Run again.")


def _is_one_job(plan: Plan, due: Sequence[Product], cores: str) -> bool:
    """A few studies take less time than starting Snakemake does, and one core gains nothing."""
    chapters = {Path(product.name).name for product in due if product.step != "report"}
    serial = len(chapters) <= STUDIES_IN_A_JOB or cores == "1"
    return serial and chapters <= set(plan.studies) and not plan.downloads


def _make(due: Sequence[Product]) -> None:
    # A job's warnings go to its log. Those that matter were given by the plan, or are notes.
    with threadpool_limits(1), warnings.catch_warnings(action="ignore"):
        for product in due:
            product.make()


def _caches(workdir: Path) -> dict[str, str]:
    """Move the caches into the working folder, if the user's own is read-only or full."""
    try:
        folder = user_cache_path("reroot", ensure_exists=True)
        with tempfile.TemporaryFile(dir=folder, buffering=0) as probe:
            if probe.write(bytes(_ROOM_FOR_CACHES)) == _ROOM_FOR_CACHES:
                return {}
    except OSError:
        pass
    cache = (workdir / layout.CACHE).absolute()
    return {"XDG_CACHE_HOME": str(cache), "MPLCONFIGDIR": str(cache / "matplotlib")}


@contextmanager
def _environment(**variables: str) -> Iterator[None]:
    before = {name: os.environ[name] for name in variables if name in os.environ}
    os.environ.update(variables)
    try:
        yield
    finally:
        for name in variables:
            del os.environ[name]
        os.environ.update(before)


def _identity(path: Path) -> tuple[int, int] | None:
    """Tell whether this run wrote the file. That decides only what is printed."""
    return (path.stat().st_ino, path.stat().st_mtime_ns) if path.exists() else None
