"""Measure how often integration_order is right, and how often half_life's interval covers."""

import sys
import warnings

import numpy as np
from scipy.signal import lfilter

import reroot
from reroot.simulation.experiments import stream

LENGTH = 100
REPLICATIONS = int(sys.argv[1]) if sys.argv[1:] else 500
# Numerator and denominator of the filter that makes the stationary part.
ERRORS = {
    "White noise": ([1], [1]),
    "AR(1), 0.5": ([1], [1, -0.5]),
    "MA(1), 0.5": ([1, 0.5], [1]),
    "MA(1), −0.5": ([1, -0.5], [1]),
    "MA(1), −0.8": ([1, -0.8], [1]),
}


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def orders() -> None:
    print("| Stationary part | I(0) | I(1) | I(2) |\n|---|---:|---:|---:|")
    for name, weights in ERRORS.items():
        series = lfilter(*weights, stream(1, name).standard_normal((REPLICATIONS, LENGTH)))
        shares = []
        for order in range(3):
            found = [
                reroot.integration_order(y, bootstrap=199, seed=seed).orders.item()
                for seed, y in enumerate(series)
            ]
            shares.append(f"{100 * np.mean(np.equal(found, order)):.1f}")
            series = series.cumsum(1)
        row(name, *shares)


def half_lives() -> None:
    print("| Root | Weight of Δy(t−1) | Coverage | Length | Coverage with x | Length with x |")
    print("|---:|---:|---:|---:|---:|---:|")
    for root, second in [(0.8, 0), (0.9, 0), (0.95, 0), (1.0, 0), (0.9, 0.4), (1.0, 0.4)]:
        shocks = stream(1, f"{root} {second}").standard_normal((2, REPLICATIONS, LENGTH))
        series = lfilter([1], [1, -root - second, second], shocks.sum(0))
        cells = []
        for covariates in ([None] * REPLICATIONS, shocks[0]):
            pairs = enumerate(zip(series, covariates, strict=True))
            found = [reroot.half_life(y, x, bootstrap=199, seed=seed) for seed, (y, x) in pairs]
            covered = np.mean([each.root_lower <= root <= each.root_upper for each in found])
            length = np.median([each.root_upper - each.root_lower for each in found])
            cells += [f"{100 * covered:.1f}", f"{length:.3f}"]
        row(root, second, *cells)


if __name__ == "__main__":
    warnings.simplefilter("ignore", reroot.RerootWarning)
    orders()
    print()
    half_lives()
