"""Find why two runs of a chapter may differ though their data do not."""

from collections.abc import Iterator
from difflib import SequenceMatcher

import yaml

from reroot.report.changes.results import ChapterRun

_MOST_EDITS = 3


def of_chapter(older: ChapterRun, newer: ChapterRun) -> dict[str, str]:
    """Return a sentence for each thing that differs, by its name."""
    found = {}
    before, after = older.findings.simulation, newer.findings.simulation
    if before and after:
        if before.seed != after.seed:
            found["seed"] = f"The seed was {before.seed}, and then {after.seed}."
        if before.replications != after.replications:
            totals = (sum(run.replications.values()) for run in (before, after))
            found["replications"] = "There were {:,} replications, and then {:,}.".format(*totals)
    old, new = older.ingredients, newer.ingredients
    if old is None or new is None:
        return found if old is new else found | {"code": "Another release made one of the runs."}
    if _as_typed(old.specification) != _as_typed(new.specification):
        edits = list(_edits(old.specification, new.specification))
        more = f", and {len(edits) - _MOST_EDITS} more" if len(edits) > _MOST_EDITS else ""
        found["specification"] = f"The study was edited: {'; '.join(edits[:_MOST_EDITS])}{more}."
    if old.gaps != new.gaps:
        found["rule for gaps"] = f"The rule for gaps was {old.gaps}, and then {new.gaps}."
    if old.code != new.code:
        found["code"] = "The code differs, in reroot or in a package that it uses."
    return found


def _as_typed(study: str) -> str:
    """Return a study without comments and layout. Digits and the order of keys do matter."""
    try:
        return repr(yaml.load(study, yaml.BaseLoader))
    except yaml.YAMLError:
        return study


def _edits(old: str, new: str) -> Iterator[str]:
    before, after = _lines(old), _lines(new)
    for kind, i, j, k, m in SequenceMatcher(None, before, after, autojunk=False).get_opcodes():
        was, now = _quoted(before[i:j]), _quoted(after[k:m])
        if kind != "equal":
            yield {"insert": f"{now} was added", "delete": f"{was} was removed"}.get(
                kind, f"{was} became {now}"
            )


def _lines(study: str) -> list[str]:
    lines = (line.strip() for line in study.splitlines())
    return [line for line in lines if line and not line.startswith("#")]


def _quoted(lines: list[str]) -> str:
    more = " ..." if len(lines) > 3 else ""
    return f"“{' '.join(lines[:3])}{more}”"
