"""Start Snakemake on the packaged workflow, and show how far it is."""

import json
import os
import re
import signal
import subprocess
import sys
from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any

from reroot import files
from reroot.pipeline import last_report, layout, lock
from reroot.pipeline.launch.invocation import runnable

Watcher = Callable[[subprocess.Popen], None]

# The matrices are small, and results must not depend on the number of cores.
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


def only_reports(arguments: Sequence[str]) -> bool:
    """Say whether Snakemake would write its own report from what is there, and run nothing."""
    flags = {argument.partition("=")[0] for argument in arguments}
    return bool(flags & {"--report", "--reporter"}) and "--report-after-run" not in flags


def forces(arguments: Sequence[str]) -> bool:
    """Say whether --force, --forceall or --forcerun asks for jobs that are not due."""
    return any(re.match(r"--force(all|run)?(=|$)|-[nkpq]*[fFR]", each) for each in arguments)


def command(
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
        *(sys.executable, "-P", "-m", "snakemake", "--snakefile", str(files.PROJECT / "Snakefile")),
        *(["--config", *settings] if settings else []),
        *("--directory", str(workdir.absolute()), "--cores", cores, *extra),
    ]


def run(command: list[str], workdir: Path, held: int, watch: Watcher | None) -> bool:
    """Run Snakemake, and say whether it succeeded. `watch` takes the place of its own output.

    It shares the lock `held`, so the folder stays locked even if this process is killed.
    """
    log = workdir / layout.LOG
    log.parent.mkdir(parents=True, exist_ok=True)
    last_report.set_aside(workdir)
    with log.open("wb") as file:
        output = file if watch else None
        environment = {**os.environ, lock.HELD: "1"}
        process = subprocess.Popen(
            command, stdout=output, stderr=output, env=environment, pass_fds=[held]
        )
        try:
            if watch:
                watch(process)
            if process.wait() == 0:
                last_report.discard(workdir)
        except KeyboardInterrupt:
            _interrupt(process)
            raise
        finally:
            last_report.put_back(workdir)
    if process.returncode and watch:
        print(runnable(_failure(workdir, log)), file=sys.stderr)
    return process.returncode == 0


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
