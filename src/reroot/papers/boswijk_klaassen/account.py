"""What the report says of Boswijk and Klaassen's paper."""

from reroot.exhibits.account import Account, how_many, p_is, paragraphs
from reroot.exhibits.claims import Computed

_QUESTION = r"""
The power of the Dickey-Fuller test depends on the span of the data, and hardly on how often they
are sampled. Boswijk and Klaassen ask whether that stays true of a test that models what daily
financial data have and monthly data mostly lack: fat tails and clusters of volatility. They fit

$$ \Delta X_t = m + \gamma X_{t-1} + \varepsilon_t, \qquad \varepsilon_t = \sigma_t \eta_t, \qquad
\sigma_t^2 = \omega + \alpha \varepsilon_{t-1}^2 + \beta \sigma_{t-1}^2 , $$

where η is a standardised Student t variable with ν degrees of freedom, and test m = γ = 0 by the
likelihood ratio (LR). The benchmark is Dickey and Fuller's F-test of the same null, Φ₁. The LR
test gains as ρ, the correlation between the errors and their scores, falls below one. Since the
null is joint, a rejection points to mean reversion only if it comes from a negative γ.
"""
_CLAIMS = """
Frequency matters for the LR test and not for Φ₁, and modelling the tails gains more than modelling
the volatility. For real dollar exchange rates, Φ₁ never rejects. The LR test finds no mean
reversion in the mark or the pound. It rejects for the yen, the more firmly the higher the
frequency, which the authors read as slow reversion to purchasing-power parity.
"""
_WORK = """
We simulated daily paths of the model, and ran Φ₁ and three likelihood-ratio tests on each path and
on its month ends. In the application, each real rate is the log dollar price of the currency, plus
the log of foreign producer prices, less that of US ones, with prices interpolated between the
middles of the months. It is sampled quarterly, monthly, weekly and daily.
"""
_YEN = {"currency": "jpy", "frequency": "daily"}


def write(ours: Computed) -> Account:
    return Account(
        summary=paragraphs(ours, _summary),
        question=_QUESTION,
        claims=_CLAIMS,
        work=_WORK,
        findings=paragraphs(ours, _power, "[[figure1]]", _rates, "[[table2]]", _yen),
    )


def _power(ours: Computed) -> str:
    power = ours.curves("figure1")[..., 1:].mean(axis=-1)  # by test, then daily and monthly
    linear, garch_t = power[0], power[-1]
    return (
        f"Averaged over the alternatives, the power of the LR test is {garch_t[1]:.0f}% on monthly "
        f"data and {garch_t[0]:.0f}% on daily data. For Φ₁ the figures are {linear[1]:.0f}% and "
        f"{linear[0]:.0f}% ([[figure1]])."
    )


def _rates(ours: Computed) -> str:
    mark, pound, yen = (
        p_is(ours.cell("table2", currency=currency, frequency="daily", stat="p_lr").value)
        for currency in ("dem", "gbp", "jpy")
    )
    linear = how_many(ours.values("table2", stat="p_phi1") < 0.05)
    return (
        f"At the 5% level, Φ₁ rejects in {linear} samples. On daily data the LR test gives {mark} "
        f"for the mark, {pound} for the pound and {yen} for the yen ([[table2]])."
    )


def _yen(ours: Computed) -> str:
    total, intercept, reversion = (
        ours.cell("parts", stat=stat, **_YEN).value for stat in ("stat", "lr_intercept", "lr_gamma")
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


def _summary(ours: Computed) -> str:
    return _rejects_by_intercept(ours) * (
        "On our data, Boswijk and Klaassen's rejection for the yen comes from the intercept, and "
        "not from mean reversion."
    )


def _rejects_by_intercept(ours: Computed) -> bool:
    """The joint test rejects, the intercept gives the most, and γ's part is below its mean."""
    intercept, reversion = ours.values("parts", stat=("lr_intercept", "lr_gamma"), **_YEN)
    rejects = ours.cell("table2", stat="p_lr", **_YEN).value < 0.05
    return bool(rejects and reversion < min(intercept, 1))
