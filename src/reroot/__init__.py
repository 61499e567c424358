"""Unit-root and stationarity tests that use covariates, breaks, mixed frequencies and fat tails.

The names in `__all__` are the public interface. Everything in the subpackages may change.
"""

from reroot.errors import RerootError, RerootWarning
from reroot.methods.likelihood_ratio import garch_lr, phi1
from reroot.methods.results import Result, to_frame, to_latex
from reroot.methods.stationarity import kpss, lbi
from reroot.methods.unit_root import adf, cadf, cadf_break, mcadf

__version__ = "0.1.0"
__all__ = [
    "RerootError",
    "RerootWarning",
    "Result",
    "adf",
    "cadf",
    "cadf_break",
    "garch_lr",
    "kpss",
    "lbi",
    "mcadf",
    "phi1",
    "to_frame",
    "to_latex",
]
