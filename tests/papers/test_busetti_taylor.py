"""Busetti and Taylor's simulations compute what users call."""

import numpy as np

from reroot.papers.busetti_taylor import designs


def test_the_one_pass_gives_each_designs_own_statistic():
    draws = designs.mixed_null(np.random.default_rng(1), 3)
    noise = np.random.default_rng(1).standard_normal((3, 5000))
    assert len(draws) == 60
    for spacing, statistics in draws.items():
        design = spacing.design(5000)
        np.testing.assert_allclose(statistics, design.statistic(noise * design.scale), rtol=1e-6)
