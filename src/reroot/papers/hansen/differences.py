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
        "These cells rest on the long-run variance of v, the error plus the covariate's terms, "
        "which the paper builds from the raw covariate in section 2.5 and from the demeaned one in "
        "section 2.2. We follow the first, which reproduces the other two series. For "
        "unemployment neither does, nor does any bandwidth from 1 to 40. δ̂, its standard error "
        "and t do not rest on v.",
        {"series": "unemployment", "stat": ("rho2", "variance_ratio", "z")},
    ),
)
