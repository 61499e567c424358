"""Notice when a table that is named by its position has come to hold other tests."""

from contextlib import suppress

from reroot.errors import RerootError
from reroot.pipeline import layout
from reroot.pipeline.plan import Plan
from reroot.pipeline.provenance import manifest


def compared(plan: Plan) -> tuple[dict[str, str], list[str]]:
    """Return what each such table holds, by its files' stem, and a notice of each change."""
    before: dict[str, str] = {}
    with suppress(RerootError):
        before = manifest.read(layout.REPORTED).positions
    now = {
        f"{key}_{table}": description
        for key, study in plan.studies.items()
        if key in plan.chapters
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
