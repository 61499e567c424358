"""Busetti and Taylor's conclusions as checks, and what is known about cells that differ."""

import numpy as np

from reroot.exhibits.claims import Claim, Computed, Outcome
from reroot.exhibits.printed import Explanation

_ALTERNATIVES = ("2.5", "5", "10")


def _stocks_gain(ours: Computed) -> Outcome:
    power = ours.values("table1a", kind="stock", c=_ALTERNATIVES).reshape(3, -1)
    evidence = f"At c = 5, power rises from {power[1, 0]:.0f}% to {power[1, -1]:.0f}%."
    return (np.diff(power) > 0).all(), evidence


def _flows_do_not_gain(ours: Computed) -> Outcome:
    stock, flow = (ours.values("table1a", kind=kind, c="5") for kind in ("stock", "flow"))
    evidence = f"At c = 5, power goes from {flow[0]:.0f}% to {flow[-1]:.0f}%."
    return flow[-1] - flow[0] < (stock[-1] - stock[0]) / 5, evidence


def _aggregation_costs_stocks(ours: Computed) -> Outcome:
    def loss(kind: str) -> float:
        lbi, aggregated = (
            ours.values(
                "table3b", kind=kind, test=test, c=_ALTERNATIVES, delta=("1/4", "1/6", "1/12")
            )
            for test in ("lbi", "aggregated")
        )
        return (lbi - aggregated).mean()

    stock, flow = loss("stock"), loss("flow")
    return (
        stock > 2 * flow,
        f"The mean loss is {stock:.1f} points for stocks and {flow:.1f} for flows.",
    )


def _nile_is_stationary(ours: Computed) -> Outcome:
    pvalues = ours.pvalues("nile")
    return (pvalues > 0.10).all(), "p = {:.2f} annual and {:.2f} biennial.".format(*pvalues)


def _italy_needs_quarters(ours: Computed) -> Outcome:
    quarterly, annual = ours.pvalues("italy")
    return (
        quarterly < 0.01 and annual > 0.05,
        f"p = {quarterly:.2g} quarterly and {annual:.2g} annual.",
    )


CLAIMS = (
    Claim("stocks", "For a stock, power rises with the sampling frequency.", _stocks_gain),
    Claim("flows", "For a flow, sampling more often adds next to no power.", _flows_do_not_gain),
    Claim(
        "aggregation",
        "Aggregating mixed-frequency data costs much more power for stocks than for flows.",
        _aggregation_costs_stocks,
    ),
    Claim(
        "nile", "Given the dam, the Nile is stationary at either frequency.", _nile_is_stationary
    ),
    Claim(
        "italy",
        "Italian unemployment rejects stationarity at 1% in quarters, and not at 5% in years.",
        _italy_needs_quarters,
    ),
)

EXPLANATIONS = (
    Explanation(
        "misprint",
        ("table2b",),
        "The printed 0.065 is a misprint for 0.085. Imhof's exact method gives 0.085 too, and the "
        "printed value is out of line with its neighbours in the row.",
        {"kind": "flow", "fraction": "0.50", "quantile": "0.99", "delta": "1/4"},
    ),
    Explanation(
        "unexplained",
        ("table3b",),
        "The printed power is higher than ours in this column, and so is its printed size (5.8%). "
        "The paper's simulated critical value, 0.062, is a little below the exact 0.063 that we "
        "use, which points the same way. We have not shown that it accounts for the whole gap.",
        {"kind": "stock", "test": "lbi", "trend": "ct", "delta": "1/12"},
    ),
    Explanation(
        "data",
        ("italy",),
        "The paper's unadjusted Istat series of 2004 is not to be had. The series used here is a "
        "substitute, named under the table, so neither the statistics nor the variances can agree.",
    ),
    Explanation(
        "data",
        ("japan",),
        "The paper used the BIS price index as it stood in early 2004, and no copy of that has "
        "been found. The index used here is of a later vintage, named under the table.",
    ),
)
