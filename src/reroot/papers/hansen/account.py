"""What the report says of Hansen's paper."""

from reroot.exhibits.account import Account, how_many, outcome, paragraphs, sentences
from reroot.exhibits.claims import Computed
from reroot.papers.hansen.application import COVARIATE_ORDERS, SERIES
from reroot.papers.hansen.claims import covariate_pvalues

_PROPOSAL = """
The paper adds a related stationary series, called a covariate, to the Dickey-Fuller test.
"""
_QUESTION = r"""
Unit-root tests have little power against roots near one. Hansen (1994) asks whether that is partly
because they look at one series alone. If a stationary series x, the covariate, moves with the
shocks to y, then adding it to the augmented Dickey-Fuller (ADF) regression takes out part of the
noise:

$$ \Delta y_t = \mu + \theta t + \delta y_{t-1} + \sum_{j=1}^{p} a_j \Delta y_{t-j}
+ \sum_{j=-k_2}^{k_1} b_j x_{t-j} + e_t . $$

Here μ + θt is a linear trend and e is the error. There are p lags of Δy, with coefficients a, and
k₁ lags and k₂ leads of x, with coefficients b. This covariate-augmented Dickey-Fuller (CADF) test
rejects a unit root, δ = 0, when the t-ratio of δ is far enough below zero. A second form, the
coefficient test, uses z, which is the estimate of δ scaled by the sample size. The critical values
lie between Dickey and Fuller's and the normal ones. They depend on ρ², the squared long-run
correlation between the errors with and without the covariate. It is one for a useless covariate,
and near zero for a very good one. Local power is the power in large samples against a root of
1 − c/T, where c is a constant.
"""
_CLAIMS = """
Good covariates raise power greatly, in the limit and in samples of ordinary length, at some cost
in size. In long annual US series, they show that real GNP per head is stationary about a trend,
though very persistent, and that industrial production has a unit root. Unemployment is judged
stationary on balance.
"""
_SIMULATIONS = """
We simulated the tests in the limit, for their critical values and local power. We then simulated
the paper's autoregressions in y and x, for size and power in small samples.
"""
_APPLICATION = """
The application uses the series of Nelson and Plosser (1982), as extended by Schotman and van Dijk
(1991). Changes in unemployment serve as the covariate for GNP and for industrial production, and
the growth of production for unemployment.
"""
_REFERENCES = """
Andrews, D. W. K. (1991). Heteroskedasticity and autocorrelation consistent covariance matrix
estimation. Econometrica 59, 817-858.

Hansen, B. E. (1994). Rethinking the univariate approach to unit root testing: using covariates to
increase power. Rochester Center for Economic Research Working Paper 378.

Nelson, C. R. and C. I. Plosser (1982). Trends and random walks in macroeconomic time series.
Journal of Monetary Economics 10, 139-162.

Schotman, P. C. and H. K. van Dijk (1991). On Bayesian routes to unit roots. Journal of Applied
Econometrics 6, 387-401.
"""
_WORDING = {
    ("size", "depends:wording"): "The test's size is right on average, but not in every "
    "simulation, as the paper's own tables show.",
    ("unemployment", "depends:wording"): "The evidence that US unemployment is stationary is "
    "weaker than the paper concludes, since only some of its own tests reject a unit root.",
}


def write(ours: Computed) -> Account:
    gains = ours.holds("envelope", "local_power", "small_samples")
    return Account(
        summary=sentences(
            (
                gains,
                "We confirm Hansen's finding that a related stationary series, a covariate, "
                "can add much power to a unit-root test.",
            ),
        ),
        proposal=_PROPOSAL.strip(),
        outcome=outcome(ours.verdicts, _WORDING),
        question=_QUESTION,
        claims=_CLAIMS,
        work=sentences((True, _SIMULATIONS), (ours.has("table6"), _APPLICATION)),
        findings=paragraphs(
            ours, _limit, "[[figure1]]", _small_samples, _application, "[[table6]]"
        ),
        advice=sentences(
            (
                gains,
                "If a stationary series moves with the shocks to the one under test, use it "
                "as a covariate, as Hansen proposes. The gain in power is large when the covariate "
                "at least halves the variance of the errors.",
            ),
            (
                not ours.holds("size"),
                "In a hundred observations the size of Hansen's test can be off, so check "
                "a narrow rejection with a bootstrap.",
            ),
        ),
        references=_REFERENCES,
    )


def _limit(ours: Computed) -> str:
    alone, helped = (ours.value("text", rho2=rho2) for rho2 in ("1.0", "0.3"))
    return (
        "In large samples, against the root 1 − 5/T, the best possible test has a power of "
        f"{alone:.0f}% without a covariate, and of {helped:.0f}% with one for which ρ² = 0.3 "
        "([[figure1]])."
    )


def _small_samples(ours: Computed) -> str:
    without = ours.values("table5", stat="t", case="DF")
    with_x = ours.values("table5", stat="t", case="D")
    size = ours.values("table4", stat="t", case="D")
    return (
        "The experiments in small samples have T = 100, and a root that is further from one, 1 − "
        f"8/T. Over their {len(without)} designs, the Dickey-Fuller t-test has a power of "
        f"{without.min():.0f}% to {without.max():.0f}%. With a lead and a lag of the covariate, "
        f"power runs from {with_x.min():.0f}% to {with_x.max():.0f}% ([[table5]]), and the size of "
        f"a nominal 5% test from {size.min():.0f}% to {size.max():.0f}% ([[table4]])."
    )


def _application(ours: Computed) -> str:
    gnp, production, unemployment = (how_many(covariate_pvalues(ours, s) < 0.05) for s in SERIES)
    alone = ours.value("table6", series="gnp", stat="delta", test="adf")
    helped = ours.values("table6", series="gnp", stat="delta", lags=COVARIATE_ORDERS).mean()
    return (
        f"At the 5% level, {gnp} covariate tests reject a unit root in GNP per head, {production} "
        f"in industrial production, and {unemployment} in unemployment ([[table6]]). For GNP, the "
        f"estimate of δ is {alone:.2f} without the covariate and {helped:.2f} on average with it."
    )
