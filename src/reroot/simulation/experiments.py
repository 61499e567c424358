"""Run a Monte Carlo experiment in chunks, each with a random stream of its own.

A stream depends on the seed, the experiment's name and the chunk's number alone. Chunks may
therefore be grouped into blocks, and blocks run in any order on any cores, with the same result.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

Draws = dict[tuple[str, ...], np.ndarray]  # the last axis of each array runs over replications
MIN_REPLICATIONS = 10  # fewer would give no usable standard error


@dataclass(frozen=True)
class Experiment:
    """A Monte Carlo experiment, whose `draw(rng, n)` makes n replications.

    `seconds` is the rough cost of all `replications`.
    `settings` holds whatever `draw` depends on besides reroot's code, such as a study's keys.
    """

    name: str
    draw: Callable[[np.random.Generator, int], Draws]
    replications: int
    chunk: int
    seconds: float
    settings: str = ""

    def chunks(self, count: int) -> int:
        return math.ceil(count / self.chunk)

    def run(
        self,
        seed: int,
        count: int,
        chunks: Iterable[int] | None = None,
        on_chunk: Callable[[], object] = lambda: None,
    ) -> Draws:
        """Draw the given chunks, or all, of `count` replications."""
        parts = []
        for number in range(self.chunks(count)) if chunks is None else chunks:
            size = min(self.chunk, count - number * self.chunk)
            parts.append(self.draw(stream(seed, self.name, number), size))
            on_chunk()
        return join(parts)


@dataclass(frozen=True)
class Block:
    """One job's share of an experiment. Its path holds all that its draws depend on."""

    experiment: Experiment  # named "paper.experiment"
    count: int
    chunks: range
    path: Path

    @property
    def seconds(self) -> float:
        share = len(self.chunks) / self.experiment.chunks(self.count)
        return share * self.experiment.seconds * self.count / self.experiment.replications

    @property
    def progress(self) -> Path:
        """The file that grows by a byte for each chunk while the job runs."""
        return self.path.with_suffix(".progress")


def stream(seed: int, name: str, number: int = 0) -> np.random.Generator:
    """Return the random generator of one chunk of an experiment."""
    key = (*name.encode(), number)
    return np.random.Generator(np.random.SFC64(np.random.SeedSequence(seed, spawn_key=key)))


def join(parts: list[Draws]) -> Draws:
    return {key: np.concatenate([part[key] for part in parts], axis=-1) for key in parts[0]}


def compact(values: object) -> np.ndarray:
    """Store statistics in single precision, whose error is far below the Monte Carlo's."""
    return np.asarray(values, dtype=np.float32)


def correlated(shocks: np.ndarray, r2: float) -> np.ndarray:
    """Return a unit covariate (draws, 1, T) whose squared correlation with shocks[0] is `r2`."""
    return (math.sqrt(r2) * shocks[0] + math.sqrt(1 - r2) * shocks[1])[:, None]
