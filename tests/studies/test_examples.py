"""The worked examples of docs/studies.md, held against direct calls and Hansen's Table 6."""

import re
import shutil

import numpy as np
import pandas as pd
import pytest
from runs import reroot as run

import reroot
from reroot.files import PROJECT

PAGE = (PROJECT / "docs/studies.md").read_text(encoding="utf-8")
_, TABLE, SHARE, POUND, HANSEN = re.findall(r"^```yaml\n(.*?)^```", PAGE, re.MULTILINE | re.DOTALL)


def results(folder, cli, **studies):
    """Run the studies, and return each one's cells."""
    cli("init", folder)
    (folder / "config/studies/gdp.yaml").unlink()
    for name, text in studies.items():
        assert len(text.splitlines()) < 15
        (folder / f"config/studies/{name}.yaml").write_text(text, encoding="utf-8")
    run("run", "--strict", folder=folder)
    return [pd.read_csv(folder / f"results/vintages/bundled/{name}/cells.csv") for name in studies]


def values(cells, quantity):
    return (
        cells[cells.column == f"stat={quantity}"].value.replace("∞", "inf").astype(float).tolist()
    )


@pytest.mark.slow
def test_the_examples_on_shipped_data(tmp_path, cli):
    table, share, _ = results(tmp_path, cli, table=TABLE, share=SHARE, gnp=HANSEN)
    data = pd.read_csv(tmp_path / "data/us_macro.csv", index_col="date")
    orders = reroot.integration_order(data, trend="ct")
    assert values(table, "order") == orders.orders.tolist()
    assert values(table, "diff_kpss") == pytest.approx(orders.to_frame()["ΔKPSS stat"].tolist())
    life = reroot.half_life(np.log(data.realcons) - np.log(data.realdpi))
    assert values(share, "estimate") + values(share, "upper") == pytest.approx(
        [life.estimate, life.upper]
    )
    scores = pd.read_csv(tmp_path / "reports/scorecard.csv")
    assert scores.verdict.tolist() == ["reproduced"] * 16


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
