"""manifest.json: what made a report, and the hashes that show what has changed since."""

import json
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from pydantic import Field

from reroot import files, schema
from reroot.errors import RerootError
from reroot.exhibits.findings import Findings
from reroot.exhibits.tables import Table
from reroot.exhibits.verdicts import standings
from reroot.report.facts import RunFacts, not_run
from reroot.report.naming import file_stem
from reroot.report.scoring.tally import Headline
from reroot.schema import Strict

VERDICTS = ("reproduced", "differs", "not_run")


class Outcome(Strict):
    """How a paper or a study came out."""

    name: str
    numbers: dict[str, int]  # by verdict
    claims: dict[str, int]  # by verdict
    tables: int
    not_run: list[str]
    data_notes: list[str]
    headline: str = ""  # the numbers in words, simulations apart from data
    standings: dict[str, int] = Field(default_factory=dict)  # the claims, by verdict and reason
    repeated: int = 0  # printed numbers that repeat others


class Kept(Strict):
    """A table or figure that an earlier run wrote, of a chapter that this one left out."""

    sha256: str
    vintage: str
    seed: int
    quick: bool


class Manifest(Strict):
    format: int = 1
    digest: str = ""  # of all the rest; the first release wrote none
    recipe: str = ""  # of the code, config and data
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
    kept: dict[str, Kept] = Field(default_factory=dict)
    positions: dict[str, str] = Field(default_factory=dict)  # what each table without a name holds
    notices: list[str] = Field(default_factory=list)  # of those that held other tests before


@dataclass(frozen=True, kw_only=True)
class Trace:
    """What the manifest says of a run beyond its facts."""

    recipe: str
    inputs: Mapping[str, str]  # but the data, which the chapters know
    outputs: Mapping[str, str]  # SHA-256 by path
    kept: Mapping[str, Kept]
    positions: Mapping[str, str]
    notices: list[str]
    data_notes: Mapping[str, list[str]]  # by chapter
    memory_mb: int
    disk_mb: int  # of the intermediate results


def write(facts: RunFacts, trace: Trace, path: Path) -> None:
    chapters = facts.chapters
    data = {name: digest for s in facts.sources.values() for name, digest in s.hashes.items()}
    runs = [chapter.simulation for chapter in chapters if chapter.simulation]
    manifest = Manifest(
        recipe=trace.recipe,
        created=datetime.now(UTC).isoformat(timespec="seconds"),
        environment=facts.environment,
        config=facts.settings,
        seed=facts.settings["seed"],
        quick=facts.quick,
        vintage=facts.vintage,
        replications={name: count for run in runs for name, count in run.replications.items()},
        run_time={
            "wall_seconds": round(facts.wall_seconds, 1),
            "simulation_processor_seconds": round(facts.simulation_seconds, 1),
            "from_scratch_seconds": round(facts.scratch_seconds, 1),
            "peak_memory_mb": trace.memory_mb,
            "disk_mb": trace.disk_mb,
        },
        outcomes={c.id: _outcome(facts, c, trace.data_notes[c.id]) for c in chapters},
        exhibits={file_stem(c, e): facts.trail(c, e) for c in chapters for e in c.exhibits},
        inputs={**trace.inputs, **data},
        outputs=dict(trace.outputs),
        kept=dict(trace.kept),
        positions=dict(trace.positions),
        notices=trace.notices,
    )
    content = manifest.model_dump(mode="json")
    content["digest"] = digest(content)
    files.write_text(path, json.dumps(content, indent=2, ensure_ascii=False) + "\n")


def read(path: Path) -> Manifest:
    if not path.exists():
        raise RerootError(f"There is no {path}.", "Run 'reroot run' first, or check --dir.")
    return schema.load(path, Manifest)


def digest(content: Mapping[str, Any]) -> str:
    """Digest a manifest's JSON, and so every file that it lists. Its layout does not count."""
    rest = {key: value for key, value in content.items() if key != "digest"}
    return files.sha256(json.dumps(rest, sort_keys=True, separators=(",", ":")).encode())


def _outcome(facts: RunFacts, chapter: Findings, data_notes: list[str]) -> Outcome:
    scores = facts.scores_of(chapter)
    counts: Counter[str] = Counter(score.verdict for score in scores)
    return Outcome(
        name=chapter.name,
        numbers={verdict: counts[verdict] for verdict in VERDICTS} if scores else {},
        claims=Counter(claim.verdict for claim in chapter.claims),
        tables=sum(isinstance(exhibit, Table) for exhibit in chapter.exhibits),
        not_run=not_run(chapter),
        data_notes=data_notes,
        headline=str(Headline.of(scores)),
        standings=standings(chapter.claims),
        repeated=chapter.repeated,
    )
