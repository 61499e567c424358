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
unit root. Their size is mostly similar: less distorted under a strong negative moving average, and
more under a mild one. With weekly jobless claims as the covariate, the tests reject a unit root in
monthly US unemployment, which tests without a covariate do not.
"""
_WORK = """
We simulated her designs for size and power, with their variations in sample size, lags and the
ratio of frequencies. She names Perron and Qu's MAIC, with up to five lags of x, and Hansen's
estimator of R², the share of y's long-run variance that the covariate explains. In their textbook
forms these do not give her numbers. We therefore inferred others from some of her tables, which
count as fitted, and tried them on the rest.

The inferred rule minimises ln σ̂² + (12τ + 2k)/n, for k lags and n observations, where τ is the
term by which the MAIC penalises a δ far from zero. It chooses the lags of y first, and then up to
two of x, or five in the application. The textbook MAIC has 2τ, and we know no reason for 12τ. We
report it too, since a reader who follows the text would use it.
"""
_COVARIATE_TESTS, _ALONE = ("cadf", "cadf_gls", "mcadf", "mcadf_gls"), ("adf", "adf_gls")


def write(ours: Computed) -> Account:
    return Account(
        question=_QUESTION,
        claims=_CLAIMS,
        work=_WORK,
        findings=paragraphs(
            ours, _power, "[[figure2]]", _size, "[[textbook]]", _application, "[[table6]]"
        ),
    )


def _power(ours: Computed) -> str:
    near, far = (ours.cell("text", T="100", c=c).value for c in ("-5", "-15"))
    return (
        f"At T = 100, mixed frequencies change the power of the GLS test by {near:+.1f} points "
        f"against a high-frequency root of 1 − 5/T, and by {far:+.1f} against 1 − 15/T, on average "
        "over the designs ([[figure2]])."
    )


def _size(ours: Computed) -> str:
    low, mixed = (ours.values("table2", test=(test, f"{test}_gls")) for test in ("cadf", "mcadf"))

    def strongest(rule: str) -> str:
        where = {"rule": rule, "dgp": "24", "trend": "c"}
        mixed, low = (ours.cell("textbook", test=test, **where).value for test in ("mcadf", "cadf"))
        return f"{mixed:.1f}% against {low:.1f}%"

    return (
        f"The size of a nominal 5% test runs from {low.min():.1f}% to {low.max():.1f}% at the low "
        f"frequency, and from {mixed.min():.1f}% to {mixed.max():.1f}% with mixed frequencies "
        "([[table2]]). Under the strongest moving average, with a good "
        f"covariate, the sizes of M-CADF and CADF are {strongest('inferred')} by the inferred "
        f"rule, and {strongest('maic')} by the textbook MAIC ([[textbook]])."
    )


def _application(ours: Computed) -> str:
    def rejecting(tests: tuple[str, ...], lags: str | None) -> str:
        return how_many(ours.pvalues("table6", test=tests, lags=(lags,)) < 0.05)

    return (
        f"With the inferred rule, {rejecting(_COVARIATE_TESTS, None)} tests with jobless claims "
        f"reject a unit root in US unemployment at the 5% level, and {rejecting(_ALONE, None)} "
        f"without them. With the textbook MAIC, {rejecting(_COVARIATE_TESTS, 'maic')} reject with "
        f"jobless claims, and {rejecting(_ALONE, 'maic')} without ([[table6]]). [[table7]] ends "
        "the sample before the Great Recession."
    )
