"""Files as offices, banks and researchers publish them, against an independent reading of each.

REROOT_TEST_DATA/real holds the files, and its expected.tsv the options and the right results.
"""

import csv
import os
import shlex
from pathlib import Path

import pytest

from reroot import timeline
from reroot.data.readers import ReadOptions, read_file

FOLDER = Path(os.environ.get("REROOT_TEST_DATA", "absent")).resolve() / "real"


def expected():
    if not os.environ.get("REROOT_TEST_DATA"):
        return [pytest.param({}, marks=pytest.mark.skip("REROOT_TEST_DATA is unset"))]
    lines = (FOLDER / "expected.tsv").read_text(encoding="utf-8").splitlines()
    rows = csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE)
    return [pytest.param(row, id=row["file"]) for row in rows]


@pytest.mark.parametrize("row", expected())
def test_a_real_file_gives_its_counts_dates_and_values(row):
    words = shlex.split(row["options"])
    options = {flag[2:]: value for flag, value in zip(words[::2], words[1::2], strict=True)}
    skips_gaps = options.pop("missing", None) == "skip"
    series = read_file(FOLDER / row["file"], ReadOptions(**options)).series.dropna()
    assert len(series) == int(row["count"])
    assert timeline.span(series.index) == f"{row['first_date']} to {row['last_date']}"
    found = [series.iloc[0], series.iloc[-1], series.sum()]
    wanted = [float(row[key]) for key in ("first_value", "last_value", "sum")]
    assert found == pytest.approx(wanted, rel=1e-7)  # Stata's floats have seven digits
    has_gaps = skips_gaps or row["file"] == "wdi_databank.zip"  # which holds chosen years only
    assert timeline.Timeline.of(series.index).gaps().empty != has_gaps
