"""Simulate and fit the tables that `reroot.distributions` ships. `make tables` runs this."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from reroot.distributions import dickey_fuller as surface
from reroot.distributions import gamma
from reroot.distributions.dickey_fuller import PROBABILITIES, Dimensions, Family
from reroot.files import replacing
from reroot.kernels import likelihood_ratio
from reroot.kernels.covariates import as_covariates
from reroot.kernels.limits import Functionals, functionals
from reroot.kernels.procedure import Procedure
from reroot.kernels.unit_root import CASES, Model, Orders
from reroot.simulation import break_tables
from reroot.simulation.experiments import correlated, stream

SEED = 1
STEPS = 2000  # of a discretised Brownian motion
LIMIT_DRAWS = 400_000
DESIGNS, DESIGN_DRAWS = 1200, 5000
DESIGNS_WITH_LEADS, MAX_LEADS = 240, 8
MAX_ROWS = 1000
_CHUNK = 200  # draws that fit the processor's cache
_CALIBRATIONS = 4
_DECIMALS = 4
_HEADER = ",".join(f"{p:g}" for p in PROBABILITIES)
_FULL_WEIGHT_ROWS = 60  # shorter samples are erratic, and must not steer the rest

Terms = Callable[[np.ndarray, float | None, Dimensions], np.ndarray]


def _families() -> Iterator[Family]:
    for trend in ("n", "c", "ct"):
        yield Family(Model(trend, "n"))
    for trend, x_trend in list(CASES.values())[1:]:
        yield Family(Model(trend, x_trend, gls=True))
        for break_model in "ABC" if trend == "ct" else "A":
            for known in (False, True):
                yield Family(Model(trend, x_trend, True, break_model), known)
        if trend == "ct":
            yield Family(Model(trend, x_trend, True, "C", "ssr"))


FAMILIES = {family.name: family for family in _families()}
_MOMENTS = {name: trend for trend, name in gamma.F_STATISTICS.items()}
NAMES = [*FAMILIES, *_MOMENTS, *break_tables.CASES]


@dataclass(frozen=True)
class _Design:
    """Null statistics at one sample size, set of lags and true R², with each draw's own ρ̂."""

    sample: Dimensions
    position: float | None
    rho: np.ndarray
    statistics: dict[str, np.ndarray]


def write_table(name: str) -> None:
    """Remake the table, or the pair of tables, with one of `NAMES`."""
    if name in _MOMENTS:
        _write(gamma.moments_path(_MOMENTS[name]), _moments(name), "mean,variance")
    elif name in break_tables.CASES:
        _write(surface.TABLES / f"{name}_t.csv", break_tables.table(name, SEED), _HEADER)
    else:
        for statistic, table in _surfaces(name):
            _write(surface.TABLES / f"{name}_{statistic}.csv", table, _HEADER)


def _surfaces(name: str) -> Iterator[tuple[str, np.ndarray]]:
    """Yield each statistic's coefficients: the limit's terms, the sample's, and the leads'."""
    family = FAMILIES[name]
    plain = [_simulate(family, stream(SEED, name, 1 + k)) for k in range(DESIGNS)]
    streams = (stream(SEED, f"{name} leads", k) for k in range(DESIGNS_WITH_LEADS))
    with_leads = [_simulate(family, rng, with_leads=True) for rng in streams]
    for statistic, limit in _fit_limits(family, stream(SEED, name)).items():
        table = _extend(limit, plain, statistic, surface.sample_terms).round(_DECIMALS)
        # Fitted last, the leads' terms leave the law without leads alone.
        yield statistic, _extend(table, with_leads, statistic, surface.lead_terms)


def _moments(name: str) -> np.ndarray:
    """Return the mean and variance of twice the F statistic Φ₁ or Φ₃, in the limit."""
    rng = stream(SEED, name)
    walks = (rng.standard_normal((_CHUNK, STEPS)).cumsum(1) for _ in range(LIMIT_DRAWS // _CHUNK))
    problems = (likelihood_ratio.standardise(y, 0, _MOMENTS[name]) for y in walks)
    wald = 2 * np.hstack([likelihood_ratio.phi1(problem) for problem in problems])
    return np.array([[wald.mean(), wald.var()]])


def _fit_limits(family: Family, rng: np.random.Generator) -> dict[str, np.ndarray]:
    moving = family.known_break and family.model.break_model != "A"
    fractions = np.linspace(*surface.FRACTIONS, 9) if family.known_break else [None]
    distinct = fractions if moving else [None]
    chunks: dict[float | None, list[Functionals]] = {fraction: [] for fraction in distinct}
    for _ in range(LIMIT_DRAWS // _CHUNK):
        shocks = rng.standard_normal((2, _CHUNK, STEPS))
        for fraction in distinct:
            chunks[fraction].append(functionals(family.model, shocks, fraction=fraction))

    rhos = np.linspace(np.sqrt(surface.MIN_RHO2), 1, 15)
    terms = []
    quantiles: dict[str, list[np.ndarray]] = {statistic: [] for statistic in family.statistics}
    for fraction in fractions:
        limit = Functionals(*np.hstack(chunks[fraction if moving else None]))
        terms.append(surface.limit_terms(rhos, surface.break_position(family, fraction or 0.5)))
        for statistic, rows in quantiles.items():
            rows += [np.quantile(getattr(limit, statistic)(r**2), PROBABILITIES) for r in rhos]
    return {key: _regress(np.vstack(terms), np.array(rows)) for key, rows in quantiles.items()}


def _simulate(family: Family, rng: np.random.Generator, with_leads: bool = False) -> _Design:
    rows = round(rng.uniform(MAX_ROWS**-0.5, surface.MIN_ROWS**-0.5) ** -2)
    most = int(surface.MAX_LAG_SHARE * rows)
    lags = int(rng.uniform() ** 2 * (min(most, 20) + 1))
    covariates = int(rng.choice(4, p=[0.2, 0.55, 0.1, 0.15]))
    leads = 0
    if with_leads:
        covariates = 2 if covariates == 2 else 1
        leads = 1 + int(rng.uniform() * min(most // covariates - 1, MAX_LEADS))
    x_lags = int(rng.uniform() ** 2 * min(most // covariates - leads, 8)) if covariates else 0
    r2 = min(max(1 - rng.uniform(0.1, 1.05) ** 2, 0.0), 1 - surface.MIN_RHO2)
    length = rows + max(lags + 1, x_lags) + leads
    first_new = round(rng.uniform(*surface.FRACTIONS) * length)

    known = first_new if family.known_break else None
    procedure, parts = Procedure(family.model, Orders(lags, x_lags, leads), break_row=known), []
    for _ in range(DESIGN_DRAWS // _CHUNK):
        shocks = rng.standard_normal((1 + covariates, _CHUNK, length))
        y, x = shocks[0].cumsum(1), shocks[1:].transpose(1, 0, 2)
        if covariates:
            x[:, :1] = correlated(shocks, r2)
        fit = procedure.run(y, as_covariates(x))
        parts.append((fit.rho2, fit.t, fit.z))
    rho2, t, z = np.hstack(parts)
    sample = Dimensions(rows, lags, x_lags, covariates * (leads + 1 + x_lags), leads)
    position = surface.break_position(family, first_new / length)
    return _Design(sample, position, surface.correlation(rho2), {"t": t, "z": z})


def _extend(known: np.ndarray, designs: list[_Design], statistic: str, new: Terms) -> np.ndarray:
    """Add the `new` terms' coefficients, which give each design its size at the *estimated* ρ.

    Each pass measures by how much the quantiles of statistic − critical value miss zero, and
    regresses that on the terms.
    """
    grid = np.linspace(np.sqrt(surface.MIN_RHO2), 1, 200)
    nearest = [np.rint(np.interp(d.rho, grid, np.arange(len(grid)))).astype(int) for d in designs]
    terms = [new(grid, d.position, d.sample) for d in designs]
    means = np.array([rows[at].mean(0) for rows, at in zip(terms, nearest, strict=True)])
    corrections = np.zeros((means.shape[1], len(PROBABILITIES)))
    ranks = (PROBABILITIES * (DESIGN_DRAWS + 1)).round().astype(int) - 1
    weights = np.array([_weights(design, statistic) for design in designs])
    for _ in range(_CALIBRATIONS):
        misses = []
        for design, rows, at in zip(designs, terms, nearest, strict=True):
            limit_terms = surface.limit_terms(grid, design.position)
            earlier = np.hstack(
                [limit_terms, surface.sample_terms(grid, design.position, design.sample)]
            )
            critical = earlier[:, : len(known)] @ known + rows @ corrections
            excess = np.sort(design.statistics[statistic] - critical.T[:, at])
            misses.append(excess[np.arange(len(ranks)), ranks])
        targets = np.array(misses) + means @ corrections
        fits = (
            _regress(means * weight[:, None], (target * weight)[:, None], ridge=1e-5)
            for target, weight in zip(targets.T, weights.T, strict=True)
        )
        corrections = np.hstack(list(fits))
    return np.vstack([known, corrections])


def _weights(design: _Design, statistic: str) -> np.ndarray:
    """Weigh a miss by its effect on the size, which is less where the tail is wide."""
    tails = np.minimum(PROBABILITIES, 1 - PROBABILITIES).clip(0.0025, 0.25)
    values = design.statistics[statistic]
    edges = np.quantile(values, np.where(PROBABILITIES < 0.5, tails, 1 - tails))
    rows, lags = design.sample.rows, design.sample.lags
    # With many lags â(1) comes near zero and z explodes, which no polynomial can follow.
    erratic = statistic == "z" and lags > surface.MAX_LAG_SHARE_OF_Z * rows
    weight = min(rows / _FULL_WEIGHT_ROWS, 1) * (0.02 if erratic else 1)
    return weight / np.abs(edges - np.median(values))


def _regress(terms: np.ndarray, targets: np.ndarray, ridge: float = 0.0) -> np.ndarray:
    """Fit by least squares. A touch of `ridge` keeps nearly collinear terms from swinging."""
    penalty = np.sqrt(ridge) * np.diag(np.linalg.norm(terms, axis=0))
    padded = np.vstack([targets, np.zeros((len(penalty), targets.shape[1]))])
    return np.linalg.lstsq(np.vstack([terms, penalty]), padded)[0]


def _write(path: Path, table: np.ndarray, header: str) -> None:
    with replacing(path) as scratch:
        np.savetxt(scratch, table, fmt=f"%.{_DECIMALS}f", delimiter=",", header=header)
