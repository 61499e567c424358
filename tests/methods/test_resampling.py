"""The bootstrap's loop and law, against counts made by hand."""

import itertools

import numpy as np
import pytest

import reroot
from reroot import RerootError, adf
from reroot.distributions.bootstrap import BootstrapLaw
from reroot.methods import resampling
from reroot.methods.resampling import Resampling


def normal(rng, count):
    return rng.standard_normal(count)


@pytest.mark.parametrize("sign", [1, -1])
def test_pvalues_count_draws_and_agree_with_critical_values(sign):
    law = BootstrapLaw(sign * np.append(np.arange(1.0, 200), np.nan), rejects_high=sign < 0)
    assert [law.pvalue(sign * t) for t in (0, 1, 9.5, 500)] == [1 / 200, 2 / 200, 10 / 200, 1]
    edge = law.critical_value(0.05)
    assert law.pvalue(edge - sign * 1e-9) <= 0.05 < law.pvalue(edge)


def test_the_seed_decides_the_draws_and_chunks_stay_small():
    counts = []
    draws = Resampling(5000, 1).statistics(lambda r, n: counts.append(n) or normal(r, n), 1000)
    assert sum(counts) == 5000
    assert max(counts) < 200
    assert (draws == Resampling(5000, 1).statistics(normal, 1000)).all()
    assert (draws != Resampling(5000, 2).statistics(normal, 1000)).all()


def test_only_a_long_bootstrap_shows_progress(monkeypatch, capsys):
    Resampling(999, 0).statistics(normal, 1000)
    assert capsys.readouterr().err == ""
    monkeypatch.setattr(resampling.time, "monotonic", itertools.count().__next__)
    Resampling(999, 0).statistics(normal, 1000)
    assert "999 of 999 draws" in capsys.readouterr().err


def test_unusable_bootstraps_are_refused():
    for draws, seed, asymptotic in [
        (5, 0, False),
        (True, 0, False),
        (999, -1, False),
        (999, 0, True),
    ]:
        with pytest.raises(RerootError, match=r"bootstrap|seed"):
            reroot.adf(np.arange(50.0) % 7, bootstrap=draws, seed=seed, asymptotic=asymptotic)
    with pytest.raises(RerootError, match="100% of the bootstrap's draws"):
        Resampling(99, 0).statistics(lambda rng, count: np.full(count, np.nan), 10)


def test_a_pvalue_at_the_level_rejects(rng):
    """Under the null, one statistic in 100 lies beyond all of 99 draws."""
    result = adf(rng.standard_normal(200), lags=0, bootstrap=99)
    assert result.pvalue == 0.01
    assert "^{***}" in result.to_latex()
    assert result.pvalue_at(result.critical_values["5%"] - 1e-9) == 0.05
