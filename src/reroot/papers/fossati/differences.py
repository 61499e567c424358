"""What is known of the cells that differ from Fossati's."""

from reroot.exhibits.printed import Explanation

EXPLANATIONS = (
    Explanation(
        "misprint",
        ("text",),
        "The paper gives this power for case 5, but it is very likely that of case 4, which the "
        "same table shows. The two cases differ clearly only at this R².",
        {"r2": "0.9"},
    ),
)
