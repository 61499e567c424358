"""The keys of a study file, and the grid of tests that its lists expand to."""

import math
import re
import unicodedata
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from reroot import schema, timeline
from reroot.data.catalog import DateLabel
from reroot.data.panels.aggregation import How, Target
from reroot.data.panels.supply import GapRule
from reroot.data.panels.transforms import Transform
from reroot.data.readers import ReadOptions
from reroot.errors import RerootError, suggestion
from reroot.methods.registry import check_call, method_named, method_options
from reroot.schema import Name, Strict, listed

MAX_GRID = 500
WHOLE_SAMPLE = "all"


class Aggregation(Strict):
    to: Target
    how: How


class Series(ReadOptions):
    """Comes from one of `file`, `id` and `fred`; is aggregated first and transformed second."""

    file: str | None = None
    id: str | None = None
    fred: str | None = None
    aggregate: Aggregation | None = None
    transform: Annotated[list[Transform], BeforeValidator(listed)] = Field(default_factory=list)
    gaps: GapRule | None = None

    @model_validator(mode="after")
    def _has_one_origin(self) -> Self:
        if sum(origin is not None for origin in (self.file, self.id, self.fred)) != 1:
            raise ValueError("give exactly one of 'file', 'id' and 'fred'")
        return self

    @property
    def read_options(self) -> ReadOptions:
        return ReadOptions(**self.model_dump(include=set(ReadOptions.model_fields)))


class Sample(Strict):
    start: DateLabel | None = None
    end: DateLabel | None = None

    @model_validator(mode="after")
    def _runs_forwards(self) -> Self:
        if self.start and self.end:
            start, end = timeline.parse(self.start), timeline.parse(self.end)
            if start.start_time > end.end_time:
                raise ValueError(f"the start {self.start} is after the end {self.end}; swap them")
        return self


@dataclass(frozen=True)
class Run:
    """One point of a grid. `varying` holds, in words, the settings that its grid has lists of."""

    method: str
    y: str
    x: tuple[str, ...]
    sample: str
    options: dict[str, Any]
    varying: dict[str, str]


class Study(Strict):
    format: int = 1
    title: Name | None = None
    series: dict[Name, Series] = Field(min_length=1)
    samples: dict[Name, Sample] = Field({WHOLE_SAMPLE: Sample()}, min_length=1)
    tests: list[dict[str, Any]] = Field(min_length=1)

    @model_validator(mode="after")
    def _tests_can_run(self) -> Self:
        if len({slug(name) for name in self.series}) < len(self.series):
            raise ValueError("series: two names differ only in punctuation or case; rename one")
        _ = self.grids
        return self

    @cached_property
    def grids(self) -> list[list[Run]]:
        """The runs of each entry of `tests`. Expanding them checks them."""
        grids = []
        for number, entry in enumerate(self.tests, 1):
            try:
                grids.append(self._expand(entry))
            except RerootError as error:
                raise ValueError(f"tests, entry {number}: {error}") from None
        return grids

    def _expand(self, given: dict[str, Any]) -> list[Run]:
        """Expand an entry of `tests`. Without `sample` it runs on every sample."""
        entry = {**given}
        entry.setdefault("sample", list(self.samples))
        valid = ["method", "y", "x", "sample", *method_options()]
        for key in set(entry) - set(valid):
            raise RerootError(f"unknown key '{key}'. {suggestion(key, valid)}")
        for key in ("method", "y"):
            if key not in entry:
                raise RerootError(f"the key '{key}' is missing. Add it.")
        axes = {key: listed(value) for key, value in entry.items()}
        if not 0 < (size := math.prod(map(len, axes.values()))) <= MAX_GRID:
            raise RerootError(f"its lists make {size} tests. Keep to between 1 and {MAX_GRID}.")
        varying = [key for key, values in axes.items() if len(values) > 1]
        points = (dict(zip(axes, values, strict=True)) for values in product(*axes.values()))
        return [self._run(point, varying) for point in points]

    def _run(self, point: dict[str, Any], varying: list[str]) -> Run:
        words = {key: _in_words(point[key]) for key in varying}
        method, y, sample = (str(point.pop(key)) for key in ("method", "y", "sample"))
        x = tuple(str(name) for name in listed(point.pop("x", None)) if name is not None)
        for name in (y, *x):
            if name not in self.series:
                raise RerootError(f"no series is named '{name}'. {suggestion(name, self.series)}")
        if sample not in self.samples:
            raise RerootError(f"no sample is named '{sample}'. {suggestion(sample, self.samples)}")
        check_call(method, point, bool(x))
        return Run(method_named(method).__name__, y, x, sample, point, words)


@dataclass(frozen=True)
class StudyFile:
    path: Path
    study: Study

    @property
    def id(self) -> str:
        return slug(self.path.stem)

    def series_id(self, name: str) -> str:
        """Return the id under which a vintage holds one of the study's series."""
        return self.study.series[name].id or f"{self.id}.{slug(name)}"


def load_studies(workdir: Path) -> list[StudyFile]:
    paths = (workdir / "config" / "studies").glob("[!.]*")
    yaml_files = sorted(path for path in paths if path.suffix.lower() in (".yaml", ".yml"))
    return [StudyFile(path, schema.load(path, Study)) for path in yaml_files]


def slug(text: str) -> str:
    """Return a name that is safe in paths, LaTeX labels and addresses."""
    letters = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode().lower()
    return re.sub(r"[^a-z0-9_-]+", "_", letters).strip("_-") or f"x{text.encode().hex()[:24]}"


def _in_words(value: Any) -> str:
    if isinstance(value, list):
        return " + ".join(map(_in_words, value))
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "none" if value is None else str(value)
