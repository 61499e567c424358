"""All that a run found for one chapter, as stored between the steps and kept for `reroot diff`."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, TypeVar

from pydantic import TypeAdapter

from reroot import files
from reroot.data.store.vintages import Record
from reroot.errors import RerootError
from reroot.exhibits.chapters import Claim, Computed, Exhibits, Explanation, NotComputed
from reroot.exhibits.tables import signed

FORMAT = 1
Stored = TypeVar("Stored")


@dataclass(frozen=True)
class Verdict:
    name: str
    statement: str
    verdict: Literal["holds", "fails", "not_run"]
    evidence: str


@dataclass(frozen=True)
class Source:
    """A series as it was used. `vintage` is empty for a study's file that no vintage holds."""

    vintage: str
    record: Record
    hashes: dict[str, str]  # by path, relative to the working folder or "reroot:" and the package
    stale: str = ""  # a notice that a study's file has changed since the vintage stored it


@dataclass(frozen=True)
class Simulated:
    exhibits: Exhibits
    seed: int
    replications: dict[str, int]
    fewer: bool  # than the paper's own count, in some experiment
    seconds: float


@dataclass(frozen=True)
class Findings:
    id: str
    name: str
    title: str
    citation: str
    is_paper: bool
    vintage: str
    exhibits: Exhibits
    claims: list[Verdict]
    explanations: tuple[Explanation, ...]
    sources: dict[str, Source]
    modules: dict[str, str]  # of the "simulated" and the "empirical" exhibits
    simulation: Simulated | None  # without its exhibits, which stand above

    @property
    def fewer(self) -> bool:
        return self.simulation is not None and self.simulation.fewer


def judge(claim: Claim, exhibits: Exhibits) -> Verdict:
    try:
        holds, evidence = claim.check(Computed({each.name: each for each in exhibits}))
    except NotComputed:
        return Verdict(claim.name, claim.statement, "not_run", "The data are missing.")
    return Verdict(claim.name, claim.statement, "holds" if holds else "fails", signed(evidence))


def save(value: object, path: Path) -> None:
    content = TypeAdapter(type(value)).dump_python(value, mode="json")
    files.write_text(path, json.dumps({"format": FORMAT, **content}, ensure_ascii=False))


def load(path: Path, kind: type[Stored]) -> Stored:
    try:
        content = json.loads(path.read_bytes())
        if content.pop("format") <= FORMAT:
            return TypeAdapter(kind).validate_python(content)
    except (OSError, ValueError, KeyError, TypeError):
        raise RerootError(f"{path} cannot be read. Delete it and run 'reroot run' again.") from None
    raise RerootError(f"{path} was written by a newer reroot. Upgrade reroot.")
