"""All that a run found for one chapter, as stored between the steps and kept for `reroot diff`."""

import json
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

from pydantic import TypeAdapter

from reroot import files
from reroot.data.store.vintages import Record
from reroot.errors import RerootError
from reroot.exhibits.account import Account
from reroot.exhibits.chapters import Exhibits
from reroot.exhibits.printed import Explanation, Inference, Printed
from reroot.exhibits.verdicts import Verdict

FORMAT = 1
Stored = TypeVar("Stored")
_adapter: Callable[[type], TypeAdapter[Any]] = cache(TypeAdapter)  # slow to build


@dataclass(frozen=True)
class Source:
    """A series as it was used. `vintage` is empty for a study's file that no vintage holds."""

    vintage: str
    record: Record
    hashes: dict[str, str]  # by path, relative to the working folder or "reroot:" and the package
    stale: str = ""  # a notice that a study's file has changed since the vintage stored it
    title: str = ""  # the series in words; empty for a study's own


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
    series: tuple[str, ...] = ()  # all that a paper needs; `sources` has those that were found
    inferences: tuple[Inference, ...] = ()
    printed: tuple[Printed, ...] = ()  # a study's own
    account: Account = field(default_factory=Account)
    repeated: int = 0

    @property
    def fewer(self) -> bool:
        return self.simulation is not None and self.simulation.fewer


def save(value: object, path: Path) -> None:
    content = _adapter(type(value)).dump_python(value, mode="json")
    files.write_text(path, json.dumps({"format": FORMAT, **content}, ensure_ascii=False))


def load(path: Path, kind: type[Stored]) -> Stored:
    try:
        content = json.loads(path.read_bytes())
        if content.pop("format") <= FORMAT:
            return _adapter(kind).validate_python(content)
    except (OSError, ValueError, KeyError, TypeError):
        raise RerootError(
            f"{path} cannot be read.", "Delete it and run 'reroot run' again."
        ) from None
    raise RerootError(f"{path} was written by a newer reroot.", "Upgrade reroot.")
