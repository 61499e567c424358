"""Read the keys in which an author says why cells differ, and which choices were inferred."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from reroot import schema
from reroot.errors import RerootError, suggestion
from reroot.exhibits.printed import Explanation, Inference, Reason
from reroot.exhibits.tables import Choice, coordinates
from reroot.schema import AsTyped, Name, Strict, listed
from reroot.studies.grid import in_words
from reroot.studies.layout import Layout

QUANTITY = "quantity"
Settings = Mapping[str, set[str]]  # of one run, with each spelling of a value


class _Remark(Strict):
    """An author's text about the cells that `where` picks."""

    text: Name
    where: dict[str, AsTyped] = Field(default_factory=dict)


def _as_remarks(given: Any) -> list[Any]:
    """Let a plain text stand for a remark on the whole table."""
    return [one if isinstance(one, dict) else {"text": one} for one in listed(given)]


class _Explanation(_Remark):
    reason: Reason = "unexplained"


class _Inference(_Remark):
    basis: Literal["fitted", "held_out"] = "fitted"


class _Keys(Strict):
    explanations: Annotated[list[_Explanation], BeforeValidator(_as_remarks)] = Field([])
    inferences: Annotated[list[_Inference], BeforeValidator(_as_remarks)] = Field([])


def read_reasons(
    given: Mapping[str, Any],
    table: str,
    layout: Layout,
    runs: Sequence[Settings],
    quantities: Sequence[str],
) -> tuple[list[Explanation], list[Inference]]:
    """Return an entry's `explanations` and `inferences`, each with the cells that it covers."""
    own = {key: given[key] for key in _Keys.model_fields if key in given}
    keys = schema.validate(own, _Keys, "in its keys")

    def cells(remark: _Remark) -> dict[str, Choice]:
        return _cells(remark.where, layout, runs, quantities)

    return (
        [Explanation(one.reason, (table,), one.text, cells(one)) for one in keys.explanations],
        [Inference(one.basis, (table,), one.text, cells(one)) for one in keys.inferences],
    )


def _cells(
    where: Mapping[str, Any], layout: Layout, runs: Sequence[Settings], quantities: Sequence[str]
) -> dict[str, Choice]:
    """Turn a choice of settings and quantities into the coordinates of their cells."""
    wanted = {key: {in_words(key, one) for one in listed(values)} for key, values in where.items()}
    known = {key: {one for run in runs for one in run.get(key, ())} for key in wanted}
    known[QUANTITY] = set(quantities)
    for key, values in wanted.items():
        if not known[key]:
            keys = dict.fromkeys([QUANTITY, *(key for run in runs for key in run)])
            raise RerootError(f"where: the entry has no key '{key}'.", suggestion(key, keys))
        for value in sorted(values - known[key]):
            hint = suggestion(value, sorted(known[key]))
            raise RerootError(f"where: the entry has no '{key}: {value}'.", hint)
    chosen: dict[str, Choice] = {}
    if QUANTITY in wanted:
        chosen["stat"] = tuple(sorted(wanted.pop(QUANTITY)))
    places = [
        coordinates(row.key, group.key)
        for run, (row, group) in zip(runs, layout.places, strict=True)
        if all(values.intersection(run.get(key, ())) for key, values in wanted.items())
    ]
    if not places:
        raise RerootError("where: no test has all these settings.", "Leave one out.")
    return chosen | {name: tuple(dict.fromkeys(one[name] for one in places)) for name in places[0]}
