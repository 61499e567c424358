"""config/sources.yaml: what each series is, and who publishes it."""

import os
from pathlib import Path
from typing import Annotated, Self

from pydantic import AfterValidator, BeforeValidator, Field, PositiveFloat, model_validator

from reroot import files, schema, timeline
from reroot.errors import RerootError, suggestion
from reroot.schema import Strict

BASE_URL_VARIABLE = "REROOT_BASE_URL"


def _readable_date(text: str) -> str:
    timeline.parse(text)
    return text


DateLabel = Annotated[str, BeforeValidator(str), AfterValidator(_readable_date)]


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

    def citation(self, source: Source) -> str:
        through = self.provider(source.provider).citation
        return f"{source.author}, through {through}" if source.author else through

    def names_of(self, series_id: str) -> list[str]:
        """Return the names that a series goes by in files, its id first."""
        info = self.series[series_id]
        return [series_id, *(source.code for source in info.sources), *info.aliases]

    def with_fred(self, series_id: str, fred_id: str) -> "Catalog":
        """Return a catalog that also holds a user's own series from FRED, of any frequency."""
        self.provider("fred")  # a user's sources.yaml may have dropped it
        source = Source(provider="fred", code=fred_id.strip().upper())
        info = SeriesInfo(title=f"FRED series {source.code}", sources=[source])
        return Catalog(providers=self.providers, series={**self.series, series_id: info})


def load_catalog(workdir: Path) -> Catalog:
    """Read the working folder's config/sources.yaml, or else the packaged one."""
    return schema.load(files.config(workdir, "sources.yaml"), Catalog)
