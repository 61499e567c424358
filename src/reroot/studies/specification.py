"""The keys of a study file. `entries` reads those of its tests."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from reroot import timeline
from reroot.data.catalog import DateLabel, DbnomicsCode
from reroot.data.panels.aggregation import How, Target
from reroot.data.panels.supply import GapRule
from reroot.data.panels.transforms import Transform
from reroot.data.readers import ReadOptions
from reroot.data.store.statements import Statement
from reroot.schema import AsTyped, Listed, Name, Strict

WHOLE_SAMPLE = "all"
ALL_COLUMNS = "all"


class Aggregation(Strict):
    to: Target
    how: How


class Series(Statement, ReadOptions):
    """A series of a study. It has one origin, and is aggregated before it is transformed.

    With `columns` it stands for several series of a file, which take their columns' names.
    """

    file: str | None = None
    id: str | None = None
    fred: str | None = None
    dbnomics: DbnomicsCode | None = None
    formula: Name | None = None
    columns: Listed[list[Name]] = Field(default_factory=list)
    aggregate: Aggregation | None = None
    interpolate: Literal["linear"] | None = None
    transform: Listed[list[Transform]] = Field(default_factory=list)
    gaps: GapRule | None = None

    @model_validator(mode="before")
    @classmethod
    def _formula_is_whole(cls, given: Any) -> Any:
        keys = given if isinstance(given, dict) and "formula" in given else ()
        if any(")" in str(key) for key in keys):
            raise ValueError("between braces a comma ends the 'formula'; put quotes around it")
        return given

    @model_validator(mode="after")
    def _keys_agree(self) -> Self:
        origins = (self.file, self.id, self.fred, self.dbnomics, self.formula)
        if sum(origin is not None for origin in origins) != 1:
            raise ValueError("give exactly one of 'file', 'id', 'fred', 'dbnomics' and 'formula'")
        if self.columns and (self.file is None or self.column is not None):
            raise ValueError("'columns' needs a 'file', and takes the place of 'column'")
        if self.interpolate and self.formula is None:
            raise ValueError("'interpolate' is for the series in a 'formula'; for gaps see 'gaps'")
        if self.formula is not None and self.read_options != ReadOptions():
            raise ValueError("a 'formula' reads no file; drop the keys that say how to read one")
        if self.formula is not None and self.given:
            key = next(iter(self.given))
            raise ValueError(f"a 'formula' has no '{key}'; give that to the series that it uses")
        return self

    @property
    def read_options(self) -> ReadOptions:
        return ReadOptions(**self.model_dump(include=set(ReadOptions.model_fields)))


class Windows(Strict):
    """The arguments of `reroot.windows` that cut a sample into windows."""

    length: int = Field(gt=0)
    expanding: bool = False
    step: int = Field(1, gt=0)


class Sample(Strict):
    """The period to test. An end that is left out is that of the data."""

    start: DateLabel | None = None
    end: DateLabel | None = None
    windows: Windows | None = None

    @model_validator(mode="after")
    def _runs_forwards(self) -> Self:
        if self.start and self.end:
            start, end = timeline.parse(self.start), timeline.parse(self.end)
            if start.start_time > end.end_time:
                raise ValueError(f"the start {self.start} is after the end {self.end}; swap them")
        return self

    @property
    def is_whole(self) -> bool:
        return self.start is None and self.end is None


def reading_of(series: Series, samples: Mapping[str, Sample]) -> ReadOptions:
    """Return the options for a series' file, in which a fault outside the samples is harmless."""
    return series.read_options.within(*((one.start, one.end) for one in samples.values()))


class Text(Strict):
    """The author's own parts of the report."""

    summary: Name = ""
    question: Name = ""
    claims: Name = ""
    work: Name = ""
    findings: Name = ""
    differences: Name = ""


def _as_parts(text: Any) -> Any:
    return {"question": text} if isinstance(text, str) else text


class Study(Strict):
    format: int = 1
    title: Name | None = None
    author: Name = ""
    licence: Name = ""
    citation: Name = ""
    text: Annotated[Text, BeforeValidator(_as_parts)] = Text()
    series: dict[Name, Series] = Field(default_factory=dict)
    samples: dict[Name, Sample] = Field({WHOLE_SAMPLE: Sample()}, min_length=1)
    tests: list[dict[str, AsTyped]] = Field(default_factory=list)
    simulations: list[dict[str, AsTyped]] = Field(default_factory=list)

    @model_validator(mode="after")
    def _has_work(self) -> Self:
        if not (self.tests or self.simulations) or (self.tests and not self.series):
            raise ValueError("give 'series' and 'tests', or 'simulations'")
        return self
