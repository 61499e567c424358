"""Start Snakemake on the packaged workflow, show how far it is, and say how it went."""

import json
import os
import re
import signal
import subprocess
import sys
from collections.abc import Mapping, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any

from reroot import files
from reroot.errors import RerootError
from reroot.pipeline import layout, lock, progress
from reroot.pipeline.plan import Plan
from reroot.report.provenance import manifest

_INTERRUPTED = 130


def launch(workdir: Path, overrides: Mapping[str, Any], cores: str, extra: Sequence[str]) -> int:
    """Return the exit status. With `extra` arguments, Snakemake's own output is shown."""
    plan = Plan(workdir, overrides)
    plan.check_data()
    held = lock.acquire(workdir)
    try:
        report, download = workdir / layout.MANIFEST, workdir / layout.DOWNLOAD
        _forget_if_incomplete(report, workdir)
        before = {path: _written(path) for path in (report, download)}
        status = _snakemake(plan, _command(workdir, overrides, cores, extra), held, quiet=not extra)
    finally:
        os.close(held)
    if status:
        return status
    if _written(download) != before[download]:
        print(_download_outcome(download))
    if _written(report) == before[report]:
        if extra:  # a dry run, or another target
            return 0
        print("Everything is up to date; nothing was computed.")
    print(manifest.summary(report))
    if plan.settings.strict:
        manifest.require_complete(report)
    return 0


def _command(
    workdir: Path, overrides: Mapping[str, Any], cores: str, extra: Sequence[str]
) -> list[str]:
    # Quotes keep a vintage named 2026 or 1.10 a string.
    settings = [f"{k}={json.dumps(v) if isinstance(v, str) else v}" for k, v in overrides.items()]
    packaged = {
        path.name: str(path) for path in (files.PROJECT / "workflow" / "profiles").iterdir()
    }
    extra = [
        packaged.get(a, a) if before == "--profile" else a for before, a in pairwise(["", *extra])
    ]
    return [
        *(sys.executable, "-m", "snakemake", "--snakefile", str(files.PROJECT / "Snakefile")),
        *(["--config", *settings] if settings else []),
        *("--directory", str(workdir.absolute()), "--cores", cores, *extra),
    ]


def _snakemake(plan: Plan, command: list[str], held: int, *, quiet: bool) -> int:
    log = plan.workdir / layout.LOG
    log.parent.mkdir(parents=True, exist_ok=True)
    with log.open("wb") as file:
        output = file if quiet else None
        # Snakemake shares the lock, so it holds even if this process alone is killed.
        environment = {**os.environ, lock.HELD: "1"}
        process = subprocess.Popen(
            command, stdout=output, stderr=output, env=environment, pass_fds=[held]
        )
        previous = signal.signal(signal.SIGTERM, signal.default_int_handler)
        try:
            if quiet:
                progress.watch(process, plan)
            process.wait()
        except KeyboardInterrupt:
            _interrupt(process)
            print("\nInterrupted. The same command carries on from here.", file=sys.stderr)
            return _INTERRUPTED
        finally:
            signal.signal(signal.SIGTERM, previous)
    if process.returncode and quiet:
        print(_failure(plan.workdir, log), file=sys.stderr)
    return 1 if process.returncode else 0


def _interrupt(process: subprocess.Popen) -> None:
    """Ctrl-C reaches Snakemake by itself; a signal to this process alone must be passed on."""
    try:
        process.wait(1)
    except subprocess.TimeoutExpired:
        process.send_signal(signal.SIGINT)
        process.wait()


def _failure(workdir: Path, log: Path) -> str:
    text = log.read_text(errors="replace")
    failed = dict.fromkeys(re.findall(r"log: (\S+) \(check log file", text))
    logs = [path for name in failed if (path := workdir / name).exists()] or [log]
    tails = [
        f"{path}:\n" + "\n".join(path.read_text(errors="replace").splitlines()[-12:])
        for path in logs
    ]
    return "\n\n".join([*tails, f"Error: the workflow failed. Snakemake's own log is {log}."])


def _download_outcome(path: Path) -> str:
    outcome = json.loads(path.read_bytes())
    if outcome["vintage"] is None:
        return f"Nothing could be downloaded ({path} says why). 'reroot data fetch' tries again."
    lacking = (
        f" It lacks {', '.join(outcome['missing'])}; {path} says why." if outcome["missing"] else ""
    )
    return f"Downloaded vintage {outcome['vintage']}.{lacking}"


def _forget_if_incomplete(report: Path, workdir: Path) -> None:
    """Snakemake knows only the reports' main files, so it would not miss a deleted table."""
    try:
        outputs = manifest.read(report).outputs
    except RerootError:
        outputs = None
    if outputs is None or not all((workdir / name).exists() for name in outputs):
        report.unlink(missing_ok=True)


def _written(path: Path) -> int | None:
    return path.stat().st_mtime_ns if path.exists() else None
