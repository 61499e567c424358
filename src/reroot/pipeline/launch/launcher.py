"""Bring a folder's report up to date, and say how it went."""

import os
import signal
import sys
import tempfile
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import chdir, contextmanager
from functools import partial
from pathlib import Path
from typing import Any

from platformdirs import user_cache_path

from reroot import files
from reroot.errors import RerootError
from reroot.pipeline import last_report, layout, lock
from reroot.pipeline.config import warn_of_misnamed
from reroot.pipeline.launch import in_process, progress, scheduler, summary
from reroot.pipeline.launch.invocation import runnable
from reroot.pipeline.plan import Plan
from reroot.pipeline.work import Work

_INTERRUPTED = 130
_LONG_WAIT = 0.5  # seconds, for the lock
_ROOM_FOR_CACHES = 1 << 20  # bytes


def launch(workdir: Path, overrides: Mapping[str, Any], cores: str, extra: Sequence[str]) -> int:
    """Run the workflow, and return the exit status.

    `extra` arguments go to Snakemake, whose own output is then shown in place of the progress.
    """
    if scheduler.only_reports(extra) and (status := launch(workdir, overrides, cores, [])):
        return status
    if not workdir.exists():
        Plan(workdir, overrides)  # a mistaken command should leave no folder behind
        workdir.mkdir(parents=True)
    plan = _checked_plan(workdir, overrides)
    warn_of_misnamed(workdir)
    planned = time.monotonic()
    try:
        with _locked(workdir) as held:
            if time.monotonic() - planned > _LONG_WAIT:  # the folder may have changed meanwhile
                plan = _checked_plan(workdir, overrides)
            return _run(workdir, plan, cores, extra, held)
    except KeyboardInterrupt:
        print("\nInterrupted. The same command carries on from here.", file=sys.stderr)
        return _INTERRUPTED


def _checked_plan(workdir: Path, overrides: Mapping[str, Any]) -> Plan:
    """Return a plan whose paths are relative, and so hold only inside the working folder."""
    with chdir(workdir):
        plan = Plan(Path(), overrides)
        plan.check_data()
    return plan


def _run(workdir: Path, plan: Plan, cores: str, extra: Sequence[str], held: int) -> int:
    watched = workdir / layout.MANIFEST, workdir / layout.DOWNLOAD
    report, download = map(files.identity, watched)
    with chdir(workdir):
        work, downloads = Work(plan), plan.downloads
        due = left = work.due(plan.vintage)
        if not (extra or downloads):
            left = in_process.make_small_work(work, due, parallel=cores != "1")
    if left or extra or downloads:
        command = scheduler.command(workdir, plan.overrides, cores, extra)
        blocks = [product.block for product in left if product.block]
        watch = partial(progress.watch, workdir, blocks, len(plan.chapters))
        if not scheduler.run(command, workdir, held, None if extra else watch):
            return 1
        if not extra:
            _require_current(workdir, plan.overrides)
    if downloads and files.identity(watched[1]) != download:
        from reroot.pipeline.steps import downloading

        print(runnable(downloading.outcome(watched[1])))
    if files.identity(watched[0]) == report:
        if extra:  # a dry run, or another target
            return 0
        if not due:
            print("Everything is up to date; nothing was computed.")
    summary.show(workdir, strict=plan.settings.strict)
    return 0


@contextmanager
def _locked(workdir: Path) -> Iterator[int]:
    """Hold the folder's lock, whose descriptor this yields, and set up the jobs' environment."""
    held = lock.acquire(workdir)
    on_termination = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        last_report.put_back(workdir)  # after a run that was killed
        with _environment(**scheduler.ONE_THREAD, **_caches(workdir)):
            yield held
    finally:
        signal.signal(signal.SIGTERM, on_termination)
        os.close(held)


def _require_current(workdir: Path, overrides: Mapping[str, Any]) -> None:
    with chdir(workdir):
        work = Work(Plan(Path(), overrides))
        if not work.report(work.plan.vintage).is_current():
            raise RerootError("The code, config or data changed during the run.", "Run again.")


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
