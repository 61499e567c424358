"""Show how much of a run is done and how long is left, from the files that its jobs write."""

import subprocess
import time
from contextlib import suppress
from pathlib import Path

from reroot.simulation.experiments import Block

_START_UP, _AFTERWARDS = 1, 10  # rough seconds to start a block, and to finish a chapter
_LINES = 10  # printed where there is no terminal to redraw


def watch(workdir: Path, pending: list[Block], chapters: int, process: subprocess.Popen) -> None:
    """Show the progress of a process that has blocks to draw and chapters to finish, to its end."""
    # Only a run that starts Snakemake should pay for these imports.
    from rich.console import Console
    from rich.progress import BarColumn, Progress, SpinnerColumn, TaskProgressColumn, TextColumn

    for block in pending:
        (workdir / block.progress).unlink(missing_ok=True)
    simulating = sum(block.seconds + _START_UP for block in pending)
    total = simulating + _AFTERWARDS * chapters

    console, started, printed = Console(stderr=True), time.monotonic(), 0
    columns = SpinnerColumn(), BarColumn(), TaskProgressColumn(), TextColumn("{task.description}")
    with Progress(
        *columns, console=console, transient=True, disable=not console.is_terminal
    ) as bar:
        task = bar.add_task("Starting", total=total if pending else None)
        while process.poll() is None:
            done = sum((b.seconds + _START_UP) * _share_done(b, workdir) for b in pending)
            if done >= simulating:
                status = "Running the tests on data and writing the reports"
            elif done < total / 50:
                status = "Compiling and simulating"
            else:
                left = round((time.monotonic() - started) * (total - done) / done)
                status = f"Simulating; about {left // 60}:{left % 60:02} left"
            bar.update(task, completed=done, description=status)
            if not console.is_terminal and pending and _LINES * done / simulating >= printed:
                console.print(f"{done / total:4.0%}  {status}", highlight=False)
                printed = int(_LINES * done / simulating) + 1
            with suppress(subprocess.TimeoutExpired):
                process.wait(0.5)


def _share_done(block: Block, workdir: Path) -> float:
    with suppress(FileNotFoundError):
        return min((workdir / block.progress).stat().st_size / len(block.chunks), 0.99)
    return float((workdir / block.path).exists())
