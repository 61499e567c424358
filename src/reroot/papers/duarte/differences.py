"""What we inferred from Duarte's numbers, and what is known of the cells that differ."""

from reroot.exhibits.printed import Explanation, Inference
from reroot.papers.duarte.model import TESTS

_SIMULATED = "The lag rule and the estimator of R² are inferred from the paper's numbers."
_INTERPOLATED = (
    "The paper does not say among which designs it interpolates the critical values. Of three "
    "readings, ours comes nearest to this table's powers, which therefore count as fitted."
)
_APPLIED = (
    "Inferred from the paper's numbers: the lag rule, which here allows 5 lags of x; that jobless "
    "claims are demeaned but never detrended; and that R² is a prewhitened long-run correlation "
    "in the mixed-frequency tests, and Hansen's in the others."
)
_FIGURES = ("figure1", "figure2", "figure3", "figure4", "figure6")

INFERENCES = (
    Inference("held_out", ("table2",), _SIMULATED, {"trend": "ct"}),
    Inference("held_out", ("text",), _SIMULATED, {"T": "500"}),
    Inference("held_out", ("table5",), _SIMULATED, {"T": "inf"}),
    Inference("held_out", ("table4",), _SIMULATED, {"stat": "r2"}),
    Inference("fitted", ("table4",), _INTERPOLATED),
    Inference("held_out", ("textbook", *_FIGURES), _SIMULATED),
    Inference("fitted", ("table1", "table2", "table3", "table5", "text"), _SIMULATED),
    Inference("fitted", ("table6", "table7", "robustness"), _APPLIED),
    Inference("held_out", ("pretests",), "The rule is inferred from the paper's other tables."),
)

EXPLANATIONS = (
    Explanation(
        "data",
        ("table6",),
        "The BLS revises the last five years of its adjusted rate each January. On the rate as it "
        "stood in August 2014, these tests agree with the paper to the digit.",
        {"test": ("adf", "adf_gls")},
    ),
    Explanation(
        "unexplained",
        ("table6", "table7"),
        "We know no copy of the paper's jobless claims as they stood in 2014, and it does not say "
        "how weeks are placed in months. We have no evidence that either accounts for the gap.",
        {"test": tuple(TESTS)},
    ),
    Explanation(
        "unexplained",
        ("table4",),
        "A probable cause, for the OLS tests, is the recursive detrending that the paper mentions "
        "in section 4. Estimating R² with it closes most of the gap in this table, but widens that "
        "in Table 3, so we do not use it.",
        {"stat": "r2", "test": ("cadf", "mcadf")},
    ),
    Explanation(
        "unexplained",
        ("table5",),
        "A probable cause is that the printed values are means over all 24 designs, and not over "
        "designs 1-3 as the table's note says. We follow the note.",
        {"stat": ("r2", "delta")},
    ),
    Explanation(
        "unexplained",
        ("table1", "table2", "table3", "table4", "table5", "text"),
        "These cells are what the inferred lag rule and R² leave over. We know of no cause.",
    ),
)
