"""What the report says of Duarte's paper."""

from reroot.exhibits.account import Account, how_many, outcome, paragraphs, sentences
from reroot.exhibits.claims import Computed
from reroot.exhibits.pandemic import EXCLUDED
from reroot.methods.rolling_results import MANY_LOOKS
from reroot.papers.duarte.model import TESTS
from reroot.papers.duarte.samples import UNIVARIATE

_PROPOSAL = """
The paper keeps every observation of a covariate that is more frequent than the series under test,
such as weekly jobless claims beside monthly unemployment.
"""
_QUESTION = r"""
A covariate is often published more frequently than the series under test. The usual practice is
to aggregate it, which can weaken its link with y, and so the power of the covariate-augmented
Dickey-Fuller (CADF) test. Duarte (2015) asks what is gained by keeping all its observations. With m
values of the covariate x in each period of y, she runs

$$ \Delta y_t = d_t + \delta y_{t-1} + \sum_{j=1}^{p} a_j \Delta y_{t-j}
+ \sum_{j=0}^{J-1} \left( \theta_0 + \theta_1 j + \theta_2 j^2 \right) x_{t-j/m} + e_t . $$

Here d is a constant or a trend, and e is the error. There are p lags of Δy, with coefficients a.
The last J values of x cover the current period and q earlier ones. Their coefficients lie on a
quadratic with the three parameters θ, an Almon polynomial, which leaves the regression linear. This
mixed-frequency test, M-CADF, rejects a unit root, δ = 0, when the t-ratio of δ is far enough below
zero. M-CADF-GLS first detrends y by generalised least squares. The orders p and q come from the
modified Akaike criterion (MAIC) of Ng and Perron (2001), in the form of Perron and Qu (2007). R² is
the share of y's long-run variance that the covariate explains. In the simulations, the root at the
high frequency is 1 + c/T, for a negative c.
"""
_CLAIMS = """
The mixed-frequency tests have more power than those on an aggregated covariate, most of all near a
unit root. Their size is mostly similar: less distorted under a strong negative moving average, and
more under a mild one. With weekly jobless claims as the covariate, the tests reject a unit root in
monthly US unemployment, which tests without a covariate do not.
"""
_WORK = """
We simulated her designs for size and power, with their variations in sample size, lags and the
ratio of frequencies. She names the MAIC, with up to five lags of x, and Hansen's estimator of R².
In their textbook forms these do not give her numbers. We therefore inferred others from some of her
tables, which count as fitted, and tried them on the rest.

The inferred rule minimises ln σ̂² + (12τ + 2k)/n, for k lags and n observations. Here σ̂² is the
variance of the residuals, and τ is the term by which the MAIC penalises a δ far from zero. The rule
chooses the lags of y first, and then up to two of x, or five in her application. The textbook MAIC
has 2τ, and we know no reason for 12τ. We report the textbook MAIC too, since a reader who follows
the text would use it.
"""
_REFERENCES = """
Duarte, C. (2015). Covariate-augmented unit root tests with mixed-frequency data. Banco de Portugal
Working Paper, June 2015.

Ng, S. and P. Perron (2001). Lag length selection and the construction of unit root tests with good
size and power. Econometrica 69, 1519-1554.

Perron, P. and Z. Qu (2007). A simple modification to improve the finite sample properties of Ng and
Perron's unit root tests. Economics Letters 94, 12-19.
"""
_INFERRED = (
    "That agreement needs a rule for choosing lags which we had to infer from the paper's own "
    "tables. The textbook rule, which the paper names, does not give them."
)
_BY_RULE = "depends:unstated_choice"


def write(ours: Computed) -> Account:
    gains = ours.holds("power")
    topics = {"moving_average": "false rejections", "unemployment": "US unemployment"}
    by_rule = [words for claim, words in topics.items() if ours.standing(claim) == _BY_RULE]
    return Account(
        summary=sentences(
            (
                True,
                "We reproduce Duarte's tables only with a rule for choosing lags that we had to "
                "infer from them, and not with the one that she names.",
            ),
            (
                gains,
                "Her finding that a more frequent covariate adds power holds under either rule.",
            ),
            (
                bool(by_rule),
                f"Her findings on {' and on '.join(by_rule)} depend on which is used.",
            ),
        ),
        proposal=_PROPOSAL.strip(),
        outcome=f"{_INFERRED} {outcome(ours.verdicts, _wording(ours))}",
        question=_QUESTION,
        claims=_CLAIMS,
        work=_WORK,
        findings=paragraphs(
            ours,
            *(_power, "[[figure2]]", _size, "[[textbook]]"),
            *(_application, "[[table6]]", _over_time, _pandemic),
        ),
        advice=sentences(
            (
                gains,
                "If a covariate is more frequent than the series under test, keep all its "
                "observations, as Duarte proposes.",
            ),
            (
                bool(by_rule),
                "The rule for choosing lags can decide the result of Duarte's tests, so state the "
                "rule, and try a second one.",
            ),
        ),
        references=_REFERENCES,
    )


def _wording(ours: Computed) -> dict[tuple[str, str], str]:
    wording = {
        ("moving_average", _BY_RULE): (
            "The paper finds that its tests make fewer false rejections than the usual ones when a "
            "shock is largely undone in the next period (a negative moving average). The textbook "
            "rule reverses this."
        )
    }
    if ours.has("table6"):
        inferred, textbook = (_rejecting(ours, "table6", lags)[0] for lags in (None, "maic"))
        wording["unemployment", _BY_RULE] = (
            f"The finding that US unemployment is stationary depends on the rule: {inferred} tests "
            f"with jobless claims support it under the inferred rule, and {textbook} under the "
            "textbook one."
        )
    return wording


def _rejecting(
    ours: Computed, table: str, lags: str | None = None, pandemic: str | None = None
) -> list[str]:
    """Say how many tests reject with jobless claims, and how many without them."""
    return [
        how_many(ours.pvalues(table, test=tests, lags=(lags,), pandemic=(pandemic,)) < 0.05)
        for tests in (tuple(TESTS), tuple(UNIVARIATE))
    ]


def _power(ours: Computed) -> str:
    near, far = (ours.value("text", T="100", c=c) for c in ("-5", "-15"))
    return (
        f"At T = 100, mixed frequencies change the power of the GLS test by {near:+.1f} points "
        f"against a high-frequency root of 1 − 5/T, and by {far:+.1f} against 1 − 15/T, on average "
        "over the designs ([[figure2]])."
    )


def _size(ours: Computed) -> str:
    low, mixed = (ours.values("table2", test=(test, f"{test}_gls")) for test in ("cadf", "mcadf"))

    def strongest(rule: str) -> str:
        where = {"rule": rule, "dgp": "24", "trend": "c"}
        mixed, low = (ours.value("textbook", test=test, **where) for test in ("mcadf", "cadf"))
        return f"{mixed:.1f}% against {low:.1f}%"

    return (
        f"The size of a nominal 5% test runs from {low.min():.1f}% to {low.max():.1f}% at the low "
        f"frequency, and from {mixed.min():.1f}% to {mixed.max():.1f}% with mixed frequencies "
        "([[table2]]). Under the strongest moving average, with a good "
        f"covariate, the sizes of M-CADF and CADF are {strongest('inferred')} by the inferred "
        f"rule, and {strongest('maic')} by the textbook MAIC ([[textbook]])."
    )


def _application(ours: Computed) -> str:
    helped, alone = _rejecting(ours, "table6")
    helped_by_maic, alone_by_maic = _rejecting(ours, "table6", "maic")
    return (
        f"With the inferred rule, {helped} tests with jobless claims reject a unit root in US "
        f"unemployment at the 5% level, and {alone} without them. With the textbook MAIC, "
        f"{helped_by_maic} reject with jobless claims, and {alone_by_maic} without ([[table6]]). "
        "[[table7]] ends the sample before the Great Recession."
    )


def _over_time(ours: Computed) -> str:
    name = "windows_extended" if "windows_extended" in ours.exhibits else "windows"
    if not ours.figure(name).plots:
        return ""
    return (
        f"[[{name}]] shows when the tests reject, by running them on ever longer samples. "
        f"{MANY_LOOKS} A dip below the line is therefore weaker evidence than a single test."
        f"\n\n[[{name}]]"
    )


def _pandemic(ours: Computed) -> str:
    if "table6_extended" not in ours.exhibits:
        return ""
    helped, alone = _rejecting(ours, "table6_extended")
    helped_without, alone_without = _rejecting(ours, "table6_extended", pandemic=EXCLUDED)
    return (
        "Our data run into the pandemic, whose sudden rise and fall can pass for a return to the "
        f"mean. On all the data, under the inferred rule, {helped} tests with jobless claims "
        f"reject, and {alone} others. With the pandemic excluded, {helped_without} tests with "
        f"jobless claims reject, and {alone_without} others ([[table6_extended]])."
    )
