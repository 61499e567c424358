"""The largest eigenvalues of a stationarity statistic's matrix A, on the space of the residuals."""

import numpy as np

from reroot.kernels.stationarity import Design

_DENSE_UP_TO, _EXACT_UP_TO = 500, 20_000
_BLOCKS = 800


def largest_eigenvalues(design: Design, count: int) -> np.ndarray:
    """Return the `count` largest eigenvalues, in falling order."""
    length = design.basis.shape[1]
    if design.regular_trend is not None:
        return _of_regular_design(length, design.regular_trend, count)
    if length > _EXACT_UP_TO:
        return np.linalg.eigvalsh(_on_blocks(design))[: -count - 1 : -1]

    def apply(values: np.ndarray) -> np.ndarray:
        return design.project(design.times_a(design.project(values)))

    if length <= _DENSE_UP_TO:
        return np.linalg.eigvalsh(apply(np.eye(length)))[: -count - 1 : -1]

    from scipy.sparse.linalg import LinearOperator, eigsh  # slow to import

    operator = LinearOperator((length, length), matvec=lambda v: apply(v.ravel()), dtype=float)
    start = np.random.default_rng(0).standard_normal(length)
    return np.sort(eigsh(operator, count, v0=start, tol=1e-8, return_eigenvectors=False))[::-1]


def _of_regular_design(length: int, trend: str, count: int) -> np.ndarray:
    """Return the eigenvalues for even spacing, which have a closed form.

    A inverts a second difference, so its eigenvectors are waves of frequency 2·angle.
    """
    k = np.arange(1.0, count + 1)
    if trend == "n":
        angles = np.pi * (k - 0.5) / (2 * length + 1)
    elif trend == "c":
        angles = np.pi * k / (2 * length)
    else:
        # Even waves ignore the trend. Odd ones solve tan(T·angle) = T·tan(angle).
        angles = np.pi * (k + 1) / (2 * length)
        for _ in range(12):
            angles[1::2] = (np.pi * k[1::2] / 2 + np.arctan(length * np.tan(angles[1::2]))) / length
    return 0.25 / np.sin(angles) ** 2


def _on_blocks(design: Design) -> np.ndarray:
    """Return the matrix for series that are constant in short blocks (Rayleigh-Ritz).

    The leading eigenvectors are smooth, so this moves a p-value by less than 1e-5.
    """
    scale, times = design.scale, design.increments.cumsum()
    weights = scale**2
    # No block may hold much of the rows, the time or the weight.
    clocks = np.arange(len(scale)), times, weights.cumsum()
    cuts = [c.searchsorted(np.linspace(c[0], c[-1], _BLOCKS, endpoint=False)) for c in clocks]
    jumps = np.abs(np.diff(design.basis / scale)).argmax(-1) + 1  # nor a level shift
    starts = np.unique(np.concatenate([*cuts, jumps]))

    def by_block(values: np.ndarray) -> np.ndarray:
        return np.add.reduceat(values, starts, axis=-1)

    sizes = by_block(weights)
    norms, middles = np.sqrt(sizes), by_block(weights * times) / sizes
    matrix = np.outer(norms, norms) * np.minimum.outer(middles, middles)
    tails = sizes.cumsum().repeat(np.diff(starts, append=len(scale))) - clocks[2] + weights
    within = by_block(design.increments * tails**2 - design.correction * weights) / sizes
    np.fill_diagonal(matrix, sizes * (times - design.increments)[starts] + within)

    moved = design.times_a(design.basis)
    basis, a_basis = by_block(design.basis * scale) / norms, by_block(moved * scale) / norms
    cross = basis.T @ a_basis
    return matrix - cross - cross.T + basis.T @ (design.basis @ moved.T) @ basis
