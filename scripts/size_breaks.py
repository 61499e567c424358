"""Print the table of docs/size.md on tests with a break. Each series has 100 observations."""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"

from concurrent.futures import ProcessPoolExecutor
from typing import Any

import numpy as np
from scipy.signal import lfilter
from size_table import DRAWS, show

import reroot
from reroot.kernels.compiler import always_compile
from reroot.methods.finishing import quietly, unchecked
from reroot.simulation.experiments import stream

REPLICATIONS, WITH_BOOTSTRAP = 2000, 500
# The root, and the shift in level at mid-sample in standard deviations of the shocks.
DESIGNS = {
    "Random walk": (1.0, 0),
    "Random walk, 5σ shift": (1.0, 5),
    "AR(0.7)": (0.7, 0),
    "AR(0.7), 5σ shift": (0.7, 5),
}
CALLS: dict[str, tuple[str, dict[str, Any]]] = {
    "`cadf_break`, BIC": ("cadf_break", {"lags": "bic"}),
    '`cadf_break`, BIC, `dating="ssr"`': ("cadf_break", {"lags": "bic", "dating": "ssr"}),
    '`cadf_break`, `dating="ssr"`': ("cadf_break", {"dating": "ssr"}),
    "`zivot_andrews`": ("zivot_andrews", {}),
    "`zivot_andrews`, BIC": ("zivot_andrews", {"lags": "bic"}),
    "`zivot_andrews`, known date": ("zivot_andrews", {"break_date": 50}),
}


def measure(design: str, call: str) -> list[Any]:
    (root, shift), (function, options) = DESIGNS[design], CALLS[call]
    method, rng = getattr(reroot, function), stream(1, design)
    shocks = rng.standard_normal((REPLICATIONS, 100))
    samples = lfilter([1], [1, -root], shocks) + shift * (np.arange(100) >= 50)
    results = [quietly(method, y, **options) for y in samples]
    rejects = np.array([result.pvalue <= 0.05 for result in results])
    warns = np.array([bool(result.warnings) for result in results])
    drawn = [
        unchecked(method, y, bootstrap=DRAWS, seed=seed, **options).pvalue <= 0.05
        for seed, y in enumerate(samples[:WITH_BOOTSTRAP])
    ]
    rates = (100 * np.mean(each) for each in (rejects, drawn, warns, rejects & ~warns))
    return [design, call, *rates]


if __name__ == "__main__":
    with ProcessPoolExecutor(initializer=always_compile) as pool:
        jobs = [pool.submit(measure, design, call) for design in DESIGNS for call in CALLS]
        heading = ["Series", "Test", "Table", "Bootstrap", "Warned", "Rejected unwarned"]
        show(heading, (job.result() for job in jobs), text_columns=2)
