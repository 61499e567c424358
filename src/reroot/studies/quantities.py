"""What a study's table can show of a result, and what `show` and `printed` can name."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Quantity:
    """It is shown unasked if `usual`, in tables that have a value for it."""

    label: str
    digits: int = 3
    usual: bool = False
    is_date: bool = False
    over: str = ""  # the heading that it shares with its neighbours


ORDER_TESTS = {"ADF": "adf", "DF-GLS": "dfgls", "PP": "pp", "KPSS": "kpss"}
ORDER_FORMS = {"": "Level", "diff_": "First difference", "diff2_": "Second difference"}

QUANTITIES = {
    "stat": Quantity("Statistic", usual=True),
    "pvalue": Quantity("p-value", usual=True),
    "critical": Quantity("5% value", usual=True),
    "estimate": Quantity("Half-life", 2, usual=True),
    "lower": Quantity("Lower", 2, usual=True),
    "upper": Quantity("Upper", 2, usual=True),
    "root": Quantity("Root", usual=True),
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
    "nobs": Quantity("Rows", 0, usual=True),
}
