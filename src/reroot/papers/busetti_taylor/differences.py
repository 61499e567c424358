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
        "The paper uses Istat's unadjusted rate as it stood in 2004, of which we know no copy. "
        "Its statistics and variances cannot be had from another series. It may keep the "
        "survey's break of 1992: put into the OECD's adjusted rate as published in 2010, such a "
        "break closes nearly all of the gap in the two LBI statistics.",
    ),
    Explanation(
        "unexplained",
        ("japan",),
        "The paper uses the BIS's price index as it stood in early 2004, of which we know no "
        "copy, so agreement to the digit is not to be expected. But we cannot show that revisions "
        "are the cause: the BIS may then have carried another of Japan's indexes.",
    ),
)
