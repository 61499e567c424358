"""Where each run of an entry stands in its table: a row, and with `across` a group of columns."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass

from reroot.errors import RerootError, option, suggestion
from reroot.exhibits.tables import Heading
from reroot.methods.registry import TESTS
from reroot.studies.grid import OF_A_RUN, TEST, Run

_HEADERS = {
    "y": "Series",
    "x": "Covariates",
    "method": "Test",
    TEST: "Test",
    "differences": "Form",
    "gls": "GLS",
    "lags": "Lag choice",
    "x_lags": "x lag choice",
    "x_leads": "x lead choice",
    "statistic": "Type of statistic",
    "trend": "Terms",
    "exclude": "Excluded",
}
_METHODS = {name: name.upper().replace("_", "-") for name in TESTS} | {
    "mcadf": "M-CADF",
    "cadf_break": "CADF break",
    "phi1": "Φ",
    "garch_lr": "GARCH LR",
    "zivot_andrews": "Zivot-Andrews",
    "half_life": "Half-life",
    "integration_order": "Order of integration",
}
_LABELS = {
    "method": _METHODS,
    TEST: _METHODS,
    "differences": {"0": "Level", "1": "Δ", "2": "Δ²", "3": "Δ³"},
    "trend": {"n": "None", "c": "Constant", "ct": "Trend"},
    "lags": {rule: rule.upper() for rule in ("maic", "aic", "bic", "hqic")},
}


@dataclass(frozen=True)
class Layout:
    """The rows and the groups of columns of a table.

    Each heading has its labels as the study spells them, such as ct for Trend.
    """

    stub: list[str]
    rows: dict[Heading, tuple[str, ...]]
    groups: dict[Heading, tuple[str, ...]]
    places: list[tuple[Heading, Heading]]  # each run's row and group
    is_numbered: bool = False
    row_keys: tuple[str, ...] = ()  # the settings that tell the rows apart

    def keys(self, run: int, quantity: str) -> tuple[str, str]:
        """Return the row and the column of one cell."""
        row, group = self.places[run]
        return row.key, column_key(group, quantity)


def column_key(group: Heading, quantity: str) -> str:
    return ";".join(filter(None, [group.key, f"stat={quantity}"]))


def label(key: str, typed: str) -> str:
    """Write a setting's value as a paper would print it."""
    first, comma, rest = typed.partition(", ")  # an entry's own test has its options after it
    return _LABELS.get(key, {}).get(first, first) + comma + rest


def read_across(given: Iterable[object], varying: Collection[str], *, has_tests: bool) -> list[str]:
    """Return the keys whose values head the columns. Own tests go by `tests` or by `method`."""
    across = [TEST if has_tests and key in ("method", "tests") else str(key) for key in given]
    for key in across:
        if key not in varying:
            raise RerootError(
                option("across", key) + " needs a key that has a list.",
                suggestion(key, varying) if varying else "Drop it.",
            )
    return list(dict.fromkeys(across))


def lay_out(runs: list[Run], across: list[str]) -> Layout:
    """Number the rows of a list of tests, so that the notes can refer to them."""
    is_numbered = not across and len(runs) > 1 and {r.method for r in runs} != {"integration_order"}
    down = [key for key in runs[0].varying if key not in across]
    rows: dict[object, Heading] = {}
    groups: dict[tuple[str, ...], Heading] = {}
    places, typed = [], {}
    for number, run in enumerate(runs, 1):
        left, top = (tuple(run.varying[key] for key in keys) for keys in (down, across))
        labels = tuple(map(label, down, left)) or (run.y,)
        row = Heading(f"test={len(rows) + 1}", (str(number), *labels) if is_numbered else labels)
        row = rows.setdefault(left if across else number, row)
        group = Heading(f"across={len(groups) + 1}" if top else "", tuple(map(_head, across, top)))
        places.append((row, groups.setdefault(top, group)))
        typed[row] = left or (run.y,)
    stub = [_header(key) for key in down or ["y"]]
    stub = ["No.", *stub] if is_numbered else stub
    tops = {group: top for top, group in groups.items()}
    return Layout(stub, typed, tops, places, is_numbered, tuple(down))


def _header(key: str) -> str:
    return _HEADERS.get(key) or key.replace("_", " ").capitalize()


def _head(key: str, typed: str) -> str:
    """Head a group of columns. A value such as 2 or yes needs its key to be understood."""
    if key in (*OF_A_RUN, TEST, "trend"):
        return label(key, typed)
    return f"{'GLS' if key == 'gls' else key.replace('_', ' ')} = {label(key, typed)}"
