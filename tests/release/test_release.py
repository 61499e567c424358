"""The two promises: programs keep working, and what was stored opens whole.

Each folder here is named after a release's commit, and that release wrote its files. Never remake
them. f4c36e3/folder.zip has two vintages of the Nile, and a study with an invented series.
aef744b/folder.zip has studies with formulas and printed numbers, on invented series and on Nelson
and Plosser's, and its receipts. aef744b/package.zip is that run, with one series withheld.
"""

import json
import shutil
import zipfile
from pathlib import Path

import pandas as pd
import pytest
from release.aef744b import calls as second_calls
from release.f4c36e3 import calls as first_calls
from runs import contents, reroot

HERE = Path(__file__).parent
CALLS = {"f4c36e3": first_calls, "aef744b": second_calls}
RELEASED = {release: json.loads((HERE / release / "calls.json").read_bytes()) for release in CALLS}
STORED = "data/vintages/*/*.*", "config/**/*.yaml"


def unpacked(release, folder):
    with zipfile.ZipFile(HERE / release / "folder.zip") as archive:
        archive.extractall(folder)
    return folder


def assert_keeps(now, then, tolerance, where=""):
    """A later release may add keys, attributes and columns, and know more reasons for caution."""
    if where.endswith(("/attributes", "/columns")):
        assert set(then) <= set(now), where
    elif isinstance(then, dict):
        # The releases' bootstrap of KPSS ignored serial correlation, and has been corrected.
        is_corrected = then.get("method") == "kpss" and then.get("pvalue_method") == "bootstrap"
        moved = {"pvalue", "critical_values"} if is_corrected else set()
        for key in then.keys() - {"warnings"} - moved:
            assert key in now, f"{where}/{key}"
            assert_keeps(now[key], then[key], tolerance, f"{where}/{key}")
    elif isinstance(then, list):
        for place, pair in enumerate(zip(now, then, strict=True)):
            assert_keeps(*pair, tolerance, f"{where}/{place}")
    else:
        assert now == (pytest.approx(then, **tolerance) if isinstance(then, float) else then), where


@pytest.mark.parametrize(
    ("release", "name"), [(release, name) for release in RELEASED for name in RELEASED[release]]
)
def test_a_released_call_gives_its_released_values(release, name):
    calls = CALLS[release]
    now = calls.of_call(name) if name in calls.CALLS else calls.of_command(name)
    # An optimiser may stop elsewhere on the flat top of a likelihood.
    tolerance = {"rel": 2e-3, "abs": 1e-4} if name.startswith("garch") else {"rel": 1e-6}
    assert_keeps(now, RELEASED[release][name], tolerance)


def test_released_vintages_results_and_manifest_open(tmp_path, cli):
    folder = unpacked("f4c36e3", tmp_path)
    listing = cli("data", "list", "--dir", folder).out
    assert "1871 to 1960" in listing
    assert "1871 to 1970" in listing
    changes = " ".join(cli("diff", "first", "second", "--dir", folder).out.split())
    assert "Decisions that changed in studies: 2 of 10" in changes
    assert "a unit root" in changes
    assert "10 added (1961 to 1970)" in changes

    # The manifest also lists files of the release's own package, which a later one replaces.
    (folder / "reports/tables/river_table1.tex").write_text("edited")
    checked = cli("verify", "--dir", folder)
    assert checked.status == 1
    assert "river_table1.tex" in checked.out
    assert "river_table2.tex" not in checked.out


def test_the_second_releases_provenance_results_and_manifest_open(tmp_path, cli):
    folder = unpacked("aef744b", tmp_path)
    listing = cli("data", "list", "--dir", folder).out
    assert "an invented stock" in listing
    assert "1990Q1 to 2012Q4" in listing
    changes = cli("diff", "first", "second", "--dir", folder)
    assert changes.status == 0
    assert "shop.1_10" in changes.out

    (folder / "reports/tables/shop_table1.tex").write_text("edited")
    checked = cli("verify", "--dir", folder)
    assert checked.status == 1
    assert "shop_table1.tex" in checked.out
    assert "shop_table2.tex" not in checked.out


def test_a_released_package_verifies_with_its_released_digest(cli):
    checked = cli("verify", HERE / "aef744b/package.zip")
    assert checked.status == 0
    assert "08170ef418433bd57f58eee955bb6c5a21ef820033c32b6b5b66e008c0ee21bc" in checked.out
    assert "bought.index" in checked.out


def cells_of(folder):
    paths = sorted(folder.glob("results/vintages/second/*/cells.csv"))
    tables = {p.parent.name: pd.read_csv(p, index_col=["exhibit", "row", "column"]) for p in paths}
    return pd.concat(tables).value


@pytest.mark.slow
@pytest.mark.parametrize("release", CALLS)
def test_a_released_folder_runs_to_its_released_cells(release, tmp_path):
    folder = unpacked(release, tmp_path)
    then, stored = cells_of(folder), contents(folder, *STORED)
    tables = set(folder.glob("reports/tables/*.tex"))
    shutil.rmtree(folder / "results/vintages/second")
    reroot("run", "--cores", "1", folder=folder)
    now = cells_of(folder).loc[then.index]
    numbers = pd.to_numeric(then, errors="coerce")
    assert pd.to_numeric(now, errors="coerce").tolist() == pytest.approx(
        numbers.tolist(), nan_ok=True
    )
    assert now[numbers.isna()].tolist() == then[numbers.isna()].tolist()
    assert contents(folder, *STORED) == stored
    assert tables <= set(folder.glob("reports/tables/*.tex"))
    reroot("verify", folder=folder)


@pytest.mark.slow
def test_a_released_folder_keeps_its_scores_and_can_be_packaged(tmp_path):
    def scores():
        card = pd.read_csv(folder / "reports/scorecard.csv")
        return card[["exhibit", "row", "column", "verdict"]]

    folder = unpacked("aef744b", tmp_path / "work")
    then = scores()
    reroot("run", "--cores", "1", folder=folder)
    assert scores().equals(then)
    assert "bought.index" in reroot("package", tmp_path / "again.zip", folder=folder).stdout
    reroot("verify", tmp_path / "again.zip", folder=folder)
