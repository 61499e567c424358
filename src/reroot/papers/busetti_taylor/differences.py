"""What we inferred from Busetti and Taylor's numbers, and what is known of cells that differ."""

from reroot.exhibits.printed import Explanation, Inference
from reroot.papers.busetti_taylor.designs import FREQUENCIES, MIXED_C

INFERENCES = (
    Inference(
        "fitted",
        ("table3a", "table3b", "table3c"),
        "The signal-to-noise ratio is c²/96², inferred from these tables: the paper's text gives "
        "c²/(96/δ)². That bears on the cells with c above 0 and δ below 1.",
        {"c": MIXED_C[1:], "delta": tuple(FREQUENCIES)[1:]},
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
        "unstated",
        ("table3a", "table3b", "table3c"),
        "The paper takes this test's critical values from its Tables 2a-2b, and we take them from "
        "ours. With a trend they are so small that their last printed digit matters: for λ = 0.50 "
        "and δ = 1/12 the paper prints 0.062, and the exact value is 0.063. The printed values "
        "narrow these gaps, but do not remove them.",
        {"test": "lbi", "trend": "ct"},
    ),
    Explanation(
        "data",
        ("italy",),
        "The paper uses Istat's unadjusted rate as it stood in 2004, of which we know no copy. "
        "Its statistics and variances cannot be had from another series.",
    ),
    Explanation(
        "unexplained",
        ("japan",),
        "The paper uses the BIS's price index as it stood in early 2004, of which we know no "
        "copy, so agreement to the digit is not to be expected. But we cannot show that revisions "
        "are the cause: the BIS may then have carried another of Japan's indexes.",
    ),
)
