"""Turn a study's dated series into the plain arrays that a user's test gets in a simulation too."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from reroot.errors import RerootError, option
from reroot.methods.arguments import inputs, mixed_frequency
from reroot.methods.arguments.declarations import declared
from reroot.methods.arguments.observed import Observed
from reroot.methods.arguments.options import Missing


def paired(
    y: pd.Series, x: Sequence[pd.Series], missing: str
) -> tuple[Observed, np.ndarray | None]:
    """Return y and the values of x on their common dates, as reroot's own tests pair them.

    One covariate gives a vector, and several give a column each. A covariate of a higher frequency
    has the same number of rows for each value of y.
    """
    declared("missing", Missing, "").checked(missing)
    if not x:
        return inputs.univariate(y, missing), None
    align = mixed_frequency.align if mixed_frequency.is_faster(y, x) else inputs.with_covariates
    data = align(y, x, missing)
    own, ratio = data.y, data.ratios[0]
    for each in data.covariates:
        if (np.diff(each.ends) != ratio).any() or each.ends[0] < ratio:
            raise RerootError(
                f"The covariates lack a fixed number of values in each period of {own.name}.",
                "Bring them to its frequency with " + option("aggregate") + ".",
            )
    values = [each.values[-ratio * len(own) :] for each in data.x]
    return own, values[0] if len(values) == 1 else np.column_stack(values)
