"""The LBI statistics of many designs on the same noise, in one pass over it.

Every spacing of Tables 2a-2b is constant within each quarter of the sample. Split the noise into
its line in each quarter, and the rest r. The residual is then g + r, where g is the residual of
the lines, and e'Ae = g'Ag + 2g'Ar + r'Ar. Since Ag is a cubic in each quarter, the first two terms
need only the noise's 16 coefficients on those cubics. The third is a weighted sum of the quarters'
own detrended statistics, which all designs share. The result equals `Design.statistic`.
"""

from collections.abc import Sequence

import numpy as np

from reroot.kernels.stationarity import Design, regular_design

_PARTS, _LINE, _CUBIC = 4, 2, 4  # quarters, and the terms of a line and of a cubic


class Quarters:
    def __init__(self, designs: Sequence[Design]) -> None:
        self._length = len(designs[0].scale)
        part = self._length // _PARTS
        powers = np.vander(np.linspace(-1, 1, part), _CUBIC, increasing=True)
        self._cubic = np.linalg.qr(powers)[0]  # orthonormal; the first two columns span a line
        self._within = regular_design(part, "ct")

        cubics = np.kron(np.eye(_PARTS), self._cubic.T)
        is_line = np.tile(np.arange(_CUBIC) < _LINE, _PARTS)[:, None]
        forms, squares = [], []
        for design in designs:
            g = design.project(cubics * is_line)
            forms.append(design.times_a(g) @ (g + 2 * cubics * ~is_line).T)
            squares.append(g @ g.T)
        self._forms, self._squares = (np.reshape(m, (len(designs), -1)) for m in (forms, squares))
        self._weights = np.array([(d.scale**2 * d.increments)[::part] for d in designs])

    def __call__(self, noise: np.ndarray) -> np.ndarray:
        """Return (designs, draws), for the series that are `noise` times each design's scale."""
        n = len(noise)
        quarters = noise.reshape(n * _PARTS, -1)
        on_cubic = quarters @ self._cubic
        r_squares = np.vecdot(quarters, quarters) - (on_cubic[:, :_LINE] ** 2).sum(1)
        r_forms = self._within.statistic(quarters) * quarters.shape[1] * r_squares

        coefficients = on_cubic.reshape(n, -1)
        pairs = (coefficients[:, :, None] * coefficients[:, None, :]).reshape(n, -1).T
        form = self._forms @ pairs + self._weights @ r_forms.reshape(n, _PARTS).T
        square = self._squares @ pairs + r_squares.reshape(n, _PARTS).sum(1)
        return form / (self._length * square)
