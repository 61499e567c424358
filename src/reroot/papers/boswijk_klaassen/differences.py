"""What is known of the cells that differ from Boswijk and Klaassen's."""

from reroot.exhibits.printed import Explanation

EXPLANATIONS = (
    Explanation(
        "unstated",
        ("table2",),
        "The paper does not say how it treats holidays. We leave them out. Filling them with the "
        "last rate adds returns of zero, which lowers the daily ν̂ toward the printed values, as "
        "the table with holidays filled shows. Its prices are not at hand either.",
        {"frequency": "daily", "stat": "nu"},
    ),
    Explanation(
        "data",
        ("table2", "text"),
        "The paper deflates by the OECD's producer prices for manufacturing as they stood about "
        "2002, of which we know no copy, and does not name its source of exchange rates. Every "
        "one of these cells rests on those series, so agreement to the digit is not to be "
        "expected from others. The OECD's later edition brings the p-values nearer than the World "
        "Bank's prices do.",
    ),
    Explanation(
        "unexplained",
        ("table1",),
        "Where a GARCH model is fitted to 100 observations, our mean ρ̂ is lower than the printed "
        "one, and the Gaussian test rejects more often. We have not found the cause, and other "
        "starting values for the fits do not close the gap.",
        {"frequency": "low", "test": ("qlr_garch", "lr")},
    ),
)
