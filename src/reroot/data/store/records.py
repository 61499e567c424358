"""What a vintage says of each series: where it came from, on what terms, and in which files."""

from pydantic import Field

from reroot.schema import Strict

IMPORTED = "imported from "  # how `source` starts if the importer stated none
UNSTATED_CITATION = "The user's file "
UNSTATED_RIGHTS = "The terms of the file's publisher apply."

Span = tuple[str, str]  # the first date and the last


class StoredFile(Strict):
    path: str = Field(pattern=r"^(raw/)?\w[\w.-]*$")  # relative to the vintage's folder
    sha256: str
    url: str | None = None


class Origin(Strict):
    """Where a series came from, and on what terms."""

    source: str
    citation: str = ""
    rights: str = ""
    retrieved: str = ""  # UTC, ISO 8601; empty for bundled data
    as_of: str | None = None  # the day whose figures an archive returned
    substitute: str | None = None  # why it is not the paper's series
    stated: bool = False  # `source` is in the words of whoever imported the series
    url: str | None = None  # where they say that it can be had
    restricted: bool | None = None  # it may not be passed on; None leaves that to the terms
    definition: str = ""  # what it measures, which a user states as its `description`
    unit: str = ""
    access: str = ""  # how a replicator gets it, if it may not be passed on
    cost: str = ""  # of getting it
    delay: str = ""  # how long getting it takes
    kept_from: str = ""  # the vintage whose copy an update kept, for want of a better download
    declared: str = ""  # the source that a study or sources.yaml named when it was stored
    failed: tuple[str, ...] = ()  # the providers that were asked for it, and failed
    chosen: bool = False  # the user named its provider
    span_before: Span | None = None  # of the copy that an update was not to shorten

    @property
    def known(self) -> bool:
        """Say whether anyone has said what the series is."""
        return self.stated or bool(self.citation and not self.source.startswith(IMPORTED))

    @property
    def terms_known(self) -> bool:
        return self.restricted is not None or self.rights not in ("", UNSTATED_RIGHTS)

    @property
    def description(self) -> str:
        """Say what the series is, in words that can stand inside a sentence."""
        if not self.known:
            return "a file whose source was not stated"
        return self.source.rstrip(".") if self.stated else self.citation


class Record(Origin):
    """What a vintage holds of one series."""

    series: str
    first: str
    last: str
    observations: int
    table: StoredFile  # the series as a clean CSV
    files: list[StoredFile]  # the raw bytes

    @property
    def downloaded(self) -> bool:
        return any(file.url for file in self.files)

    @property
    def address(self) -> str | None:
        """Return where the series can be had: as was stated, or else where it was downloaded."""
        return self.url or next((file.url for file in self.files if file.url), None)

    @property
    def requested(self) -> str:
        """Name the provider and the code of a download, as `source` gives them."""
        name = self.source.partition(" as of ")[0]
        return "fred" + name.removeprefix("alfred") if name.startswith("alfred ") else name

    @property
    def notice(self) -> str:
        """Warn of a series that is older than its vintage, or that came from a fallback."""
        if self.kept_from:
            why = "could not be downloaded"
            if self.span_before:
                why = "would have been shortened by a download"
            return (
                f"{self.series} {why}, so it is the copy of vintage {self.kept_from}, which runs "
                f"from {self.first} to {self.last}."
            )
        if self.failed:
            return (
                f"{self.series} came from a fallback, {self.source}, because "
                f"{' and '.join(self.failed)} failed."
            )
        return ""
