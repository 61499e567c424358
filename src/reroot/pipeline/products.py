"""A product is what a step makes. Its receipt says from what, and which bytes came out.

A product is current when its receipt names today's ingredients and its files still have those
bytes. Nothing else decides what is computed: no file time, and no record of Snakemake's.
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


class Receipt(Strict):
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
    """`outputs` are files or folders of the working folder, which is the current one."""

    step: str
    name: str
    ingredients: dict[str, str]
    outputs: tuple[Path, ...]
    build: Callable[[], Extras | None]
    needs: tuple["Product", ...] = ()

    @cached_property
    def recipe(self) -> str:
        """Digest all that the product is a function of."""
        needed = [need.recipe for need in self.needs]
        return fingerprints.of_values(self.step, self.name, self.ingredients, needed)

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
        """Bring it up to date, and first whatever it needs. `start_up` is charged to it too."""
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
    """A receipt that is absent or damaged vouches for nothing."""
    try:
        return schema.load(path, Receipt)
    except RerootError:
        return None


def processor_seconds() -> float:
    """Count child processes too, such as pdflatex."""
    times = os.times()
    return times.user + times.system + times.children_user + times.children_system


def peak_memory_mb() -> int:
    import resource  # Windows lacks it, and can still read receipts

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak >> (20 if sys.platform == "darwin" else 10)


def _hashes(paths: Iterable[Path]) -> dict[str, str]:
    """A folder stands for itself and for the files in it, so an added file is a change too."""
    inside = (inner for path in paths for inner in (path, *path.rglob("[!.]*")))
    return {path.as_posix(): _hash(path) for path in sorted(set(inside))}


def _hash(path: Path) -> str:
    if path.is_file():
        return files.sha256(path)
    return "folder" if path.is_dir() else "absent"
