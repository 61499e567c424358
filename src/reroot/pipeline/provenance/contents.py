"""contents.json: what a package needs to be rebuilt, and what was left out of it."""

from pydantic import Field

from reroot.data.readers.stand_ins import Answer
from reroot.data.store.records import Record
from reroot.schema import Strict

NAME = "contents.json"
CHECKSUMS = "SHA256SUMS"
CRATE = "ro-crate-metadata.json"
CODE = "code"
SOURCE = f"{CODE}/source"
EXTRACTS = "data/extracts"
SUPPLIED = "withheld"  # the folder in which a replicator puts the series that were left out
REBUILT = "rebuilt"

Members = dict[str, bytes]  # a package's files, by path


class Withheld(Strict):
    """A series that the package describes but does not hold."""

    record: Record
    reason: str
    access: str  # how to get it
    files: dict[str, str]  # SHA-256 by path
    study_file: str = ""  # where a study reads it
    name: str = ""  # as the report calls it
    place: str = ""  # where a replicator saves it
    cost: str = ""
    delay: str = ""
    exhibits: list[str] = Field(default_factory=list)  # the tables and figures that need it

    @property
    def is_explained(self) -> bool:
        """Say whether a replicator learns where to get the series, at what cost, and how soon."""
        return bool((self.record.access or self.record.address) and self.cost and self.delay)


class Extracted(Strict):
    """A series of a study's file that is not in the package."""

    file: str  # where the study reads it
    answer: Answer  # what the reader gave, but the values
    copy_path: str = ""  # the member that holds the values, unless they are withheld
    sha256: str = ""  # of the values, as a stored CSV
    first: str = ""
    last: str = ""


class Contents(Strict):
    format: int = 1
    python: str  # as in 3.12
    wheel: str
    inputs: list[str]  # the files that a rebuild starts from
    withheld: dict[str, Withheld]
    redacted: list[str]  # reports that showed a withheld series, and so were redrawn or left out
    # SHA-256 by path, of the files that hold more than was read from them.
    left_out: dict[str, str] = Field(default_factory=dict)
    extracts: dict[str, Extracted] = Field(default_factory=dict)  # by series
    all_columns: dict[str, list[Answer]] = Field(default_factory=dict)  # by file that is not here
    authors: list[str] = Field(default_factory=list)
    licences: list[str] = Field(default_factory=list)  # of the studies and the results

    @property
    def absent(self) -> set[str]:
        """Return the paths of the data files that the package describes and does not hold."""
        return {*self.left_out, *(name for one in self.withheld.values() for name in one.files)}
