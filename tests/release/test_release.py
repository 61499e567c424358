"""The two promises: programs keep working, and what was stored opens whole.

Expected values come from release f4c36e3, which wrote calls.json and the working folder in
folder.zip (two vintages of the Nile, and a study with an invented series). Never remake them.
"""

import json
import shutil
import zipfile
from pathlib import Path

import pandas as pd
import pytest
from release import calls
from runs import contents, reroot

HERE = Path(__file__).parent
RELEASED = json.loads((HERE / "calls.json").read_bytes())


@pytest.fixture
def folder(tmp_path):
    with zipfile.ZipFile(HERE / "folder.zip") as archive:
        archive.extractall(tmp_path)
    return tmp_path


@pytest.mark.parametrize("name", RELEASED)
def test_a_released_call_gives_its_released_values(name):
    now = calls.of_call(name) if name in calls.CALLS else calls.of_command(name)
    then = dict(RELEASED[name])
    del then["warnings"]  # a later release may know more reasons for caution
    assert set(then.pop("columns", ())) <= set(now.get("columns", ()))
    # An optimiser may stop elsewhere on the flat top of a likelihood.
    tolerance = {"rel": 2e-3, "abs": 1e-4} if name.startswith("garch") else {"rel": 1e-6}
    for key, value in then.items():
        found = list(now[key]) if isinstance(now[key], tuple) else now[key]
        is_text = isinstance(value, str) or key == "covariates"
        assert found == (value if is_text else pytest.approx(value, **tolerance)), key


def test_released_vintages_results_and_manifest_open(folder, cli):
    listing = cli("data", "list", "--dir", folder).out
    assert "1871 to 1960" in listing
    assert "1871 to 1970" in listing
    changes = " ".join(cli("diff", "first", "second", "--dir", folder).out.split())
    assert "2 of 10 test decisions" in changes
    assert "10 added (1961 to 1970)" in changes

    # The manifest also lists files of the release's own package, which a later one replaces.
    (folder / "reports/tables/river_table1.tex").write_text("edited")
    checked = cli("verify", "--dir", folder)
    assert checked.status == 1
    assert "river_table1.tex" in checked.out
    assert "river_table2.tex" not in checked.out


@pytest.mark.slow
def test_a_released_folder_runs_to_its_released_cells(folder):
    def cells():
        path = folder / "results/vintages/second/river/cells.csv"
        return pd.read_csv(path, index_col=["exhibit", "row", "column"])

    then, stored = cells(), contents(folder, "data/vintages/*/*.*", "config/**/*.yaml")
    shutil.rmtree(folder / "results/vintages/second")
    (folder / "reports/manifest.json").unlink()
    reroot("run", "--cores", "1", folder=folder)
    now = cells().loc[then.index]
    numbers = pd.to_numeric(then.value, errors="coerce")
    assert pd.to_numeric(now.value, errors="coerce").tolist() == pytest.approx(
        numbers.tolist(), nan_ok=True
    )
    assert now.value[numbers.isna()].tolist() == then.value[numbers.isna()].tolist()
    assert contents(folder, "data/vintages/*/*.*", "config/**/*.yaml") == stored
    reroot("verify", folder=folder)
