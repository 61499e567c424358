"""The data of Duarte's section 5, and how each of her tests is run on them."""

from dataclasses import dataclass, replace
from functools import partial

import pandas as pd

from reroot import timeline
from reroot.data.panels import transforms
from reroot.data.panels.aggregation import aggregate
from reroot.data.panels.supply import Supply
from reroot.exhibits import pandemic
from reroot.exhibits.chapters import Panels, SeriesByPanel
from reroot.kernels.covariates import Midas
from reroot.kernels.unit_root import Model
from reroot.methods.arguments import inputs, mixed_frequency
from reroot.methods.arguments.exclusion import Window
from reroot.methods.arguments.inputs import Data
from reroot.methods.arguments.options import Trend
from reroot.methods.resampling import Resampling
from reroot.methods.unit_root.dickey_fuller import UnitRootResult, draft
from reroot.methods.unit_root.lag_orders import LagOptions, LagPlan
from reroot.methods.unit_root.specification import Test
from reroot.papers.duarte import model
from reroot.papers.duarte.inferred import InferredRule, PrewhitenedR2

TRENDS: dict[Trend, str] = {"c": "Constant only", "ct": "With a trend"}
UNIVARIATE = {"adf": "ADF", "adf_gls": "ADF-GLS"}
TESTS = UNIVARIATE | model.TESTS
BRIDGED = "is bridged by a straight line in unemployment, while jobless claims follow their trend"
LAST_MONTH = "2014-06"
LAST_YEARS = {"table6": "2014", "table7": "2006"}
SECTION, NULL = "Application", "a unit root"
RULE = LagPlan(InferredRule(max_x_lags=5, first_values=True), "chosen by the inferred rule")
NAMES = ("unemployment", "jobless_claims")
_UNEMPLOYMENT, _BEFORE_PANDEMIC = "us_unemployment", "2019-12"


def _whole(series_id: str, supply: Supply) -> pd.DataFrame:
    return transforms.log(supply.take(series_id, "1980-01", LAST_MONTH)).to_frame()


def _before_crisis(series_id: str, supply: Supply) -> pd.DataFrame:
    """Return the sample of Table 7.

    Table 7 stops before the Great Recession. Extended, it stops before the pandemic.
    """
    if supply.extended and len(timeline.between(supply.read(_UNEMPLOYMENT), *pandemic.WINDOW)):
        sample = replace(supply, extended=False).take(series_id, "1980-01", _BEFORE_PANDEMIC)
    else:
        sample = supply.take(series_id, "1980-01", "2006-12")
    return transforms.log(sample).to_frame()


PANELS = {
    f"{name}_{year}": partial(build, series_id)
    for year, build in (("2014", _whole), ("2006", _before_crisis))
    for name, series_id in zip(NAMES, (_UNEMPLOYMENT, "us_continued_claims"), strict=True)
}


@dataclass(frozen=True)
class Unemployment:
    """The logs of the monthly unemployment rate, and of weekly jobless claims if at hand."""

    rate: pd.Series
    weekly: pd.Series | None
    exclude: Window | None = None

    @classmethod
    def of(cls, panels: Panels, year: str) -> "Unemployment | None":
        rate, weekly = (SeriesByPanel(panels).get(f"{name}_{year}") for name in NAMES)
        return None if rate is None else cls(rate, weekly)

    @property
    def first_weeks(self) -> pd.Series:
        assert self.weekly is not None
        return aggregate(self.weekly, "monthly", "first")

    def test(
        self,
        name: str,
        trend: Trend,
        orders: LagOptions | LagPlan = RULE,
        resampling: Resampling | None = None,
    ) -> UnitRootResult:
        """Run one of `TESTS`. The inferred rule brings her R² to the mixed-frequency tests."""
        method, terms = name.removesuffix("_gls"), Model(trend, "c", gls=name.endswith("_gls"))
        test = Test(method, terms, orders, asymptotic=not resampling, resampling=resampling)
        if method == "adf":
            return draft(test, Data(inputs.univariate(self.rate, "raise", self.exclude))).checked()
        if method == "cadf":
            series = inputs.with_covariates(self.rate, self.first_weeks, "raise", self.exclude)
            return draft(test, series).checked()
        estimator = PrewhitenedR2() if orders is RULE else test.estimator
        mixed = mixed_frequency.align(self.rate, self.weekly, "raise", self.exclude)
        return draft(replace(test, block=Midas(), estimator=estimator), mixed).checked()
