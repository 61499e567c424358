"""Unit-root and stationarity tests that use covariates, breaks, mixed frequencies and fat tails.

The names in `__all__` are the public interface. Everything in the subpackages may change.
"""

from typing import NoReturn

from reroot.data.reading import read
from reroot.errors import RerootError, RerootWarning
from reroot.methods.equivalents import equivalent
from reroot.methods.integration import integration_order
from reroot.methods.likelihood.ratios import garch_lr, phi1
from reroot.methods.persistence import half_life
from reroot.methods.presentation.tables import to_frame, to_latex
from reroot.methods.results import Result
from reroot.methods.rolling import windows
from reroot.methods.stationarity.locally_best import kpss, lbi
from reroot.methods.unit_root.augmented import adf, cadf, mcadf
from reroot.methods.unit_root.phillips_perron import pp
from reroot.methods.unit_root.trend_break import cadf_break
from reroot.methods.unit_root.zivot_andrews import zivot_andrews

__version__ = "0.2.0"
__all__ = [
    "RerootError",
    "RerootWarning",
    "Result",
    "adf",
    "cadf",
    "cadf_break",
    "garch_lr",
    "half_life",
    "integration_order",
    "kpss",
    "lbi",
    "mcadf",
    "phi1",
    "pp",
    "read",
    "to_frame",
    "to_latex",
    "windows",
    "zivot_andrews",
]


def __getattr__(name: str) -> NoReturn:
    raise AttributeError(f"module 'reroot' has no attribute '{name}'. {equivalent(name)}".strip())
