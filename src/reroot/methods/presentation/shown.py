"""What tables and plots need to know of a test's result."""

from typing import Any, Protocol

import pandas as pd


class Shown(Protocol):
    """The parts of a `Result` that are shown. It imports the tables, so they cannot import it."""

    @property
    def series(self) -> pd.Series: ...

    @property
    def fitted_trend(self) -> pd.Series | None: ...

    def pvalue_at(self, statistic: float) -> float: ...

    def to_dict(self) -> dict[str, Any]: ...
