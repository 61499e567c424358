"""Where each run of an entry stands in its table: a row, and with `across` a group of columns."""

from dataclasses import dataclass

from reroot.exhibits.tables import Heading
from reroot.studies.entries import TEST, Entry

_WORDS = {
    "y": "Series",
    "x": "Covariates",
    "method": "Test",
    TEST: "Test",
    "sample": "Sample",
    "differences": "Form",
}


@dataclass(frozen=True)
class Layout:
    stub: list[str]
    rows: list[Heading]
    groups: list[Heading]
    places: list[tuple[Heading, Heading]]  # each run's row and group

    def keys(self, run: int, quantity: str) -> tuple[str, str]:
        """Return the row and the column of one cell."""
        row, group = self.places[run]
        return row.key, column_key(group, quantity)


def column_key(group: Heading, quantity: str) -> str:
    return ";".join(filter(None, [group.key, f"stat={quantity}"]))


def lay_out(entry: Entry) -> Layout:
    down = [key for key in entry.runs[0].varying if key not in entry.across]
    rows: dict[object, Heading] = {}
    groups: dict[tuple[str, ...], Heading] = {}
    places = []
    for number, run in enumerate(entry.runs, 1):
        labels = tuple(run.varying[key] for key in down) or (run.y,) * (not entry.is_numbered)
        heads = tuple(_headed(key, run.varying[key]) for key in entry.across)
        if entry.is_numbered:
            labels = (str(number), *labels)
        row = Heading(f"test={len(rows) + 1}", labels)
        group = Heading(f"across={len(groups) + 1}" if heads else "", heads)
        places.append(
            (rows.setdefault(labels if heads else number, row), groups.setdefault(heads, group))
        )
    stub = [_WORDS.get(key, key) for key in down]
    stub = ["No.", *stub] if entry.is_numbered else stub or [_WORDS["y"]]
    return Layout(stub, list(rows.values()), list(groups.values()), places)


def _headed(key: str, words: str) -> str:
    return words if key in _WORDS else f"{key} = {words}"
