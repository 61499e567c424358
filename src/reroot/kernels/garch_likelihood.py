"""The GARCH(1,1) log-likelihood with Gaussian or t errors, its score and its information.

Boswijk and Klaassen (2004), equations (6)-(10). The parameters are ω, α, b = β/(1 − α), 1/ν and
the regression coefficients, so that α + β ≤ 1 is a box. 1/ν = 0 is the Gaussian law. The data
are standardised, and the squared error and the variance before the sample are both 1.
"""

import math
from typing import NamedTuple

import numpy as np

from reroot.kernels.compiler import kernel
from reroot.kernels.linear import add_multiple, dot, total

OMEGA, ALPHA, CARRY, INVERSE_NU, MEAN = range(5)
# Rows of the workspace, which hold these series for the parameters last evaluated.
ERROR, VARIANCE, WEIGHT, _ADJOINT, WORK_ROWS = range(5)
_STRETCH = 512  # so many mantissas can be multiplied without overflow


class GarchData(NamedTuple):
    """The regression of one draw, and the array that the likelihood works in."""

    response: np.ndarray  # (n,)
    terms: np.ndarray  # (regressors, n)
    work: np.ndarray  # (WORK_ROWS, n)


@kernel
def log_likelihood(theta: np.ndarray, data: GarchData, score: np.ndarray) -> float:
    """Return the log-likelihood and fill `score`. The first len(theta) − MEAN `terms` are used."""
    response, terms, work = data
    n, count = len(response), len(theta) - MEAN
    omega, alpha, tau = theta[OMEGA], theta[ALPHA], theta[INVERSE_NU]
    beta = theta[CARRY] * (1 - alpha)
    e, h, weight, adjoint = work[ERROR], work[VARIANCE], work[WEIGHT], work[_ADJOINT]

    first = theta[MEAN] if count else 0.0
    for t in range(n):
        e[t] = response[t] - first * terms[0, t]
    for j in range(1, count):
        add_multiple(e, -theta[MEAN + j], terms[j])
    h[0] = omega + alpha + beta
    for t in range(n - 1):
        h[t + 1] = omega + alpha * e[t] * e[t]
    _accumulate(h, beta)

    log_variances = log_tails = weighted = 0.0
    for start in range(0, n, _STRETCH):
        part = slice(start, start + _STRETCH)
        variances, tails, squares = _densities(tau, e[part], h[part], weight[part], adjoint[part])
        log_variances += variances
        log_tails += tails
        weighted += squares
    value = -0.5 * log_variances
    if tau > 0:
        nu = 1 / tau
        constant = math.lgamma((nu + 1) / 2) - math.lgamma(nu / 2)
        value += n * (constant - 0.5 * math.log(math.pi * (nu - 2))) - (nu + 1) / 2 * log_tails
        slope = n * (_digamma((nu + 1) / 2) - _digamma(nu / 2))
        score[INVERSE_NU] = -0.5 * nu * nu * (slope - log_tails + (weighted - n) / (nu - 2))
    else:
        value -= 0.5 * (n * math.log(2 * math.pi) + weighted)
        score[INVERSE_NU] = 0.0

    # One backward pass carries each variance's effect on all later ones, for every parameter.
    _accumulate(adjoint[::-1], beta)
    by_omega = by_alpha = by_beta = adjoint[0]
    for t in range(n - 1):
        by_omega += adjoint[t + 1]
        by_alpha += adjoint[t + 1] * e[t] * e[t]
        by_beta += adjoint[t + 1] * h[t]
    score[OMEGA] = by_omega
    score[ALPHA] = by_alpha - theta[CARRY] * by_beta
    score[CARRY] = (1 - alpha) * by_beta
    for j in range(count):
        by_term = weight[n - 1] * e[n - 1] * terms[j, n - 1]
        for t in range(n - 1):
            by_term += (weight[t] - 2 * alpha * adjoint[t + 1]) * e[t] * terms[j, t]
        score[MEAN + j] = by_term
    return value


@kernel
def information(theta: np.ndarray, data: GarchData, out: np.ndarray) -> None:
    """Fill `out` with nearly the expected information, after an evaluation.

    It costs one pass and is never indefinite, so it guides steps from far away. It leaves out the
    regression's effect on the variance, and its term for 1/ν is within 5% of the exact one.
    """
    terms, work = data.terms, data.work
    e, h, precision = work[ERROR], work[VARIANCE], work[_ADJOINT]
    alpha, carry, tau, n = theta[ALPHA], theta[CARRY], theta[INVERSE_NU], work.shape[1]
    for t in range(n):
        precision[t] = 1 / h[t]
    beta = carry * (1 - alpha)
    by_omega, by_alpha, by_carry = 1.0, 1 - carry, 1 - alpha  # derivatives of the variance
    w_sum = a_sum = c_sum = ww = wa = wc = aa = ac = cc = 0.0
    for t in range(n):
        w, a, c = by_omega * precision[t], by_alpha * precision[t], by_carry * precision[t]
        w_sum, a_sum, c_sum = w_sum + w, a_sum + a, c_sum + c
        ww, wa, wc = ww + w * w, wa + w * a, wc + w * c
        aa, ac, cc = aa + a * a, ac + a * c, cc + c * c
        by_omega = 1 + beta * by_omega
        by_alpha = e[t] * e[t] - carry * h[t] + beta * by_alpha
        by_carry = (1 - alpha) * h[t] + beta * by_carry

    # The t law's information on its log squared scale, which is ln σ² + ln(1 − 2/ν), and on 1/ν.
    scale, shared, shift = 0.5 / (1 + 3 * tau), 1 / ((1 + tau) * (1 + 3 * tau)), 2 / (2 * tau - 1)
    cross, tails = shared + shift * scale, (3.5 + 2 * shift) * shared + shift * shift * scale
    out[:] = 0.0
    out[0, 0] = scale * ww
    out[1, 0], out[1, 1] = scale * wa, scale * aa
    out[2, 0], out[2, 1], out[2, 2] = scale * wc, scale * ac, scale * cc
    out[3, 0], out[3, 1], out[3, 2] = cross * w_sum, cross * a_sum, cross * c_sum
    out[3, 3] = n * tails
    location = (1 + tau) / ((1 + 3 * tau) * (1 - 2 * tau))
    for j in range(len(theta) - MEAN):
        for k in range(j + 1):
            product = 0.0
            for t in range(n):
                product += precision[t] * terms[j, t] * terms[k, t]
            out[MEAN + j, MEAN + k] = location * product
    for j in range(len(theta)):
        for k in range(j):
            out[k, j] = out[j, k]


@kernel
def score_correlation(theta: np.ndarray, work: np.ndarray) -> float:
    """Return ρ̂, the correlation of the errors with v of equation (11), after an evaluation."""
    e, h, weight, v = work[ERROR], work[VARIANCE], work[WEIGHT], work[_ADJOINT]
    alpha, n = theta[ALPHA], work.shape[1]
    beta, history = theta[CARRY] * (1 - alpha), 0.0
    for t in range(n):
        v[t] = weight[t] * e[t] - alpha / h[t] * (weight[t] * e[t] * e[t] - 1) * history
        history = beta * history + e[t]
    e_sum, v_sum = total(e), total(v)
    spreads = (dot(e, e) - e_sum**2 / n) * (dot(v, v) - v_sum**2 / n)
    return (dot(e, v) - e_sum * v_sum / n) / math.sqrt(spreads)


@kernel
def _densities(
    tau: float, e: np.ndarray, h: np.ndarray, weight: np.ndarray, adjoint: np.ndarray
) -> tuple[float, float, float]:
    """Return the sums of ln σ², of ln(1 + η²/(ν − 2)) and of weight·ε².

    The density's score is ψ(η) = weight·η·σ², and `adjoint` becomes ∂l(t)/∂σ²(t). Logarithms would
    take most of the time, so mantissas are multiplied and exponents added.
    """
    core = 1 - 2 * tau
    variances, tails, variance_powers, tail_powers, weighted = 1.0, 1.0, 0, 0, 0.0
    for t in range(len(e)):
        variance, square = h[t], e[t] * e[t]
        widened = core * variance + tau * square
        inverse = 1 / (variance * widened)  # one division serves both
        precision, pull = inverse * widened, (1 + tau) * inverse * variance
        weight[t], adjoint[t] = pull, 0.5 * (pull * square - 1) * precision
        weighted += pull * square
        mantissa, power = _split(variance)
        variances, variance_powers = variances * mantissa, variance_powers + power
        mantissa, power = _split(widened * precision)
        tails, tail_powers = tails * mantissa, tail_powers + power
    return (
        math.log(variances) + variance_powers * math.log(2),
        math.log(tails) + tail_powers * math.log(2) - len(e) * math.log(core),
        weighted,
    )


@kernel
def _split(value: float) -> tuple[float, int]:
    """Write a positive value as mantissa·2^power, in a way that vector instructions can follow."""
    bits = np.float64(value).view(np.int64)
    power = (bits >> 52) - 1023
    return np.int64(bits - (power << 52)).view(np.float64), int(power)


@kernel
def _accumulate(values: np.ndarray, beta: float) -> None:
    """Run v(t) += β·v(t−1), four steps at a time, so that only every fourth waits for the last."""
    if beta == 0:
        return
    squared, carried, whole = beta * beta, 0.0, len(values) // 4
    cubed, fourth = squared * beta, squared * squared
    for block in range(whole):
        t = 4 * block
        first = values[t]
        second = values[t + 1] + beta * first
        third = values[t + 2] + beta * second
        values[t] = first + beta * carried
        values[t + 1] = second + squared * carried
        values[t + 2] = third + cubed * carried
        carried = values[t + 3] = values[t + 3] + beta * third + fourth * carried
    for t in range(4 * whole, len(values)):
        carried = values[t] = values[t] + beta * carried


@kernel
def _digamma(x: float) -> float:
    """Return the digamma function, by Abramowitz and Stegun 6.3.5 and 6.3.18.

    SciPy's cannot be called from cached code.
    """
    shift = 0.0
    while x < 12:
        shift -= 1 / x
        x += 1
    u = 1 / (x * x)
    return shift + math.log(x) - 0.5 / x - u * (1 / 12 - u * (1 / 120 - u * (1 / 252 - u / 240)))
