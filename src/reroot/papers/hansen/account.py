"""What the report says of Hansen's paper."""

from reroot.exhibits.account import Account, how_many, paragraphs
from reroot.exhibits.claims import Computed

_QUESTION = r"""
Unit-root tests have little power against roots near one. Hansen asks whether that is partly
because they look at one series alone. If a stationary series x moves with the shocks to y, then
adding it to the Dickey-Fuller regression takes out part of the noise:

$$ \Delta y_t = \mu + \theta t + \delta y_{t-1} + \sum_{j=1}^{p} a_j \Delta y_{t-j}
+ \sum_{j=-k_2}^{k_1} b_j x_{t-j} + e_t . $$

This covariate-augmented Dickey-Fuller (CADF) test rejects a unit root, δ = 0, when the t-ratio of
δ, or its scaled estimate z, is far enough below zero. The null law is a blend of Dickey and
Fuller's and the normal. The weight is set by ρ², the squared long-run correlation between the
errors with and without the covariate. It is one for a useless covariate, and near zero for a very
good one.
"""
_CLAIMS = """
Good covariates raise power greatly, in the limit and in samples of ordinary length, at some cost
in size. In long annual US series, they show that real GNP per head is stationary about a trend,
though very persistent, and that industrial production has a unit root. Unemployment is judged
stationary on balance.
"""
_WORK = """
We simulated the limit laws, for the critical values and the local power, and the paper's bivariate
autoregressions, for size and power in small samples. The application uses the extended
Nelson-Plosser series. Changes in unemployment serve as the covariate for GNP and for industrial
production, and the growth of production for unemployment.
"""


def write(ours: Computed) -> Account:
    return Account(
        question=_QUESTION,
        claims=_CLAIMS,
        work=_WORK,
        findings=paragraphs(ours, _power, "[[figure1]]", _application, "[[table6]]"),
    )


def _power(ours: Computed) -> str:
    alone, helped = (ours.cell("text", rho2=rho2).value for rho2 in ("1.0", "0.3"))
    without = ours.values("table5", stat="t", case="DF")
    with_x = ours.values("table5", stat="t", case="D")
    size = ours.values("table4", stat="t", case="D")
    return (
        f"Against the root 1 − 5/T, the best possible test has a power of {alone:.0f}% without a "
        f"covariate, and of {helped:.0f}% with one for which ρ² = 0.3 ([[figure1]]). In the "
        f"{len(without)} small-sample designs, the Dickey-Fuller t-test has a power of "
        f"{without.min():.0f}% to {without.max():.0f}%. With a lead and a lag of the covariate, "
        f"power runs from {with_x.min():.0f}% to {with_x.max():.0f}% ([[table5]]), and the size "
        f"of a nominal 5% test from {size.min():.0f}% to {size.max():.0f}% ([[table4]])."
    )


def _application(ours: Computed) -> str:
    gnp, production, unemployment = (
        how_many(ours.pvalues("table6", series=series, lags=("0", "2")) < 0.05)
        for series in ("gnp", "ip", "unemployment")
    )
    alone = ours.cell("table6", series="gnp", stat="delta", test="adf").value
    helped = ours.values("table6", series="gnp", stat="delta", lags=("0", "2")).mean()
    return (
        f"At the 5% level, {gnp} covariate tests reject a unit root in GNP per head, {production} "
        f"in industrial production, and {unemployment} in unemployment ([[table6]]). For GNP, the "
        f"estimate of δ is {alone:.2f} without the covariate and {helped:.2f} on average with it."
    )
