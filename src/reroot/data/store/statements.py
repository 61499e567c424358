"""What a user states about their data: in a study, on import, or in a folder's provenance.yaml."""

import re
from collections.abc import Collection
from pathlib import Path
from typing import Annotated

from pydantic import AfterValidator, Field

from reroot import schema
from reroot.data.store.records import IMPORTED, UNSTATED_CITATION, UNSTATED_RIGHTS, Origin, Record
from reroot.data.store.vintages import now
from reroot.errors import RerootError, suggestion
from reroot.schema import Name, Strict

FILE = "provenance.yaml"
_SECRET = re.compile(r"//[^/]*@|[?&]\w*(key|token|password)=", re.IGNORECASE)


def _one_line(text: str) -> str:
    if not text.strip():
        raise ValueError("it is empty. Give some text, or leave it out")
    return " ".join(text.split())


def _public_address(url: str) -> str:
    if not re.fullmatch(r"(https?|ftp)://\S+", url):
        raise ValueError("it is not a web address. Give one that starts with https://")
    if _SECRET.search(url):
        raise ValueError("it holds a key or a password, which reports would show. Take that out")
    return url


Words = Annotated[Name, AfterValidator(_one_line)]
Address = Annotated[str, AfterValidator(_public_address)]


class Statement(Strict):
    """What a user says of one series. A key that is None was not stated.

    A key with a description is also a flag of `reroot data import`.
    """

    source: Words | None = Field(default=None, description="What the series is, and whose.")
    citation: Words | None = Field(default=None, description="How to cite it.")
    rights: Words | None = Field(default=None, description="Its terms of use.")
    url: Address | None = Field(default=None, description="The web address where it can be had.")
    substitute: Words | None = Field(
        default=None, description="How it differs from the paper's series."
    )
    restricted: bool | None = Field(
        default=None, description="Whether packages must leave it out. By default its terms decide."
    )
    description: Words | None = None
    unit: Words | None = None
    access: Words | None = None
    cost: Words | None = None
    delay: Words | None = None

    @property
    def given(self) -> dict[str, str | bool]:
        return self.model_dump(include=set(Statement.model_fields), exclude_none=True)

    def describes(self, origin: Origin) -> bool:
        return all(getattr(origin, key) == value for key, value in self._as_origin.items())

    def added_to(self, record: Record) -> Record:
        """Return the record with what is stated here. A download keeps its true source."""
        stated = self._as_origin
        if record.downloaded:
            stated.pop("source", None)
        elif self.source:
            stated["stated"] = True
            if not record.known:
                stated.setdefault("citation", self.source)
            if not record.files:  # a study's own file, whose name and reading stay on record
                stated["source"] = f"{self.source.rstrip('.')}, in {record.source}"
        return record.model_copy(update=stated)

    @property
    def _as_origin(self) -> dict[str, str | bool]:
        return {"definition" if key == "description" else key: v for key, v in self.given.items()}

    def origin(self, filename: str, presumption: str | None) -> Origin:
        """Describe an imported file. `presumption` labels it unless its source is stated."""
        unstated = Origin(
            source=IMPORTED + filename,
            citation=self.source or UNSTATED_CITATION + filename,
            rights=UNSTATED_RIGHTS,
            retrieved=now(),
            substitute=None if self.source else presumption,
            stated=self.source is not None,
        )
        return unstated.model_copy(update=self._as_origin)


class _File(Strict):
    format: int = 1
    series: dict[str, Statement]


def for_each(ids: Collection[str], imported: Path, common: Statement) -> dict[str, Statement]:
    """Return each series' statement: what the folder's file says of it, and else `common`."""
    path = imported / FILE
    own = schema.load(path, _File).series if path.is_file() else {}
    for key in own:
        if key not in ids:
            raise RerootError(
                f"{path}: series: the folder has no file of '{key}'.", suggestion(key, ids)
            )
    return {key: common.model_copy(update=own[key].given if key in own else {}) for key in ids}
