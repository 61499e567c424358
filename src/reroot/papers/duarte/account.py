"""What the report says of Duarte's paper."""

from reroot.exhibits.account import Account, how_many, paragraphs
from reroot.exhibits.claims import Computed

_QUESTION = r"""
A covariate is often published more frequently than the series under test. The usual practice is
to aggregate it, which can weaken its link with y, and so the power of Hansen's test. Duarte asks
what is gained by keeping all its observations. With m of them in each period of y, she runs

$$ \Delta y_t = d_t + \delta y_{t-1} + \sum_{j=1}^{p} a_j \Delta y_{t-j}
+ \sum_{j=0}^{J-1} \left( \theta_0 + \theta_1 j + \theta_2 j^2 \right) x_{t-j/m} + e_t , $$

where d is a constant or a trend. The quadratic in j, an Almon polynomial, spares parameters and
leaves the regression linear. This mixed-frequency test, M-CADF, rejects a unit root when the
t-ratio of δ is far enough below zero. M-CADF-GLS first detrends y by generalised least squares.
The lag orders come from a modified Akaike criterion (MAIC).
"""
_CLAIMS = """
The mixed-frequency tests have more power than those on an aggregated covariate, most of all near a
unit root, and their size is no worse. With weekly jobless claims as the covariate, the tests
reject a unit root in monthly US unemployment, which tests without a covariate do not.
"""
_WORK = """
We simulated her designs for size and power, with their variations in sample size, lags and the
ratio of frequencies. The paper names its lag criterion but
does not write it down, and the textbook MAIC does not give her numbers. We therefore use a lag
rule and an estimator of R² that we inferred from some of her tables, and tried on the others.
Agreement on the first, which are marked as fitted, proves little. We report the textbook MAIC
beside it, because that is what a reader who follows the text would use.
"""
_COVARIATE_TESTS = ("cadf", "cadf_gls", "mcadf", "mcadf_gls")


def write(ours: Computed) -> Account:
    return Account(
        question=_QUESTION,
        claims=_CLAIMS,
        work=_WORK,
        findings=paragraphs(ours, _power, "[[figure2]]", _application, "[[table6]]"),
    )


def _power(ours: Computed) -> str:
    near, far = (ours.cell("text", T="100", c=c).value for c in ("-5", "-15"))
    low, mixed = (ours.values("table2", test=(test, f"{test}_gls")) for test in ("cadf", "mcadf"))
    return (
        f"At T = 100, mixed frequencies change the power of the GLS test by {near:+.1f} points "
        f"against the root 1 − 5/T, and by {far:+.1f} against 1 − 15/T, on average over the "
        f"designs ([[figure2]]). The size of a nominal 5% test runs from {low.min():.1f}% to "
        f"{low.max():.1f}% at the low frequency, and from {mixed.min():.1f}% to {mixed.max():.1f}% "
        "with mixed frequencies ([[table2]])."
    )


def _application(ours: Computed) -> str:
    with_x, without = (
        how_many(ours.pvalues("table6", test=tests, lags=(None,)) < 0.05)
        for tests in (_COVARIATE_TESTS, ("adf", "adf_gls"))
    )
    return (
        f"At the 5% level, {with_x} tests with jobless claims reject a unit root in US "
        f"unemployment, and {without} without them do ([[table6]])."
    )
