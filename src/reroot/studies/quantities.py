"""What a study's table can show of a result, and what `show` and `printed` can name."""

import inspect
from dataclasses import dataclass, fields
from functools import cache

from reroot.methods.arguments.declarations import options_of
from reroot.methods.integration_results import FORMS
from reroot.methods.registry import METHODS


@dataclass(frozen=True)
class Quantity:
    """A column of a table. If it is `usual`, it is shown wherever a test gives it."""

    label: str
    digits: int = 3
    usual: bool = False
    is_date: bool = False
    over: str = ""  # the heading that it shares with its neighbours


ORDER_TESTS = {"ADF": "adf", "DF-GLS": "dfgls", "PP": "pp", "KPSS": "kpss"}
ORDER_FORMS = dict(zip(("", "diff_", "diff2_"), FORMS, strict=True))
CRITICAL_LEVELS = {"critical": 5, "critical_1": 1, "critical_5": 5, "critical_10": 10}  # per cent
OF_A_WINDOW = ("stat", "pvalue", "lags", "nobs")
_OF_COVARIATES = {"x_lags", "x_leads", "r2", "rho2", "variance_ratio"}

QUANTITIES = {
    "stat": Quantity("Statistic", usual=True),
    "pvalue": Quantity("p-value", usual=True),
    **{
        key: Quantity(f"{level}% value", usual=key == "critical")
        for key, level in CRITICAL_LEVELS.items()
    },
    "estimate": Quantity("Half-life", 2, usual=True),
    "lower": Quantity("Lower", 2, usual=True),
    "upper": Quantity("Upper", 2, usual=True),
    "root": Quantity("Root", usual=True),
    "least_squares_root": Quantity("LS root"),
    "root_lower": Quantity("Root, lower"),
    "root_upper": Quantity("Root, upper"),
    **{
        f"{prefix}{key}{suffix}": Quantity(label, digits, usual=True, over=form)
        for prefix, form in ORDER_FORMS.items()
        for test, key in ORDER_TESTS.items()
        for suffix, label, digits in (("", test, 2), ("_lags", "k", 0))
    },
    "order": Quantity("Order", 0, usual=True),
    "delta": Quantity("δ̂"),
    "se": Quantity("s(δ̂)"),
    "gamma": Quantity("γ̂"),
    "pvalue_gamma": Quantity("p-value of γ"),
    "alpha": Quantity("α̂"),
    "beta": Quantity("β̂"),
    "nu": Quantity("ν̂", 2),
    "loglik": Quantity("Log-likelihood", 2),
    "lags": Quantity("Lags", 0, usual=True),
    "x_lags": Quantity("x lags", 0, usual=True),
    "x_leads": Quantity("x leads", 0),
    "r2": Quantity("R²", 2, usual=True),
    "rho2": Quantity("ρ²", 2),
    "variance_ratio": Quantity("Variance ratio", 2),
    "break_date": Quantity("Break", 0, usual=True, is_date=True),
    "start": Quantity("From", 0, usual=True, is_date=True),
    "end": Quantity("To", 0, usual=True, is_date=True),
    "nobs": Quantity("Obs.", 0, usual=True),
}
# The quantities on which stars mark a test's decision, by the kind of column that they form.
DECISIONS = {"stat": "stat", "pvalue": "pvalue"} | {
    prefix + key: "stat" for prefix in ORDER_FORMS for key in ORDER_TESTS.values()
}


def described(key: str) -> Quantity:
    return QUANTITIES.get(key) or Quantity(key, usual=True)


@cache
def given_by(method: str, has_covariates: bool) -> list[str]:
    """List the quantities that a method can give. Its options may still rule some out."""
    if method not in METHODS:  # a user's function, which may give others too
        return ["stat", "pvalue"]
    if method == "integration_order":
        return [key for key, quantity in QUANTITIES.items() if quantity.over or key == "order"]
    result = inspect.signature(METHODS[method]).return_annotation
    names = {*dir(result), *(field.name for field in fields(result))}
    if "critical_values" in names:
        names.update(CRITICAL_LEVELS)
    if not has_covariates:
        names -= _OF_COVARIATES
    if "break_date" not in options_of(METHODS[method]):
        names.discard("break_date")
    return [key for key in QUANTITIES if key in names]
