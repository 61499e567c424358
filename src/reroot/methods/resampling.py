"""The loop behind every `bootstrap=`: seeded, in chunks of bounded size, with progress."""

import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from reroot.distributions.bootstrap import BootstrapLaw
from reroot.errors import RerootError, option
from reroot.methods.arguments.options import contradiction

# Resamples `count` series, runs the whole procedure, and returns statistics along the last axis.
Draw = Callable[[np.random.Generator, int], np.ndarray]

FEWEST_DRAWS, MOST_DRAWS = 99, 10_000_000
_CHUNK_VALUES = 2**17  # so that a chunk's arrays stay in the processor's cache
_MOST_FAILURES = 0.1
_QUIET_SECONDS = 3.0


@dataclass(frozen=True)
class Resampling:
    draws: int
    seed: int

    @classmethod
    def checked(cls, draws: int, seed: int, asymptotic: bool = False) -> "Resampling | None":
        """Return None if no bootstrap is asked for."""
        if not draws:
            return None
        if not FEWEST_DRAWS <= draws <= MOST_DRAWS:
            raise RerootError(
                option("bootstrap", draws) + " is not a usable count of draws.",
                f"Give from {FEWEST_DRAWS} to {MOST_DRAWS:,}; 1999 is usual.",
            )
        if asymptotic:
            raise contradiction(option("bootstrap", draws), option("asymptotic", True))
        return cls(draws, seed)

    def law(self, draw: Draw, size: int, *, rejects_high: bool) -> BootstrapLaw:
        return BootstrapLaw(self.statistics(draw, size), rejects_high=rejects_high)

    def statistics(self, draw: Draw, size: int) -> np.ndarray:
        """Return the statistics of all draws. `size` counts the values in one resampled data set.

        A draw that cannot be fitted is NaN, and its law leaves it out.
        """
        rng = np.random.Generator(np.random.SFC64(self.seed))
        counts = _chunks(self.draws, max(_CHUNK_VALUES // size, 1))
        statistics = np.concatenate([draw(rng, count) for count in counts], axis=-1)
        if (failed := 1 - np.isfinite(statistics).mean()) > _MOST_FAILURES:
            raise RerootError(
                f"The test could not be computed in {failed:.0%} of the bootstrap's draws.",
                "Use fewer lags or covariates, or leave out " + option("bootstrap") + ".",
            )
        return statistics


def _chunks(draws: int, chunk: int) -> Iterator[int]:
    """Yield the chunks' sizes, and tell a user who has waited how far the loop is."""
    yield min(chunk, draws)  # not timed, since it may have to compile
    last_word, spoke = time.monotonic(), False
    for done in range(chunk, draws, chunk):
        if time.monotonic() - last_word > (1.0 if spoke else _QUIET_SECONDS):
            print(f"\rBootstrap: {done:,} of {draws:,} draws", end="", file=sys.stderr, flush=True)
            last_word, spoke = time.monotonic(), True
        yield min(chunk, draws - done)
    if spoke:
        print(f"\rBootstrap: {draws:,} of {draws:,} draws", file=sys.stderr)
