"""The GARCH(1,1) log-likelihood with Gaussian or t errors, and its analytic score.

Boswijk and Klaassen (2004), equations (6)-(10). The parameters are ω, α, b = β/(1 − α), 1/ν and
the regression coefficients, so that α + β ≤ 1 is a box. 1/ν = 0 is the Gaussian law. The data
are standardised, and the squared error and the variance before the sample are both 1.
"""

import math

import numpy as np

from reroot.kernels.compiler import kernel
from reroot.kernels.linear import add_multiple, copy_into, dot, total

OMEGA, ALPHA, CARRY, INVERSE_NU, MEAN = range(5)
# Rows of the workspace, which hold these series for the parameters last evaluated.
ERROR, VARIANCE, WEIGHT, _TAIL, _ADJOINT, _SCRATCH, WORK_ROWS = range(7)


@kernel
def log_likelihood(
    theta: np.ndarray, response: np.ndarray, terms: np.ndarray, work: np.ndarray, score: np.ndarray
) -> float:
    """Return the log-likelihood and fill `score`. The first len(theta) − MEAN `terms` are used."""
    n = len(response)
    omega, alpha = theta[OMEGA], theta[ALPHA]
    beta = theta[CARRY] * (1 - alpha)
    e, h, weight = work[ERROR], work[VARIANCE], work[WEIGHT]
    tail, adjoint, scratch = work[_TAIL], work[_ADJOINT], work[_SCRATCH]

    copy_into(e, response)
    for j in range(len(theta) - MEAN):
        add_multiple(e, -theta[MEAN + j], terms[j])
    h[0] = omega + alpha + beta
    later_h, later_adjoint = h[1:], adjoint[1:]
    for t in range(n - 1):
        later_h[t] = omega + alpha * e[t] * e[t]
    _accumulate(h, beta)

    # The score of the density is ψ(η) = weight·η·σ², and adjoint starts as ∂l(t)/∂σ²(t).
    tau = theta[INVERSE_NU]
    spread, fatness, weighted = tau / (1 - 2 * tau), (1 + tau) / (1 - 2 * tau), 0.0
    for t in range(n):
        square = e[t] * e[t]
        widened = h[t] + spread * square
        inverse = 1 / (h[t] * widened)  # one division serves both
        precision, pull = inverse * widened, fatness * inverse * h[t]
        tail[t], weight[t] = widened * precision, pull
        weighted += pull * square
        adjoint[t] = 0.5 * (pull * square - 1) * precision

    value = -0.5 * _sum_of_logs(h, scratch)
    if tau > 0:
        nu, log_tails = 1 / tau, _sum_of_logs(tail, scratch)
        constant = math.lgamma((nu + 1) / 2) - math.lgamma(nu / 2)
        value += n * (constant - 0.5 * math.log(math.pi * (nu - 2))) - (nu + 1) / 2 * log_tails
        slope = n * (_digamma((nu + 1) / 2) - _digamma(nu / 2))
        score[INVERSE_NU] = -0.5 * nu * nu * (slope - log_tails + (weighted - n) / (nu - 2))
    else:
        value -= 0.5 * (n * math.log(2 * math.pi) + weighted)
        score[INVERSE_NU] = 0.0

    # One backward pass carries each variance's effect on all later ones, for every parameter.
    _accumulate(adjoint[::-1], beta)
    by_alpha = by_beta = adjoint[0]
    for t in range(n - 1):
        by_alpha += later_adjoint[t] * e[t] * e[t]
        by_beta += later_adjoint[t] * h[t]
        scratch[t] = (weight[t] - 2 * alpha * later_adjoint[t]) * e[t]
    scratch[n - 1] = weight[n - 1] * e[n - 1]
    score[OMEGA] = total(adjoint)
    score[ALPHA] = by_alpha - theta[CARRY] * by_beta
    score[CARRY] = (1 - alpha) * by_beta
    for j in range(len(theta) - MEAN):
        score[MEAN + j] = dot(scratch, terms[j])
    return value


@kernel
def score_correlation(theta: np.ndarray, work: np.ndarray) -> float:
    """Return ρ̂, the correlation of the errors with v of equation (11), after an evaluation."""
    e, h, weight, v = work[ERROR], work[VARIANCE], work[WEIGHT], work[_SCRATCH]
    alpha, n = theta[ALPHA], work.shape[1]
    beta, history = theta[CARRY] * (1 - alpha), 0.0
    for t in range(n):
        v[t] = weight[t] * e[t] - alpha / h[t] * (weight[t] * e[t] * e[t] - 1) * history
        history = beta * history + e[t]
    e_sum, v_sum = total(e), total(v)
    spreads = (dot(e, e) - e_sum**2 / n) * (dot(v, v) - v_sum**2 / n)
    return (dot(e, v) - e_sum * v_sum / n) / math.sqrt(spreads)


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
def _sum_of_logs(values: np.ndarray, products: np.ndarray) -> float:
    """Multiply sixteen values for each logarithm, which would otherwise take most of the time."""
    width = (len(values) + 15) // 16
    copy_into(products[:width], values)
    for start in range(width, len(values), width):
        part = values[start : start + width]
        for j in range(len(part)):
            products[j] *= part[j]
    result = 0.0
    for j in range(width):
        result += math.log(products[j])
    return result


@kernel
def _digamma(x: float) -> float:
    """Abramowitz and Stegun 6.3.5 and 6.3.18; SciPy's cannot be called from cached code."""
    shift = 0.0
    while x < 12:
        shift -= 1 / x
        x += 1
    u = 1 / (x * x)
    return shift + math.log(x) - 0.5 / x - u * (1 / 12 - u * (1 / 120 - u * (1 / 252 - u / 240)))
