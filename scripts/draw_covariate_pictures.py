"""Draw the two pictures of docs/covariates.md."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from scipy.signal import lfilter
from statsmodels.datasets import macrodata

import reroot
from reroot.methods.finishing import unchecked

DOCS = Path(__file__).resolve().parents[1] / "docs"
LENGTH, REPLICATIONS = 100, 2000
ROOTS = [1, 0.98, 0.96, 0.94, 0.92, 0.9, 0.85, 0.8]
COLOURS = {0.25: "#56b4e9", 0.5: "#0072b2", 0.75: "#d55e00"}  # by the covariate's R²


def draw_power() -> Figure:
    """Simulate y(t) = root·y(t−1) + v(t), where the covariate explains a share R² of v."""
    x, noise = np.random.default_rng(0).standard_normal((2, REPLICATIONS, LENGTH))

    def rejections(r2: float, root: float) -> float:
        y = lfilter([1], [1, -root], np.sqrt(r2) * x + np.sqrt(1 - r2) * noise)
        test, data = (reroot.cadf, zip(y, x, strict=True)) if r2 else (reroot.adf, zip(y))
        return 100 * np.mean([unchecked(test, *each, lags=0).pvalue <= 0.05 for each in data])

    figure = Figure(figsize=(6.4, 3.6), layout="constrained")
    axes = figure.subplots()
    for r2, colour in reversed({0: "black", **COLOURS}.items()):
        rates = [rejections(r2, root) for root in ROOTS]
        label = f"With a covariate, R² = {r2}" if r2 else "ADF, without a covariate"
        print(f"{label}: {dict(zip(ROOTS, np.round(rates).tolist(), strict=True))}")
        axes.plot(ROOTS, rates, color=colour, label=label, marker="o", markersize=3)
    axes.set(xlabel="True root (1 is a unit root)", ylabel="Rejections at the 5% level, per cent")
    axes.set(xlim=(1.003, 0.797), ylim=(0, 102), xticks=[1, 0.95, 0.9, 0.85, 0.8])
    axes.set_title(f"How often a test rejects the unit root, in {LENGTH} observations")
    axes.legend(frameon=False, loc="lower right")
    return figure


def draw_okun() -> Figure:
    data = macrodata.load().data
    figure = Figure(figsize=(8, 3.2), layout="constrained")
    left, right = figure.subplots(1, 2)
    left.plot(data.year + (data.quarter - 1) / 4, data.unemp, color=COLOURS[0.5])
    left.set(title="The US unemployment rate", ylabel="Per cent")
    right.scatter(100 * np.log(data.realgdp).diff(), data.unemp.diff(), s=8, color=COLOURS[0.5])
    right.set(title="Its changes move with output", ylabel="Change in the rate, points")
    right.set(xlabel="Growth of real GDP in the quarter, per cent")
    return figure


if __name__ == "__main__":
    for name, draw in {"power": draw_power, "okun": draw_okun}.items():
        figure = draw()
        for axes in figure.axes:
            axes.spines[["top", "right"]].set_visible(False)
        figure.savefig(DOCS / f"{name}.png", dpi=130, metadata={"Software": None})
