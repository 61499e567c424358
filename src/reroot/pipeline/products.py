"""Decide whether a step's output is up to date, and make it if it is not.

A product is what one step makes. Its receipt records what it was made from (its ingredients) and
the checksum of each file. It is current if its ingredients are today's and its files are unchanged.
File times and Snakemake's own records play no part.
"""

import os
import shutil
import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from reroot import files, schema
from reroot.errors import RerootError
from reroot.kernels.compiler import always_compile
from reroot.pipeline import fingerprints, layout
from reroot.schema import Strict
from reroot.simulation.experiments import Block


class Receipt(Strict):
    """The record that a step leaves. `recipe` digests its ingredients and those of its inputs."""

    format: int = 1
    recipe: str
    ingredients: dict[str, str]
    files: dict[str, str]  # SHA-256 by path
    seconds: float  # of processor time
    memory_mb: int  # the peak of the process that made it
    size: int = 0  # of its files, in bytes


@dataclass(frozen=True)
class Extras:
    """What a step made beyond its declared outputs, and what the parts that it reused had cost."""

    files: Sequence[Path] = ()
    seconds: float = 0.0


@dataclass(frozen=True, eq=False)
class Product:
    """The output of one step, with the function that builds it and the products that it needs.

    `outputs` are files or folders in the working folder, which must be the current one.
    """

    step: str
    name: str
    ingredients: dict[str, str]
    outputs: tuple[Path, ...]
    build: Callable[[], Extras | None]
    needs: tuple["Product", ...] = ()
    block: Block | None = None  # of a product that holds draws

    @cached_property
    def recipe(self) -> str:
        """Digest all that the product is a function of."""
        needed = [need.recipe for need in self.needs]
        return fingerprints.of_values(self.step, self.name, self.ingredients, needed)

    def lineage(self) -> list["Product"]:
        """List the products that it rests on, each after those that it needs, and then itself."""
        return [*(product for need in self.needs for product in need.lineage()), self]

    def receipt(self) -> Receipt | None:
        return read_receipt(layout.receipt(self.step, self.name))

    def is_current(self) -> bool:
        receipt = self.receipt()
        return (
            receipt is not None
            and receipt.recipe == self.recipe
            and receipt.files == _hashes([*self.outputs, *map(Path, receipt.files)])
        )

    def make(self, *, again: bool = False, start_up: float = 0.0) -> None:
        """Build it and what it needs, unless current. `start_up` seconds add to its cost."""
        if not again and self.is_current():
            return
        for need in self.needs:
            need.make()
        for folder in filter(Path.is_dir, self.outputs):
            shutil.rmtree(folder)
        always_compile()
        started = processor_seconds()
        extras = self.build() or Extras()
        hashes = _hashes([*self.outputs, *extras.files])
        receipt = Receipt(
            recipe=self.recipe,
            ingredients=self.ingredients,
            files=hashes,
            seconds=round(processor_seconds() - started + start_up + extras.seconds, 3),
            memory_mb=peak_memory_mb(),
            size=sum(path.stat().st_size for path in map(Path, hashes) if path.is_file()),
        )
        files.write_text(layout.receipt(self.step, self.name), receipt.model_dump_json(indent=2))


def read_receipt(path: Path) -> Receipt | None:
    """Return a receipt, or None if it is absent or damaged."""
    try:
        return schema.load(path, Receipt)
    except RerootError:
        return None


def processor_seconds() -> float:
    """Return the processor time used so far, with that of child processes such as pdflatex."""
    times = os.times()
    return times.user + times.system + times.children_user + times.children_system


def peak_memory_mb() -> int:
    import resource  # Windows lacks it, and can still read receipts

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak >> (20 if sys.platform == "darwin" else 10)


def _hashes(paths: Iterable[Path]) -> dict[str, str]:
    """Return the checksums of files, and of those in folders, so that a new file is a change."""
    inside = (inner for path in paths for inner in (path, *path.rglob("[!.]*")))
    return {path.as_posix(): _hash(path) for path in sorted(set(inside))}


def _hash(path: Path) -> str:
    if path.is_file():
        return files.sha256(path)
    return "folder" if path.is_dir() else "absent"
