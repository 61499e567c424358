"""The worked examples of the docs on studies, held against direct calls and Hansen's Table 6."""

import re
import shutil
import subprocess

import numpy as np
import pandas as pd
import pytest
from runs import reroot as run

import reroot
from reroot.files import PROJECT

PAGES = "".join(
    (PROJECT / f"docs/{name}.md").read_text("utf-8")
    for name in ("studies", "replicating", "writing")
)
_, TABLE, SHARE, POUND, COUNTRIES, WINDOWS, HANSEN, REASONS, OUTPUT = re.findall(
    r"^```yaml\n(.*?)^```", PAGES, re.MULTILINE | re.DOTALL
)


def results(folder, cli, **studies):
    """Run the studies, and return each one's cells."""
    cli("init", folder)
    for example in (folder / "config/studies").iterdir():
        example.unlink()
    for name, text in studies.items():
        (folder / f"config/studies/{name}.yaml").write_text(text, encoding="utf-8")
    run("run", "--strict", folder=folder)
    return [pd.read_csv(folder / f"results/vintages/bundled/{name}/cells.csv") for name in studies]


def values(cells, quantity):
    return (
        cells[cells.column == f"stat={quantity}"].value.replace("∞", "inf").astype(float).tolist()
    )


@pytest.mark.slow
def test_the_examples_on_shipped_data(tmp_path, cli):
    others = {"gnp": HANSEN, "why": REASONS, "windows": WINDOWS, "output": OUTPUT}
    table, share, *_ = results(tmp_path, cli, table=TABLE, share=SHARE, **others)
    data = pd.read_csv(tmp_path / "data/us_macro.csv", index_col="date")
    orders = reroot.integration_order(data, trend="ct")
    assert values(table, "order") == orders.orders.tolist()
    assert values(table, "diff_kpss") == pytest.approx(orders.to_frame()["ΔKPSS stat"].tolist())
    life = reroot.half_life(np.log(data.realcons) - np.log(data.realdpi))
    assert values(share, "estimate") + values(share, "upper") == pytest.approx(
        [life.estimate, life.upper]
    )
    scores = pd.read_csv(tmp_path / "reports/scorecard.csv")
    assert scores.query("paper == 'gnp'").verdict.tolist() == ["reproduced"] * 16
    assert scores.query("paper == 'why'").reason.fillna("").tolist() == ["", "approximation"]
    if shutil.which("pdflatex"):
        (tmp_path / "paper.tex").write_text(re.search(r"```latex\n(.*?)```", PAGES, re.DOTALL)[1])
        subprocess.run(["pdflatex", "-halt-on-error", "paper"], cwd=tmp_path, check=True)


@pytest.mark.slow
def test_each_country_is_tested_with_its_own_unemployment(tmp_path, cli, real_data):
    (tmp_path / "data").mkdir()
    frames = []
    for name in ("oecd_gdp.csv", "oecd_unemp.csv"):
        frame = pd.read_csv(shutil.copy(real_data / "classics" / name, tmp_path / "data"))
        frames.append(frame.set_index(pd.PeriodIndex(frame.pop("date"), freq="Q")))
    (cells,) = results(tmp_path, cli, countries=COUNTRIES)
    y, x = np.log(frames[0]), frames[1].diff()
    expected = [reroot.cadf(y[country], x[country], trend="ct").stat for country in y]
    assert values(cells, "stat") == pytest.approx(expected)


@pytest.mark.slow
def test_the_pounds_real_exchange_rate(tmp_path, cli, real_data):
    names = ("usd_per_gbp", "ppi_gb", "ppi_us")
    (tmp_path / "data").mkdir()
    logs = []
    for name in names:
        path = shutil.copyfile(real_data / f"early/{name}.csv", tmp_path / f"data/{name}.csv")
        series = pd.read_csv(path, index_col=0, parse_dates=True)[name].dropna()
        logs.append(np.log(series.groupby(series.index.to_period("M")).last()))
    (cells,) = results(tmp_path, cli, pound=POUND)
    life = reroot.half_life((logs[0] + logs[1] - logs[2]).dropna()["1973-03":])
    assert values(cells, "estimate") == pytest.approx([life.estimate])
