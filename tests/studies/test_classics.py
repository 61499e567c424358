"""Published examples as scored studies. The files in classics/ name their sources."""

import shutil
from pathlib import Path

import pandas as pd
import pytest
from runs import reroot


@pytest.mark.slow
def test_statas_examples_and_zivot_and_andrews_are_reproduced(tmp_path, cli, real_data):
    cli("init", tmp_path)
    shutil.rmtree(tmp_path / "config/studies")
    shutil.copytree(Path(__file__).with_name("classics"), tmp_path / "config/studies")
    for name in ("air", "lutkepohl", "nporg"):
        shutil.copyfile(real_data / f"classics/{name}.csv", tmp_path / f"data/{name}.csv")
    reroot("run", "--strict", folder=tmp_path)
    scores = pd.read_csv(tmp_path / "reports/scorecard.csv")
    assert scores.verdict.tolist() == ["reproduced"] * (14 + 14)
