"""The step that draws a block of replications, and the file that holds them.

`numpy.load` opens the file. An array is named by the parts of its key, joined by slashes.
"""

from pathlib import Path
from urllib.parse import quote, unquote

import numpy as np

from reroot import files
from reroot.simulation.experiments import Block, Draws


def simulate(block: Block, seed: int) -> None:
    block.path.parent.mkdir(parents=True, exist_ok=True)
    with block.progress.open("wb", buffering=0) as progress:
        draws = block.experiment.run(seed, block.count, block.chunks, lambda: progress.write(b"."))
    save(draws, block.path)
    block.progress.unlink(missing_ok=True)


def save(draws: Draws, path: Path) -> None:
    arrays = {_name(key): values for key, values in draws.items()}
    with files.replacing(path) as scratch:
        np.savez_compressed(scratch, **arrays)  # type: ignore[arg-type]


def load(path: Path) -> Draws:
    with np.load(path) as arrays:
        return {tuple(map(unquote, name.split("/"))): arrays[name] for name in arrays.files}


def _name(key: tuple[str, ...]) -> str:
    return "/".join(quote(part, safe=" =,;") for part in key)
