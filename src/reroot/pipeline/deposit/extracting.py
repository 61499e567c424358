"""Keep a user's file out of a package if it holds more than the series that were read from it."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from reroot import files, schema, timeline
from reroot.data.readers import Reading, ReadOptions, read_columns, read_file
from reroot.data.readers.formats.text import decode, split_text
from reroot.data.readers.stand_ins import Answer
from reroot.data.readers.values.numbers import is_missing, is_number
from reroot.data.store.stored import as_csv
from reroot.errors import RerootError
from reroot.pipeline.plan import Plan
from reroot.pipeline.provenance.contents import EXTRACTS, Extracted, Members
from reroot.studies.specification import ALL_COLUMNS, Study, reading_of
from reroot.timeline.labels.spellings import date_fields


def holds_only(content: bytes, frames: Sequence[pd.DataFrame]) -> bool:
    """Say whether a file is a text table of these series, their dates and a row of headings.

    Any other file may hold more than can be seen: a workbook has hidden sheets and comments.
    """
    try:
        rows = split_text(decode(content, None), None).rows
    except RerootError:
        return False
    series = [frame[name].dropna() for frame in frames for name in frame]
    if not rows or not series:
        return False
    dated = int(timeline.is_dated(series[0].index))
    body = rows if _is_data(rows[0]) and rows[0][0] else rows[1:]
    filled = [row for row in body if not all(map(is_missing, row[dated:]))]
    return (
        len(rows[0]) == dated + len({tuple(one) for one in series})
        and len(filled) == len(set().union(*(one.index for one in series)))
        and all(map(_is_data, body))
    )


def _is_data(row: list[str]) -> bool:
    return all(is_number(cell) or is_missing(cell) or date_fields(cell) for cell in row)


def outcome_of(path: Path, options: ReadOptions) -> Reading | RerootError:
    try:
        return read_file(path, options)
    except RerootError as error:
        return error


def extract(
    series_id: str, path: Path, options: ReadOptions, *, is_withheld: bool
) -> tuple[Extracted, Members]:
    """Describe one series of a study's file. Return its values too, unless it is withheld."""
    outcome = outcome_of(path, options)
    described = Extracted(file=path.as_posix(), answer=Answer.of(options, outcome))
    if isinstance(outcome, RerootError):  # the run used a vintage's copy
        return described, {}
    values = as_csv(outcome.series.to_frame(series_id)).encode()
    first, last = map(timeline.label, outcome.series.index[[0, -1]])
    members = {} if is_withheld else {f"{EXTRACTS}/{series_id}.csv": values}
    known = {"first": first, "last": last, "sha256": files.sha256(values)}
    return described.model_copy(update={**known, "copy_path": next(iter(members), "")}), members


def all_columns(plan: Plan, path: str) -> list[Answer]:
    """Record what `columns: all` finds in a file, for each study that reads it so."""
    answers = []
    for study in plan.chosen_studies.values():
        declared = schema.load(study.path, Study)
        for spec in declared.series.values():
            if spec.columns == [ALL_COLUMNS] and Path(str(spec.file)) == Path(path):
                options = reading_of(spec, declared.samples)
                answers += [
                    Answer.of(options.model_copy(update={"column": name}), outcome)
                    for name, outcome in read_columns(Path(path), options).items()
                ]
    return answers
