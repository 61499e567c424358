"""The series that a command reads from a user's files: which, over what span, in what form."""

import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import pandas as pd
from typer import Option

from reroot import timeline
from reroot.cli.options import Text
from reroot.data.panels import transforms
from reroot.data.readers import Reading, ReadOptions, read_file
from reroot.data.readers.options import Frequency
from reroot.errors import RerootError, RerootWarning, option


@dataclass(frozen=True)
class SampleFlags:
    """The flags that say which part of a series to take, and in what form."""

    log: Annotated[bool, Option("--log", help="Take the log of y.")] = False
    diff: Annotated[bool, Option("--diff", help="Difference y, after any log.")] = False
    start: Annotated[Text, Option(metavar="DATE", help="The first date of the sample.")] = None
    end: Annotated[Text, Option(metavar="DATE", help="The last date of the sample.")] = None

    def of(self, series: pd.Series, missing: Text) -> pd.Series:
        """Values outside the sample cannot spoil the log, but the one before gives a difference."""
        sample = transforms.sample(series, self.start, self.end)
        values = _with_previous(sample, series) if self.diff and self.start is not None else sample
        if self.log:
            values = transforms.log(values).rename(f"log {series.name}")
        if not self.diff:
            return values
        present = values.dropna()
        gaps = timeline.Timeline.of(present.index).gaps(len(present))
        if missing == "interpolate" and len(gaps):
            # The change across a gap is known, and interpolating the differences would lose it.
            values = timeline.fill_gaps(present)
            notice = (
                f"{values.name} was interpolated before differencing, at {timeline.span(gaps)}."
            )
            warnings.warn(notice, RerootWarning, stacklevel=1)
        # Undated series keep their first row, now empty, so that they stay aligned by position.
        changes = transforms.difference(values, skip=missing == "skip").rename(f"Δ{values.name}")
        changes = changes.reindex(changes.index.union(sample.index))
        changes.attrs[timeline.REACH] = 1
        return changes


def _with_previous(sample: pd.Series, series: pd.Series) -> pd.Series:
    """Put the value before a sample in front of it, unless a gap lies between them."""
    earlier = series[series.index < sample.index[0]].dropna()
    steps = timeline.Timeline.of(pd.concat([earlier, sample.dropna()]).index).steps[: len(earlier)]
    return sample if not len(steps) or steps[-1] > 1 else pd.concat([earlier.iloc[-1:], sample])


@dataclass(frozen=True)
class Covariates:
    x: Annotated[
        list[Path] | None, Option(metavar="FILE", help="A covariate's file; repeatable.")
    ] = None
    x_column: Annotated[
        list[str] | None,
        Option(metavar="NAME", help="A covariate's column, in --x or else in FILE; repeatable."),
    ] = None
    x_sheet: Annotated[Text, Option(metavar="NAME", help="The covariates' sheet.")] = None
    x_frequency: Annotated[
        Frequency | None, Option(help="Their frequency, in a file that mixes several.")
    ] = None
    x_log: Annotated[bool, Option("--x-log", help="Take the log of the covariates.")] = False
    x_diff: Annotated[bool, Option("--x-diff", help="Difference them, after any log.")] = False

    def __post_init__(self) -> None:
        if not self.are_given and (self.x_log or self.x_diff):
            raise RerootError(
                option("x_log" if self.x_log else "x_diff") + " needs a covariate.",
                "Give " + option("x") + " or " + option("x_column") + ".",
            )

    @property
    def are_given(self) -> bool:
        return bool(self.x or self.x_column)

    def read(self, own: Path, layout: ReadOptions) -> list[Reading]:
        """`own` is the file of y, and `layout` what the user said about it."""
        own_choices = {"sheet": self.x_sheet, "date_column": None, "frequency": self.x_frequency}
        elsewhere = layout.model_copy(update=own_choices)
        beside = layout.model_copy(update={"frequency": self.x_frequency or layout.frequency})
        return [
            _covariate(path, column, elsewhere if path != own or self.x_sheet else beside)
            for path, column in self._places(own)
        ]

    def _places(self, own: Path) -> list[tuple[Path, str | None]]:
        paths, columns = self.x or [], self.x_column or []
        if not columns:
            return [(path, None) for path in paths]
        if len(paths) <= 1:
            return [(paths[0] if paths else own, column) for column in columns]
        if len(paths) != len(columns):
            raise RerootError(
                f"The covariates have {len(paths)} files and {len(columns)} names of columns.",
                "Give one " + option("x_column") + " for each " + option("x") + ", or none.",
            )
        return list(zip(paths, columns, strict=True))


def _covariate(path: Path, column: str | None, layout: ReadOptions) -> Reading:
    try:
        return read_file(path, layout.model_copy(update={"column": column}))
    except RerootError as error:
        if not path.exists():
            hint = " For a column of FILE, use " + option("x_column") + "."
            raise RerootError(error.cause, error.remedy + hint) from None
        raise error.renamed(
            {"column": "x_column", "sheet": "x_sheet", "frequency": "x_frequency"}
        ) from None
