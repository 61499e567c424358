"""Cut experiments into blocks of replications, and gather short blocks into jobs."""

import heapq
import math
from collections.abc import Iterable
from itertools import pairwise
from pathlib import Path

from reroot.simulation.experiments import Block, Experiment

_BLOCK_SECONDS = 30  # long beside a job's start-up, short enough to keep all cores busy


def split(experiment: Experiment, count: int, folder: Path) -> list[Block]:
    """Cut `count` replications into blocks of about equal length, with files in `folder`."""
    chunks = experiment.chunks(count)
    seconds = experiment.seconds * count / experiment.replications
    parts = min(math.ceil(seconds / _BLOCK_SECONDS), chunks)
    edges = [chunks * part // parts for part in range(parts + 1)]
    return [
        Block(experiment, count, range(first, stop), folder / f"chunks{first}-{stop}.npz")
        for first, stop in pairwise(edges)
    ]


def batched(blocks: Iterable[Block]) -> list[list[Block]]:
    """Add each block, longest first, to the shortest batch if there is room in it."""
    batches: list[list[Block]] = []
    lengths: list[tuple[float, int]] = []  # a heap of each batch's seconds and position
    for block in sorted(blocks, key=lambda block: -block.seconds):
        if lengths and lengths[0][0] + block.seconds <= _BLOCK_SECONDS:
            seconds, position = heapq.heappop(lengths)
        else:
            seconds, position = 0.0, len(batches)
            batches.append([])
        batches[position].append(block)
        heapq.heappush(lengths, (seconds + block.seconds, position))
    return batches
