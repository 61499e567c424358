"""Check that covariates look stationary, as the null laws assume."""

from collections.abc import Sequence

import numpy as np

from reroot.distributions.dickey_fuller import Family, Sample, law
from reroot.kernels.detrending import TREND_TERMS, detrend
from reroot.kernels.procedure import Procedure
from reroot.kernels.unit_root import Model
from reroot.methods.inputs import Observed
from reroot.methods.lag_orders import LagOptions, Room


def cautions_about(covariates: Sequence[Observed], x_trend: str) -> list[str]:
    cautions = []
    for series in covariates:
        has_trend = x_trend != "ct" and _trend_share(series.values) > 0.1 + 8 / len(series)
        if _keeps_unit_root(series.values, "ct" if has_trend or x_trend == "ct" else "c"):
            cautions.append(
                f"The covariate {series.name} looks integrated: an ADF test does not reject a unit "
                "root at 5%. The p-value needs a stationary covariate, so use its difference."
            )
        elif has_trend:
            cautions.append(
                f"The covariate {series.name} has a trend, which distorts the p-value. Use its "
                "difference, or give trend='ct' and x_trend='ct'."
            )
    return cautions


def _trend_share(values: np.ndarray) -> float:
    residuals, centred = detrend(values, TREND_TERMS["ct"]), values - values.mean()
    return 1 - (residuals @ residuals) / (centred @ centred)


def _keeps_unit_root(values: np.ndarray, trend: str) -> bool:
    model = Model(trend, "n")
    rule = LagOptions("bic").plan(Room(len(values), len(model.terms))).rule
    t = Procedure(model, rule).run(values[None]).t[0]
    return bool(t > law(Family(model), sample=Sample(len(values))).critical_value(0.05))
