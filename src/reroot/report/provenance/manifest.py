"""manifest.json: what made a report, and the hashes that show what has changed since."""

import os
import platform
import re
import subprocess
from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict
from datetime import UTC, datetime
from importlib import metadata
from pathlib import Path
from typing import Any

from reroot import files, schema
from reroot.errors import RerootError
from reroot.exhibits.tables import Table
from reroot.report.rendering.dossier import QUICK, Dossier, file_stem, holding, not_run
from reroot.schema import Strict


class Outcome(Strict):
    """How a paper or a study came out."""

    name: str
    numbers: dict[str, int]  # by verdict
    claims: dict[str, int]  # by verdict
    tables: int
    not_run: list[str]
    data_notes: list[str]


class Manifest(Strict):
    format: int = 1
    created: str
    environment: dict[str, Any]
    config: dict[str, Any]
    seed: int
    quick: bool
    vintage: str
    replications: dict[str, int]
    run_time: dict[str, float]
    outcomes: dict[str, Outcome]
    exhibits: dict[str, dict[str, str]]
    inputs: dict[str, str]  # SHA-256 by path, relative to the working folder
    outputs: dict[str, str]


def environment(source_digest: str) -> dict[str, Any]:
    needs = [need for need in metadata.requires("reroot") or [] if "extra ==" not in need]
    names = sorted(re.split(r"[^\w.-]", need)[0] for need in needs)
    return {
        "version": metadata.version("reroot"),
        "source_digest": source_digest,
        "commit": _commit(),
        "python": platform.python_version(),
        "platform": f"{platform.system()} {platform.machine()}",
        "cores": os.cpu_count(),
        "packages": {name: metadata.version(name) for name in names},
    }


def write(dossier: Dossier, inputs: Sequence[Path], outputs: Sequence[Path], path: Path) -> None:
    chapters = dossier.chapters
    data = {name: digest for s in dossier.sources.values() for name, digest in s.hashes.items()}
    runs = [chapter.simulation for chapter in chapters if chapter.simulation]
    manifest = Manifest(
        created=datetime.now(UTC).isoformat(timespec="seconds"),
        environment=dossier.environment,
        config=dossier.settings,
        seed=dossier.settings["seed"],
        quick=dossier.quick,
        vintage=dossier.vintage,
        replications={name: count for run in runs for name, count in run.replications.items()},
        run_time={
            "wall_seconds": round(dossier.wall_seconds, 1),
            "simulation_processor_seconds": round(dossier.simulation_seconds, 1),
        },
        outcomes={
            chapter.id: Outcome(
                name=chapter.name,
                numbers=asdict(dossier.tally(chapter)) if chapter.is_paper else {},
                claims=Counter(claim.verdict for claim in chapter.claims),
                tables=sum(isinstance(exhibit, Table) for exhibit in chapter.exhibits),
                not_run=not_run(chapter),
                data_notes=[s.stale for s in chapter.sources.values() if s.stale],
            )
            for chapter in chapters
        },
        exhibits={file_stem(c, e): dossier.trail(c, e) for c in chapters for e in c.exhibits},
        inputs=_hashes(inputs) | data,
        outputs=_hashes(outputs),
    )
    files.write_text(path, manifest.model_dump_json(indent=2) + "\n")


def read(path: Path) -> Manifest:
    if not path.exists():
        raise RerootError(f"There is no {path}. Run 'reroot run' first, or check --dir.")
    return schema.load(path, Manifest)


def changed(manifest: Manifest, workdir: Path) -> dict[str, str]:
    """Return "missing" or "changed" for each recorded file that is not as it was."""
    problems = {}
    for name, digest in (manifest.inputs | manifest.outputs).items():
        path = files.locate(name, workdir)
        if not path.is_file() or files.sha256(path) != digest:
            problems[name] = "changed" if path.is_file() else "missing"
    return problems


def summary(path: Path) -> str:
    """Return what a run ends with: a line for each paper or study, and where the report is."""
    manifest = read(path)
    width = max(len(outcome.name) for outcome in manifest.outcomes.values())
    lines = [f"Data vintage: {manifest.vintage}", *([QUICK] if manifest.quick else []), ""]
    lines += [f"{o.name:<{width}}  {_in_a_line(o)}" for o in manifest.outcomes.values()]
    remarks = [
        f"{outcome.name}: {remark}"
        for outcome in manifest.outcomes.values()
        for remark in (*outcome.not_run, *outcome.data_notes)
    ]
    if (log := path.with_name("replication.log")).exists():
        remarks.append(f"pdflatex could not build the PDF; see {log}.")
    return "\n".join(
        [
            *lines,
            *(["", *remarks] if remarks else []),
            "",
            f"Report: {path.with_name('index.html')}",
        ]
    )


def require_complete(path: Path) -> None:
    if lacking := [outcome.name for outcome in read(path).outcomes.values() if outcome.not_run]:
        raise RerootError(
            f"--strict: some exhibits of {', '.join(lacking)} were not run. Supply what they lack."
        )


def _in_a_line(outcome: Outcome) -> str:
    if not outcome.numbers:
        return f"{outcome.tables} table{'s' * (outcome.tables != 1)}"
    numbers = outcome.numbers
    return (
        f"{numbers['reproduced']:>4} of {sum(numbers.values()):>4} numbers reproduced, "
        f"{numbers['differs']:>3} differ, {numbers['not_run']:>2} not run; "
        f"{holding(outcome.claims, ' claims hold')}"
    )


def _hashes(paths: Sequence[Path]) -> dict[str, str]:
    return {files.portable(path): files.sha256(path) for path in paths}


def _commit() -> str | None:
    if not (files.PROJECT / ".git").exists():
        return None
    command = ["git", "-C", str(files.PROJECT), "describe", "--always", "--dirty", "--abbrev=12"]
    try:
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()
    except (OSError, subprocess.CalledProcessError):
        return None
