"""config/sources.yaml: what each series is, and who publishes it."""

import os
import re
from collections.abc import Container, Iterable
from functools import cache
from pathlib import Path
from typing import Annotated, Self

from pydantic import AfterValidator, BeforeValidator, Field, PositiveFloat, model_validator

from reroot import files, schema, timeline
from reroot.errors import RerootError, option, suggestion
from reroot.schema import Strict

BASE_URL_VARIABLE = "REROOT_BASE_URL"


def _readable_date(text: str) -> str:
    timeline.parse(text)
    return text


def _dbnomics_code(text: str) -> str:
    code = text.strip().removeprefix("https://db.nomics.world/").partition("?")[0]
    if not re.fullmatch(r"[^/\s:]+/[^/\s]+/\S+", code):
        raise ValueError(
            "give the publisher, the dataset and the series, with slashes between them, as in "
            "Eurostat/prc_hicp_midx/M.I15.CP00.EA"
        )
    return code


DateLabel = Annotated[str, BeforeValidator(str), AfterValidator(_readable_date)]
DbnomicsCode = Annotated[str, AfterValidator(_dbnomics_code)]


class Provider(Strict):
    """A service that data are downloaded from, with the credit and terms that it asks for."""

    url: str = Field(pattern=r"^https?://\S+$")
    citation: str
    rights: str
    restricted: bool | None = None  # its series may not be passed on


class Source(Strict):
    """One place to get a series. Beyond `code`, each provider reads the keys that it needs."""

    provider: str
    code: str
    author: str | None = None  # who made the series, if the provider only passes it on
    substitute: str | None = None  # why it is not the paper's series
    since: int = 1900  # the first year to ask for
    path: str = ""  # a file, or an SDMX flow and key
    narrow: str = ""  # an SDMX key that narrows `path`, for a second try
    sheet: str | None = None
    heading: str = ""  # words that the reply must start with
    match: dict[str, list[str]] = Field(default_factory=dict)  # SDMX codes, preferred first
    sha256: str | None = None

    @property
    def declaration(self) -> str:
        """Name the series that this source gives, by every key that picks it out."""
        codes = (f"{name} {'/'.join(wanted)}" for name, wanted in sorted(self.match.items()))
        details = ", ".join(filter(None, [self.path, self.sheet, *codes]))
        name = f"{self.provider} {self.code}"
        return f"{name} ({details})" if details else name


class SeriesInfo(Strict):
    """A series, with what is known of it beforehand. None means that anything goes."""

    title: str
    unit: str = ""
    frequency: timeline.Frequency | None = None
    sources: list[Source] = Field(default_factory=list)
    sample: tuple[DateLabel, DateLabel] | None = None  # the span that the paper uses
    bounds: tuple[float, float] | None = None
    landmarks: dict[DateLabel, PositiveFloat] = Field(default_factory=dict)  # rough rates, by month
    fixed: bool = False  # never revised, so the bundled copy is the truth
    substitute: str | None = None  # the label of a copy whose source has none of its own
    aliases: list[str] = Field(default_factory=list)  # its names in files, besides source codes
    columns: dict[str, str] = Field(default_factory=dict)  # of a set: our name, published name
    paired_with: str | None = None  # a series that it is set against, and must be of a kind with

    def label_of(self, source: Source) -> str | None:
        """Return the words that mark a source's copy as a substitute for the paper's series."""
        return source.substitute or self.substitute


class StudySeries(SeriesInfo):
    """A series that a user's study downloads. It has one source."""


class Catalog(Strict):
    """Every series that reroot knows, and the providers that their sources name."""

    format: int = 1
    providers: dict[str, Provider]
    series: dict[str, SeriesInfo]

    @model_validator(mode="after")
    def _sources_name_listed_providers(self) -> Self:
        for info in self.series.values():
            for source in info.sources:
                self.provider(source.provider)
        return self

    def provider(self, name: str) -> Provider:
        if name not in self.providers:
            raise RerootError(
                f"The provider '{name}' is not listed under 'providers' in sources.yaml.",
                suggestion(name, self.providers),
            )
        return self.providers[name]

    def base_url(self, name: str) -> str:
        """Return a provider's address. REROOT_BASE_URL moves them all to one server."""
        return (os.environ.get(BASE_URL_VARIABLE) or self.provider(name).url).rstrip("/")

    def names_of(self, series_id: str) -> list[str]:
        """Return the names that a series goes by in files, its id first."""
        info = self.series[series_id]
        return [series_id, *(source.code for source in info.sources), *info.aliases]

    def partner_of(self, series_id: str) -> str | None:
        """Return the series that one is paired with. An older sources.yaml does not say."""
        known = (each.series.get(series_id) for each in (self, packaged()))
        return next((info.paired_with for info in known if info and info.paired_with), None)

    def missing_from(self, held: Container[str]) -> list[str]:
        """List the series that are not held, but for fixed ones, whose bundled copies serve."""
        return [key for key, info in self.series.items() if key not in held and not info.fixed]

    def only(self, ids: Iterable[str]) -> "Catalog":
        """Return a catalog of some of the series."""
        chosen = {}
        for key in ids:
            if key not in self.series:
                raise RerootError(
                    option("series") + f": no source is listed for '{key}'.",
                    suggestion(key, self.series),
                )
            chosen[key] = self.series[key]
        return self.model_copy(update={"series": chosen})

    def from_provider(self, name: str) -> "Catalog":
        """Return a catalog of the series that one provider has, with no other sources."""
        offered = dict.fromkeys(s.provider for info in self.series.values() for s in info.sources)
        if name not in offered:
            raise RerootError(
                option("provider", name) + " has none of these series.", suggestion(name, offered)
            )
        series = {
            key: info.model_copy(update={"sources": own})
            for key, info in self.series.items()
            if (own := [source for source in info.sources if source.provider == name])
        }
        return self.model_copy(update={"series": series})

    def with_fred(self, series_id: str, fred_id: str) -> "Catalog":
        """Return a catalog that also holds a study's series from FRED, of any frequency."""
        source = Source(provider="fred", code=fred_id.strip().upper())
        return self._with(series_id, f"FRED series {source.code}", source)

    def with_dbnomics(self, series_id: str, code: str) -> "Catalog":
        """Return a catalog that also holds a study's series from DBnomics, of any frequency."""
        source = Source(provider="dbnomics", code=code, author=code.partition("/")[0])
        return self._with(series_id, f"DBnomics series {code}", source)

    def _with(self, series_id: str, title: str, source: Source) -> "Catalog":
        self.provider(source.provider)  # a user's sources.yaml may have dropped it
        info = StudySeries(title=title, sources=[source])
        return self.model_copy(update={"series": {**self.series, series_id: info}})


@cache
def packaged() -> Catalog:
    """Return the catalog that reroot ships with."""
    return load_catalog(files.PROJECT)


def load_catalog(workdir: Path) -> Catalog:
    """Read the working folder's config/sources.yaml, or else the packaged one."""
    return schema.load(files.config(workdir, "sources.yaml"), Catalog)
