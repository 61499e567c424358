"""The probability that a weighted sum of χ² variables is positive."""

import numpy as np

# Two paths s = saddle + width·(i·sinh u ± 0.3·(cosh u − 1)), for the trapezoidal rule in u.
_STEP = 0.06
_NODES = np.arange(0, 26, _STEP)
_BENDS = np.array([[0.3], [-0.3]])
_PATHS = 1j * np.sinh(_NODES) + _BENDS * (np.cosh(_NODES) - 1)
_SPEEDS = (1j * np.cosh(_NODES) + _BENDS * np.sinh(_NODES)) * np.where(_NODES, _STEP, _STEP / 2)


def exceeds_zero(weights: np.ndarray, degrees: np.ndarray) -> float:
    """Return P(Σ weights·χ²(degrees) > 0).

    This is Imhof's (1961) inversion with the path moved through the saddlepoint. The integrand is
    then of the size of the answer, so a probability of 1e-200 keeps its digits.
    """
    if weights.max() <= 0 or weights.min() >= 0:
        return float(weights.max() > 0)
    if weights @ degrees > 0:
        return 1 - exceeds_zero(-weights, degrees)
    weights = weights / (2 * weights.max())  # the generating function now has its pole at s = 1
    saddle, width = _saddlepoint(weights, degrees)
    # With many degrees of freedom the integrand has died long before the last node.
    nodes = len(_NODES) if len(weights) < 12 else len(_NODES) // 2
    points = saddle + width * _PATHS[:, :nodes]
    with np.errstate(all="ignore"):
        # The complex logarithm of 1 − 2·s·weight, in real arithmetic, which is ten times faster.
        real, imaginary = (
            1 - 2 * points.real[..., None] * weights,
            -2 * points.imag[..., None] * weights,
        )
        modulus, angle = np.log(real**2 + imaginary**2) / 2, np.arctan2(imaginary, real)
        log_generating = -(modulus @ degrees + 1j * (angle @ degrees)) / 2
        integrands = np.exp(log_generating) / points * _SPEEDS[:, :nodes]
        # Both paths give the same integral, but along one the integrand decays without swinging.
        calmer = np.nan_to_num(np.abs(integrands).sum(1), nan=np.inf).argmin()
    return float(np.clip(width * integrands[calmer].imag.sum() / np.pi, 0.0, 1.0))


def _saddlepoint(weights: np.ndarray, degrees: np.ndarray) -> tuple[float, float]:
    """Minimise the integrand's logarithm on (0, 1) by bisection; any near point would do."""
    low, high = 0.0, 1.0
    for _ in range(60):
        saddle = (low + high) / 2
        ratios = weights / (1 - 2 * saddle * weights)
        slope, curvature = ratios @ degrees - 1 / saddle, 2 * ratios**2 @ degrees + saddle**-2
        if slope**2 < 0.01 * curvature:
            break
        low, high = (low, saddle) if slope > 0 else (saddle, high)
    return saddle, curvature**-0.5
