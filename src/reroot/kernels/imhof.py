"""The probability that a weighted sum of χ² variables is positive."""

import math

import numpy as np

from reroot.kernels.compiler import kernel

# Two paths s = saddle + width·(i·sinh u ± 0.3·(cosh u − 1)), for the trapezoidal rule in u.
_STEP, _NODES, _BEND = 0.06, 434, 0.3
_NEGLIGIBLE = -39.0  # the logarithm of a share that no longer changes a sum


def exceeds_zero(weights: np.ndarray, degrees: np.ndarray) -> float:
    """Return P(Σ weights·χ²(degrees) > 0).

    This is Imhof's (1961) inversion with the path moved through the saddlepoint. The integrand is
    then of the size of the answer, so a probability of 1e-200 keeps its digits.
    """
    if weights.max() <= 0 or weights.min() >= 0:
        return float(weights.max() > 0)
    if weights @ degrees > 0:
        return 1 - exceeds_zero(-weights, degrees)
    # The generating function then has its pole at s = 1.
    return min(max(_inversion(weights / weights.max(), degrees), 0.0), 1.0)


@kernel
def _inversion(weights: np.ndarray, degrees: np.ndarray) -> float:
    """Return the probability as an integral of the generating function along a complex path."""
    saddle, width = _saddlepoint(weights, degrees)
    peak = _log_generating(weights, degrees, complex(saddle, 0.0)).real
    # Both paths give the same integral, but along one the integrand decays without swinging.
    integral, least_swing = 0.0, math.inf
    for bend in (_BEND, -_BEND):
        total = swing = 0.0
        for node in range(_NODES):
            sinh, cosh = math.sinh(node * _STEP), math.cosh(node * _STEP)
            point = complex(saddle + width * bend * (cosh - 1), width * sinh)
            log = _log_generating(weights, degrees, point)
            size = math.exp(log.real - peak) * (_STEP if node else _STEP / 2)
            term = size * complex(math.cos(log.imag), math.sin(log.imag))
            term *= (
                complex(bend * sinh, cosh) * point.conjugate() / (point * point.conjugate()).real
            )
            total, swing = total + term.imag, swing + abs(term)
            if log.real - peak < _NEGLIGIBLE or swing > least_swing:
                break
        if swing < least_swing:
            integral, least_swing = total, swing
    return math.exp(peak) * width * integral / math.pi


@kernel
def _log_generating(weights: np.ndarray, degrees: np.ndarray, s: complex) -> complex:
    """Return −Σ degrees·log(1 − s·weight)/2.

    One logarithm serves all single degrees: their factors are multiplied, and the turns that the
    product makes about zero are counted.
    """
    product, modulus, angle = complex(1.0, 0.0), 0.0, 0.0
    for k in range(len(weights)):
        factor = complex(1 - s.real * weights[k], -s.imag * weights[k])
        if degrees[k] != 1:
            modulus += degrees[k] * math.log(abs(factor))
            angle += degrees[k] * math.atan2(factor.imag, factor.real)
            continue
        was_above = product.imag >= 0
        product *= factor
        if was_above != (product.imag >= 0) and was_above == (factor.imag > 0):
            angle += 2 * math.pi if was_above else -2 * math.pi
        size = abs(product.real) + abs(product.imag)
        if size > 1e100 or size < 1e-100:
            product, modulus = product * (1 / size), modulus + math.log(size)
    modulus += math.log(abs(product))
    return -0.5 * complex(modulus, angle + math.atan2(product.imag + 0.0, product.real))


@kernel
def _saddlepoint(weights: np.ndarray, degrees: np.ndarray) -> tuple[float, float]:
    """Minimise the integrand's logarithm on (0, 1) by bisection; any near point would do."""
    low, high = 0.0, 1.0
    for _ in range(60):
        saddle = (low + high) / 2
        slope, curvature = -1 / saddle, 1 / saddle**2
        for k in range(len(weights)):
            ratio = weights[k] / (1 - saddle * weights[k])
            slope += degrees[k] * ratio / 2
            curvature += degrees[k] * ratio**2 / 2
        if slope**2 < 0.01 * curvature:
            break
        low, high = (low, saddle) if slope > 0 else (saddle, high)
    return saddle, curvature**-0.5
