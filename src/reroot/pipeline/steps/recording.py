"""Describe a run in its manifest."""

import math
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, datetime

from reroot import files
from reroot.data.store.vintages import BUNDLED
from reroot.errors import RerootError
from reroot.exhibits.findings import Findings
from reroot.exhibits.tables import Table
from reroot.exhibits.verdicts import standings
from reroot.pipeline import layout
from reroot.pipeline.plan import Plan
from reroot.pipeline.products import Receipt, peak_memory_mb
from reroot.pipeline.provenance import manifest
from reroot.pipeline.provenance.manifest import Kept, Manifest, Outcome
from reroot.report.facts import RunFacts, not_run
from reroot.report.naming import file_stem
from reroot.report.scoring.scorecard import PUBLISHED

_VERDICTS = ("reproduced", "differs", "not_run")


def manifest_of(
    plan: Plan,
    facts: RunFacts,
    recipe: str,
    receipts: Sequence[Receipt],
    outputs: dict[str, str],
    kept: dict[str, Kept],
) -> Manifest:
    chapters = facts.chapters
    published = {files.portable(PUBLISHED): files.sha256(PUBLISHED)}
    data = {name: digest for s in facts.sources.values() for name, digest in s.hashes.items()}
    runs = [chapter.simulation for chapter in chapters if chapter.simulation]
    positions, notices = _positions(plan)
    return Manifest(
        recipe=recipe,
        created=datetime.now(UTC).isoformat(timespec="seconds"),
        environment=facts.environment,
        config=facts.settings,
        seed=plan.settings.seed,
        quick=facts.quick,
        vintage=facts.vintage,
        replications={name: count for run in runs for name, count in run.replications.items()},
        run_time={
            "wall_seconds": round(facts.wall_seconds, 1),
            "simulation_processor_seconds": round(facts.simulation_seconds, 1),
            "from_scratch_seconds": round(facts.scratch_seconds, 1),
            "peak_memory_mb": max([peak_memory_mb(), *(each.memory_mb for each in receipts)]),
            "disk_mb": math.ceil(sum(each.size for each in receipts) / 2**20),
        },
        outcomes={chapter.id: _outcome(plan, facts, chapter) for chapter in chapters},
        exhibits={file_stem(c, e): facts.trail(c, e) for c in chapters for e in c.exhibits},
        inputs=plan.config_hashes | published | data,
        outputs=outputs,
        kept=kept,
        positions=positions,
        notices=notices,
    )


def _outcome(plan: Plan, facts: RunFacts, chapter: Findings) -> Outcome:
    tally = facts.tally(chapter)
    return Outcome(
        name=chapter.name,
        numbers={verdict: getattr(tally, verdict) for verdict in _VERDICTS} if tally.total else {},
        claims=Counter(claim.verdict for claim in chapter.claims),
        tables=sum(isinstance(exhibit, Table) for exhibit in chapter.exhibits),
        not_run=not_run(chapter),
        data_notes=_data_notes(chapter, plan),
        headline=tally.headline,
        standings=standings(chapter.claims),
        repeated=chapter.repeated,
    )


def _data_notes(chapter: Findings, plan: Plan) -> list[str]:
    """Name each series that is not what the vintage's name or the study's file would suggest."""
    notes: list[str] = []
    for key, source in chapter.sources.items():
        notes += filter(None, [source.stale, source.record.notice])
        fixed = key in plan.catalog.series and plan.catalog.series[key].fixed
        if source.vintage == BUNDLED != chapter.vintage and not fixed:
            notes.append(
                f"Vintage {chapter.vintage} lacks {key}, so the run used the bundled copy, which "
                f"ends in {source.record.last}."
            )
    return notes


def _positions(plan: Plan) -> tuple[dict[str, str], list[str]]:
    """Return what each table named by position holds, by its stem, and a notice of each change."""
    before: dict[str, str] = {}
    with suppress(RerootError):
        before = manifest.read(layout.REPORTED).positions
    now = {
        f"{key}_{table}": description
        for key, study in plan.chosen_studies.items()
        for table, description in study.positions.items()
    }
    changed = [stem for stem in now if before.get(stem, now[stem]) != now[stem]]
    notices = [
        f"tables/{stem}.tex now holds {now[stem]}. Before, it held {before[stem]}."
        for stem in changed
    ]
    if notices:
        notices.append(
            "If a paper inputs such a file, check that it is still the table you mean. An entry "
            "with a 'name' keeps its file wherever it stands."
        )
    # The tables of the studies that `--only` leaves out stay as they were.
    return (before if plan.settings.only else {}) | now, notices
