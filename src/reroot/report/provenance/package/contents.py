"""contents.json: what a package needs to be rebuilt, and what was left out of it."""

from reroot.data.store.records import Record
from reroot.schema import Strict

NAME = "contents.json"
CHECKSUMS = "SHA256SUMS"
CRATE = "ro-crate-metadata.json"
CODE = "code"
SOURCE = f"{CODE}/source"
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


class Contents(Strict):
    format: int = 1
    python: str  # as in 3.12
    wheel: str
    inputs: list[str]  # the files that a rebuild starts from
    withheld: dict[str, Withheld]
    redacted: list[str]  # reports that showed a withheld series, and so were redrawn or left out
