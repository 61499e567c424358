"""Remake three tables from few draws, and hold them against published values."""

import numpy as np
import pytest
from statsmodels.tsa.adfvalues import mackinnoncrit

from reroot.distributions import dickey_fuller, gamma, zivot_andrews
from reroot.distributions.dickey_fuller import Dimensions
from reroot.simulation import break_tables, null_tables

pytestmark = pytest.mark.slow
FEW_DRAWS = {
    null_tables: {"STEPS": 500, "LIMIT_DRAWS": 40_000, "DESIGNS": 150, "DESIGNS_WITH_LEADS": 30},
    break_tables: {"DESIGNS_WITHOUT_LAGS": 8, "DESIGNS_WITH_LAGS": 20, "DRAWS_WITH_LAGS": 200},
}


@pytest.fixture(autouse=True)
def empty_folder_of_tables(monkeypatch, tmp_path):
    for module, sizes in FEW_DRAWS.items():
        for name, size in sizes.items():
            monkeypatch.setattr(module, name, size)
    for module in (dickey_fuller, gamma):
        monkeypatch.setattr(module, "TABLES", tmp_path)
    readers = dickey_fuller.coefficients, gamma._moments
    for reader in readers:
        reader.cache_clear()
    yield
    for reader in readers:
        reader.cache_clear()


def test_a_remade_dickey_fuller_table_agrees_with_mackinnon_and_hansen():
    null_tables.write_table("ols_ct")
    family = null_tables.FAMILIES["ols_ct"]
    for rows in (25, 100):
        ours = dickey_fuller.law(family, sample=Dimensions(rows)).critical_value(0.05)
        assert ours == pytest.approx(mackinnoncrit(1, "ct", rows)[1], abs=0.06)
    # Hansen's Table 2, at ρ² = 0.3.
    assert dickey_fuller.law(family, "z", 0.3).critical_value(0.05) == pytest.approx(-14.9, abs=0.5)


def test_remade_moments_give_dickey_and_fullers_phi3():
    null_tables.write_table("phi3")
    # Dickey and Fuller (1981), Table VI, in the limit.
    assert gamma.phi1_law("ct").critical_value(0.05) == pytest.approx(6.25, rel=0.02)


def test_a_remade_break_table_agrees_with_zivot_and_andrews():
    null_tables.write_table("zivot_andrews_A")
    # Zivot and Andrews (1992), in the limit, as the R package urca gives them.
    ours = [zivot_andrews.law("A", 1000).critical_value(level) for level in (0.05, 0.10)]
    np.testing.assert_allclose(ours, [-4.80, -4.58], atol=0.06)
