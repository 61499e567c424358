"""The steps that draw a block of replications, and that turn a paper's draws into exhibits."""

import shutil
import time
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from reroot import files
from reroot.exhibits import findings
from reroot.exhibits.chapters import Chapter
from reroot.simulation.experiments import Block, Draws, join

_SECONDS, _SEPARATOR = "seconds", "|"


def simulate(block: Block, seed: int) -> None:
    started = time.process_time()
    block.path.parent.mkdir(parents=True, exist_ok=True)
    with block.progress.open("wb", buffering=0) as progress:
        draws = block.experiment.run(seed, block.count, block.chunks, lambda: progress.write(b"."))
    arrays = {_SEPARATOR.join(key): values for key, values in draws.items()}
    arrays[_SECONDS] = np.array(time.process_time() - started)
    with files.replacing(block.path) as scratch:
        np.savez(scratch, allow_pickle=False, **arrays)
    block.progress.unlink(missing_ok=True)


def summarise(chapter: Chapter, blocks: Sequence[Block], seed: int, output: Path) -> None:
    assert chapter.simulated is not None
    parts: dict[str, list[Draws]] = defaultdict(list)
    seconds = 0.0
    for block in blocks:
        with np.load(block.path) as stored:
            seconds += float(stored[_SECONDS])
            draws = {tuple(k.split(_SEPARATOR)): stored[k] for k in stored if k != _SECONDS}
        parts[block.experiment.name.removeprefix(f"{chapter.id}.")].append(draws)
        _forget_older_code(block)
    exhibits = chapter.simulated({name: join(parts.pop(name)) for name in list(parts)})
    counts = {block.experiment.name: block.count for block in blocks}
    fewer = any(block.count < block.experiment.replications for block in blocks)
    findings.save(findings.Simulated(exhibits, seed, counts, fewer, seconds), output)


def _forget_older_code(block: Block) -> None:
    """Draws of other seeds and counts stay for reuse; those of edited code never serve again."""
    current = block.path.parents[1]
    for other in current.parent.iterdir():
        if other != current:
            shutil.rmtree(other, ignore_errors=True)
