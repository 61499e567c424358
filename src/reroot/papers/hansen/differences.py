"""What we inferred from Hansen's numbers, and what is known of cells that differ."""

from reroot.exhibits.printed import Explanation, Inference

INFERENCES = (
    Inference(
        "fitted",
        ("table6", "robustness"),
        "For industrial production the data start in 1891, and the regressions four years later. "
        "That is inferred from Table 6: for the other two series, the paper's first year is that "
        "of the regressions.",
        {"series": "ip"},
    ),
)

EXPLANATIONS = (
    Explanation(
        "unexplained",
        ("table6",),
        "These cells also rest on a long-run variance, but the variant that gives the other cells "
        "for unemployment misses them narrowly.",
        {"series": "unemployment", "stat": ("variance_ratio", "z"), "lags": "0", "leads": "2"},
    ),
    Explanation(
        "unstated",
        ("table6",),
        "These cells rest on the long-run variance of the error plus the covariate's terms, and "
        "the paper does not give every detail of its estimator. One variant gives them to the "
        "digit. It fits the autoregression behind the bandwidth of Andrews (1991) without an "
        "intercept, and removes the means in the autocovariances but not in the variances. We "
        "found it by search, so it is fitted, and we do not use it. δ̂, its standard error and t "
        "do not rest on this variance.",
        {"series": "unemployment", "stat": ("rho2", "variance_ratio", "z")},
    ),
)
