"""A file that takes the place of a data file which a package left out.

It holds what the reader gave for that file, and gives the same again for the same options. So a
rebuild runs the authors' studies unchanged. Only a rebuild writes one, in its own folder.
"""

from functools import cached_property, lru_cache
from typing import Any

import pandas as pd

from reroot.data.readers.options import ReadOptions
from reroot.data.readers.readings import Reading
from reroot.data.store.stored import from_csv
from reroot.errors import RerootError, as_key
from reroot.schema import Strict

START = b"reroot stand-in\n"


class WithheldError(RerootError):
    """A series was left out of a package, and the replicator did not supply it."""


class Answer(Strict):
    """What the reader gave for one series: its values and remarks, or a refusal."""

    options: dict[str, Any]
    samples: tuple[tuple[str | None, str | None], ...] = ()
    name: str = ""
    remarks: tuple[str, ...] = ()
    refusal: tuple[str, str] | None = None  # the cause and the remedy
    values: str = ""  # as a stored CSV; empty if the series is withheld
    is_supplied: bool = False  # the values are a replicator's copy of a withheld series

    @classmethod
    def of(cls, options: ReadOptions, outcome: Reading | RerootError) -> "Answer":
        """Record an outcome, without its values."""
        given = options.model_dump(include=set(ReadOptions.model_fields), exclude_defaults=True)
        asked = cls(options=given, samples=options.samples)
        if isinstance(outcome, RerootError):
            error = outcome.in_terms_of(as_key)
            return asked.model_copy(update={"refusal": (str(error.cause), str(error.remedy))})
        remarks = tuple(map(str, outcome.remarks))
        return asked.model_copy(update={"name": outcome.series.name, "remarks": remarks})

    @property
    def read_options(self) -> ReadOptions:
        return ReadOptions(**self.options).within(*self.samples)

    def outcome(self, place: str) -> Reading | RerootError:
        if self.refusal:
            return RerootError(*self.refusal)
        series = from_csv(self.values).iloc[:, 0] if self.values else pd.Series(dtype=float)
        return Reading(series.rename(self.name), place, self.remarks)


class _StandIn(Strict):
    series: list[Answer]  # those that were asked for one by one
    columns: list[Answer]  # what `columns: all` found, without the values

    @cached_property
    def by_options(self) -> dict[ReadOptions, Answer]:
        return {answer.read_options: answer for answer in self.series}


def content(series: list[Answer], columns: list[Answer]) -> bytes:
    return START + _StandIn(series=series, columns=columns).model_dump_json().encode()


def holds_supplied(content: bytes) -> bool:
    return content.startswith(START) and any(one.is_supplied for one in _parsed(content).series)


def read_one(content: bytes, place: str, options: ReadOptions) -> Reading:
    if (answer := _parsed(content).by_options.get(options)) is None:
        raise RerootError(
            f"{place} only stands in for the authors' file, and does not hold this series.",
            "Put their file in its place.",
        )
    if isinstance(outcome := answer.outcome(place), RerootError):
        raise outcome
    if outcome.series.empty:
        raise WithheldError(
            f"The series {answer.name!r} of {place} is not in the package.",
            "Its README says how to get and supply it.",
        )
    return outcome


def read_all(content: bytes, place: str, options: ReadOptions) -> dict[str, Reading | RerootError]:
    """Give the columns in their order. A withheld one has no values."""
    stand_in, found = _parsed(content), {}
    for column in stand_in.columns:
        asked = column.read_options
        if asked.model_copy(update={"column": None}) == options:
            found[str(asked.column)] = stand_in.by_options.get(asked, column).outcome(place)
    return found


@lru_cache(8)
def _parsed(content: bytes) -> _StandIn:
    return _StandIn.model_validate_json(content.removeprefix(START))
