"""Measure how far a bootstrap's results would move under another seed, for their score."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from reroot.exhibits.tables import Cell
from reroot.methods.finishing import unchecked
from reroot.methods.persistence import HalfLife, half_life
from reroot.methods.results import Result, bootstrap_statistics
from reroot.simulation import summaries
from reroot.studies.quantities import CRITICAL_LEVELS

HALF_LIVES = {"estimate": "root", "lower": "root_lower", "upper": "root_upper"}  # and their roots
_SEEDS = 20


def of_test(cells: dict[str, Cell], result: Result) -> dict[str, Cell]:
    """Return a test's cells with the count of its draws, and the standard errors that follow."""
    if not (count := len(statistics := bootstrap_statistics(result))):
        return cells
    rejects_high = statistics[0] > statistics[-1]  # they start with the most extreme
    noisy = {}
    for key, cell in cells.items():
        if key in CRITICAL_LEVELS:
            level = CRITICAL_LEVELS[key] / 100
            se = summaries.quantile(statistics, 1 - level if rejects_high else level).se
            noisy[key] = replace(cell, se=float(se), draws=count)
        elif key.startswith("pvalue"):
            noisy[key] = replace(cell, se=summaries.error_of_share(cell.value, count), draws=count)
        elif cell.pvalue is not None:
            noisy[key] = replace(cell, draws=count)
    return cells | noisy


def of_half_life(
    cells: dict[str, Cell], result: HalfLife, data: list[Any], options: dict[str, Any]
) -> dict[str, Cell]:
    """Return a half-life's cells with their spread over the seeds that follow its own."""
    seeds = (options.get("seed", 0) + step for step in range(1, _SEEDS + 1))
    others = [unchecked(half_life, *data, **options | {"seed": seed}) for seed in seeds]
    noisy = {}
    for life, root in HALF_LIVES.items():
        root_se = float(np.std([getattr(other, root) for other in others], ddof=1))
        speed_se = float(np.std([_speed(other, life) for other in others], ddof=1))
        value = cells[life].value
        noisy[root] = replace(cells[root], se=root_se, draws=result.bootstrap)
        noisy[life] = replace(
            cells[life],
            se=speed_se * value**2 if math.isfinite(value) else 0.0,
            draws=result.bootstrap,
            speed=(_speed(result, life), speed_se),
        )
    return cells | noisy


def _speed(result: HalfLife, life: str) -> float:
    """Return one over a half-life. Beyond a unit root it goes on below zero, as for an AR(1)."""
    periods, root = getattr(result, life), getattr(result, HALF_LIVES[life])
    return 1 / max(periods, 1e-9) if math.isfinite(periods) else min(1 - root, 0) / math.log(2)
