"""manifest.json: what made a report, and the hashes that show what has changed since."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from pydantic import Field

from reroot import files, schema
from reroot.errors import RerootError
from reroot.schema import Strict


class Outcome(Strict):
    """How a paper or a study came out."""

    name: str
    numbers: dict[str, int]  # by verdict
    claims: dict[str, int]  # by verdict
    tables: int
    not_run: list[str]
    data_notes: list[str]
    headline: str = ""  # the numbers in words, simulations apart from data
    standings: dict[str, int] = Field(default_factory=dict)  # the claims, by verdict and reason
    repeated: int = 0  # printed numbers that repeat others


class Kept(Strict):
    """A table or figure that an earlier run wrote, of a chapter that this one left out."""

    sha256: str
    vintage: str
    seed: int
    quick: bool


class Manifest(Strict):
    format: int = 1
    digest: str = ""  # of all the rest; the first release wrote none
    recipe: str = ""  # of the code, config and data
    created: str
    environment: dict[str, Any]
    config: dict[str, Any]
    seed: int
    quick: bool
    vintage: str
    replications: dict[str, int]
    run_time: dict[str, float]
    outcomes: dict[str, Outcome]
    exhibits: dict[str, dict[str, str]]
    inputs: dict[str, str]  # SHA-256 by path, relative to the working folder
    outputs: dict[str, str]
    kept: dict[str, Kept] = Field(default_factory=dict)
    positions: dict[str, str] = Field(default_factory=dict)  # what each table without a name holds
    notices: list[str] = Field(default_factory=list)  # of those that held other tests before


def write(manifest: Manifest, path: Path) -> None:
    content = manifest.model_dump(mode="json")
    content["digest"] = digest(content)
    files.write_text(path, json.dumps(content, indent=2, ensure_ascii=False) + "\n")


def read(path: Path) -> Manifest:
    if not path.exists():
        raise RerootError(f"There is no {path}.", "Run 'reroot run' first, or check --dir.")
    return schema.load(path, Manifest)


def digest(content: Mapping[str, Any]) -> str:
    """Digest a manifest's JSON, and so every file that it lists. Its layout does not count."""
    rest = {key: value for key, value in content.items() if key != "digest"}
    return files.sha256(json.dumps(rest, sort_keys=True, separators=(",", ":")).encode())
