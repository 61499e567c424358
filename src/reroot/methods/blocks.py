"""The covariates' part of a Dickey-Fuller regression, as the kernel takes it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from reroot.kernels import midas
from reroot.methods.inputs import Observed
from reroot.methods.mixed_frequency import Mixed


@dataclass(frozen=True)
class Block:
    """The kernel adds `x_lags` lags of `values`, and starts no earlier than row `earliest`."""

    values: np.ndarray
    names: list[str]
    x_lags: int = 0
    earliest: int = 0


def leads_and_lags(x: Sequence[Observed], values: np.ndarray, x_lags: int, leads: int) -> Block:
    names = [shifted(series.name, lag) for lag in range(-leads, x_lags + 1) for series in x]
    return Block(values, names, x_lags)


def high_frequency(mixed: Mixed, values: np.ndarray, x_lags: int, weights: str | None) -> Block:
    span = mixed.ratio * (x_lags + 1)
    # Up to three lags, a quadratic restricts nothing.
    almon = weights == "almon" and span > midas.ALMON_TERMS
    word, terms = ("Almon term", midas.ALMON_TERMS) if almon else ("high-frequency lag", span)
    return Block(
        (midas.almon if almon else midas.unrestricted)(values, mixed.ends, span),
        [f"{series.name}, {word} {k}" for k in range(terms) for series in mixed.x],
        earliest=int(midas.first_whole_row(mixed.ends, span)),
    )


def shifted(name: str, lag: int) -> str:
    return f"{name}(t{-lag:+d})" if lag else f"{name}(t)"
