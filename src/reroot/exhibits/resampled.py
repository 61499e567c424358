"""A bootstrap p-value that is drawn until its decision is clear, or up to a limit."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from reroot.exhibits.margins import Answer, Estimates
from reroot.exhibits.tables import Cell, probability

STAGES, SEED = (499, 1_999, 9_999, 49_999), 0
TOO_CLOSE = "?"
_MARKS = {Answer.YES: "*", Answer.UNCLEAR: TOO_CLOSE, Answer.NO: ""}


def until_clear(test: Callable[..., float], level: float, most: int = STAGES[-1]) -> Cell:
    """Call ``test(bootstrap=draws, seed=SEED)`` for a p-value, with more draws at each stage.

    The cell has a star if the test rejects, and TOO_CLOSE if the draws could not decide.
    """
    for draws in (stage for stage in STAGES if stage <= most):
        pvalue = test(bootstrap=draws, seed=SEED)
        # The error of a p-value that is truly at the level, which is the case to rule out.
        se = math.sqrt(level * (1 - level) / draws)
        rejects = Estimates(np.array(pvalue), np.array(se)).at_most(level)
        if rejects is not Answer.UNCLEAR:
            break
    return replace(probability(pvalue), se=se, pvalue=pvalue, stars=_MARKS[rejects])
