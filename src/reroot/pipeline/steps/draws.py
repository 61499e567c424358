"""The step that draws a block of replications, and the file that holds them.

An array is stored by planes: the first byte of every value, then the second, and so on. Signs and
exponents then stand together and compress well, and no digit is lost.
"""

import json
import time
import zipfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from reroot import files
from reroot.simulation.experiments import Block, Draws

_INDEX = "index.json"


@dataclass(frozen=True)
class Drawn:
    draws: Draws
    seconds: float


def simulate(block: Block, seed: int) -> None:
    started = time.process_time()
    block.path.parent.mkdir(parents=True, exist_ok=True)
    with block.progress.open("wb", buffering=0) as progress:
        draws = block.experiment.run(seed, block.count, block.chunks, lambda: progress.write(b"."))
    save(Drawn(draws, time.process_time() - started), block.path)
    block.progress.unlink(missing_ok=True)


def save(drawn: Drawn, path: Path) -> None:
    arrays = [(key, values.dtype.str, values.shape) for key, values in drawn.draws.items()]
    with (
        files.replacing(path) as scratch,
        zipfile.ZipFile(scratch, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
    ):
        archive.writestr(_INDEX, json.dumps({"seconds": drawn.seconds, "arrays": arrays}))
        for number, values in enumerate(drawn.draws.values()):
            planes = values.ravel().view(np.uint8).reshape(-1, values.itemsize).T
            archive.writestr(str(number), planes.tobytes())


def load(path: Path) -> Drawn:
    draws: Draws = {}
    with zipfile.ZipFile(path) as archive:
        index = json.loads(archive.read(_INDEX))
        for number, (key, kind, shape) in enumerate(index["arrays"]):
            planes = np.frombuffer(archive.read(str(number)), np.uint8)
            by_value = planes.reshape(np.dtype(kind).itemsize, -1).T.copy()
            draws[tuple(key)] = by_value.view(kind).reshape(shape)
    return Drawn(draws, index["seconds"])
