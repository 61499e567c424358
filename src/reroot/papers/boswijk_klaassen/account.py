"""What the report says of Boswijk and Klaassen's paper."""

from reroot.exhibits.account import Account, how_many, outcome, p_is, paragraphs, sentences
from reroot.exhibits.claims import Computed
from reroot.papers.boswijk_klaassen.monte_carlo import PLOT_TITLES

_PROPOSAL = """
The paper tests for a unit root in financial data, with a model that allows for frequent large
changes (fat tails) and for spells of high volatility.
"""
_QUESTION = r"""
The power of the Dickey-Fuller test depends on the span of the data, and hardly on how often they
are sampled (Shiller and Perron, 1985). Boswijk and Klaassen (2004) ask whether that stays true of a
test that models what daily financial data have and monthly data mostly lack: fat tails and clusters
of volatility. They fit

$$ \Delta y_t = m + \gamma y_{t-1} + \varepsilon_t, \qquad \varepsilon_t = \sigma_t \eta_t, \qquad
\sigma_t^2 = \omega + \alpha \varepsilon_{t-1}^2 + \beta \sigma_{t-1}^2 . $$

Here m is an intercept, and a negative γ pulls y back to its mean. The variance σ² of the error ε
follows a GARCH model, in which ω sets its level and α + β its persistence. The shock η is a
standardised Student t variable with ν degrees of freedom, so a small ν means fat tails. They test
m = γ = 0 by the likelihood ratio (LR) of this GARCH-t model. The benchmark is Φ₁, the F-test of the
same hypothesis by Dickey and Fuller (1981). The LR test gains as ρ, the correlation between the
errors and their scores, falls below one. Since the hypothesis is joint, a rejection points to mean
reversion only if it comes from a negative γ.
"""
_CLAIMS = """
Frequency matters for the LR test and not for Φ₁, and modelling the tails gains more than modelling
the volatility. For real dollar exchange rates, Φ₁ never rejects. The LR test finds no mean
reversion in the mark or the pound. It rejects for the yen, the more firmly the higher the
frequency, which the authors read as slow reversion to purchasing-power parity.
"""
_SIMULATIONS = """
We simulated daily paths of the model, and ran Φ₁ and three likelihood-ratio tests on each path and
on its month ends. Besides LR, one models only GARCH and one only the fat tails. These two are
called quasi-likelihood-ratio (QLR) tests.
"""
_APPLICATION = """
In the application, each real rate is the log dollar price of the currency, plus the log of foreign
producer prices, less that of US ones, with prices interpolated between the middles of the months.
It is sampled quarterly, monthly, weekly and daily.
"""
_REFERENCES = """
Boswijk, H. P. and F. Klaassen (2004). Why frequency matters for unit root testing. Tinbergen
Institute Discussion Paper 04-119/4.

Dickey, D. A. and W. A. Fuller (1981). Likelihood ratio statistics for autoregressive time series
with a unit root. Econometrica 49, 1057-1072.

Shiller, R. J. and P. Perron (1985). Testing the random walk hypothesis: power versus frequency of
observation. Economics Letters 18, 381-386.
"""
_OTHER_PRICES = "We could not find the paper's own price indexes, and use substitutes."
_GAIN_FOUND = """
Boswijk and Klaassen are right that daily data add power once fat tails and volatility are modelled.
"""
_REVERSION_NOT_FOUND = "evidence that the yen's real exchange rate reverts to a mean fails."
_YEN_FAILS = "The paper's main empirical finding, that the real yen reverts to its mean, fails."
_BY_INTERCEPT = """
The test does reject. But it rejects if the rate either drifts or is pulled towards a mean, and here
the rejection comes from the drift term alone, which the skewed returns distort.
"""
_NOT_OUR_DATA = """
The paper's own estimate of the pull is near zero too, so our data are not the cause.
"""
_USE_DAILY_DATA = """
With financial data, use the daily observations and model their fat tails and volatility, as Boswijk
and Klaassen propose.
"""
_TEST_REVERSION_ALONE = """
Do not take a rejection by Boswijk and Klaassen's joint test as evidence of mean reversion. Skewed
returns can cause one, so test the coefficient of reversion on its own.
"""
_YEN = {"currency": "jpy", "frequency": "daily"}


def write(ours: Computed) -> Account:
    gains = ours.holds("frequency")
    no_reversion = ours.standing("yen_reverts") == "fails:contradicted"
    by_intercept = no_reversion and _rejects_by_intercept(ours)
    substituted = any(each.other_data for each in ours.verdicts if each.name == "phi1")
    yen = sentences((True, _YEN_FAILS), (by_intercept, _BY_INTERCEPT), (substituted, _NOT_OUR_DATA))
    verdicts = outcome(ours.verdicts, {("yen_reverts", "fails:contradicted"): yen})
    whose = "But their" if gains else "Boswijk and Klaassen's"
    return Account(
        summary=sentences((gains, _GAIN_FOUND), (no_reversion, f"{whose} {_REVERSION_NOT_FOUND}")),
        proposal=_PROPOSAL.strip(),
        outcome=sentences((substituted, _OTHER_PRICES), (True, verdicts)),
        question=_QUESTION,
        claims=_CLAIMS,
        work=sentences((True, _SIMULATIONS), (ours.has("table2"), _APPLICATION)),
        findings=paragraphs(ours, _power, "[[figure1]]", _rates, "[[table2]]", _yen),
        advice=sentences((gains, _USE_DAILY_DATA), (by_intercept, _TEST_REVERSION_ALONE)),
        references=_REFERENCES,
    )


def _power(ours: Computed) -> str:
    linear, garch_t = (  # each has the daily curve and then the monthly one
        ours.curves("figure1", plot=PLOT_TITLES[test]).value[:, 1:].mean(axis=1)
        for test in ("phi1", "lr")
    )
    return (
        f"Averaged over the alternatives, the power of the LR test is {garch_t[1]:.0f}% on monthly "
        f"data and {garch_t[0]:.0f}% on daily data. For Φ₁ the figures are {linear[1]:.0f}% and "
        f"{linear[0]:.0f}% ([[figure1]])."
    )


def _rates(ours: Computed) -> str:
    mark, pound, yen = (
        p_is(ours.value("table2", currency=currency, frequency="daily", stat="p_lr"))
        for currency in ("dem", "gbp", "jpy")
    )
    linear = how_many(ours.values("table2", stat="p_phi1") < 0.05)
    return (
        f"At the 5% level, Φ₁ rejects in {linear} samples. On daily data the LR test gives {mark} "
        f"for the mark, {pound} for the pound and {yen} for the yen ([[table2]])."
    )


def _yen(ours: Computed) -> str:
    total, intercept, reversion = (
        ours.value("parts", stat=stat, **_YEN) for stat in ("stat", "lr_intercept", "lr_gamma")
    )
    text = (
        f"Of the daily yen's LR statistic of {total:.2f}, freeing the intercept m gives "
        f"{intercept:.2f}, and freeing γ as well gives {reversion:.2f} ([[parts]])."
    )
    if _rejects_by_intercept(ours):
        text += (
            " On these data, then, the rejection is not evidence of mean reversion. A symmetric "
            "likelihood puts the centre of skewed errors away from their mean, which an intercept "
            "picks up, so skewness alone can cause such a rejection."
        )
    return text


def _rejects_by_intercept(ours: Computed) -> bool:
    """Say whether the daily yen's rejection comes from the intercept.

    The joint test rejects, the intercept gives the most, and γ's part is below its mean.
    """
    intercept, reversion = ours.values("parts", stat=("lr_intercept", "lr_gamma"), **_YEN)
    rejects = ours.value("table2", stat="p_lr", **_YEN) < 0.05
    return bool(rejects and reversion < min(intercept, 1))
