"""The vintage store, its clean CSV, and the bundled data."""

import json
import os
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from statsmodels.datasets import nile

from reroot.data.store.records import Origin
from reroot.data.store.stored import read_stored, write_series
from reroot.data.store.vintages import Entry, RawFile, Store
from reroot.errors import RerootError

FRAME = pd.DataFrame({"x": [1.5, np.nan, 3]}, pd.period_range("2001-01", periods=3, freq="M"))
ENTRIES = {"x": Entry(FRAME, Origin(source="a test"), [RawFile("my file (1).csv", b"abc")])}
INDEXES = [
    pd.period_range("1871", periods=3, freq="Y"),
    pd.period_range("1980Q4", periods=3, freq="Q"),
    pd.period_range("1980-11", periods=3, freq="M"),
    pd.to_datetime(["2020-01-01", "2020-02-01", "2020-03-01"]),
    pd.to_datetime(["2020-01-01 00:00:00.0", "2020-01-01 09:30:00.5", "2020-01-02 10:00:00.0"]),
    pd.RangeIndex(3),
    pd.Index([1980, 1981, 1990]),
]


@pytest.fixture
def store(tmp_path):
    return Store(tmp_path)


@given(st.sampled_from(INDEXES), st.lists(st.floats(), min_size=6, max_size=6))
def test_the_clean_csv_gives_back_exactly_what_was_written(tmp_path, index, values):
    frame = pd.DataFrame(np.reshape(values, (3, 2)), index, ["date", 'ρ², "quoted"'])
    write_series(frame, tmp_path / "series.csv")
    pd.testing.assert_frame_equal(read_stored(tmp_path / "series.csv"), frame, check_exact=True)


@pytest.mark.parametrize("text", ["", "date,x\n1980,one\n", "date,x\n1980,1,2\n", "x,y\n1,2\n"])
def test_another_kind_of_file_is_refused(tmp_path, text):
    (tmp_path / "series.csv").write_text(text)
    with pytest.raises(RerootError, match=r"series\.csv"):
        read_stored(tmp_path / "series.csv")


def test_a_vintage_keeps_the_raw_bytes_with_their_hash(store):
    store.create("first", ENTRIES)
    vintage = store.open("first")
    record = vintage.records["x"]
    assert (record.first, record.last, record.observations) == ("2001-01", "2001-03", 2)
    assert (vintage.folder / record.files[0].path).read_bytes() == b"abc"
    assert record.files[0].sha256.startswith("ba7816bf8f01cfea")  # FIPS 180-2's example
    assert (vintage.folder / "x.csv").read_text() == "date,x\n2001-01,1.5\n2001-02,\n2001-03,3.0\n"
    assert vintage.read("x").equals(FRAME)


def test_names_are_in_order_of_creation(store):
    assert store.names() == []
    for name in ("c", "a", "b"):
        store.create(name, ENTRIES)
    assert store.names() == ["c", "a", "b"]
    assert store.open("latest").name == "b"
    with pytest.raises(RerootError, match="c, a, b, bundled"):
        store.open("d")


@pytest.mark.parametrize("name", ["", "..", "../x", "a b", ".x", "-x", "x\n", "Bundled", "latest"])
def test_bad_and_reserved_names_are_refused(store, name):
    with pytest.raises(RerootError, match="name"):
        store.create(name, ENTRIES)
    assert not store.folder.exists()


def test_a_name_is_never_reused(store):
    before = store.create("first", ENTRIES).manifest_path.read_bytes()
    with pytest.raises(RerootError, match="never changes"):
        store.create("first", ENTRIES)
    assert store.open("first").manifest_path.read_bytes() == before


@pytest.mark.parametrize("pattern", ["x.csv", "raw/*"])
@pytest.mark.parametrize("harm", [lambda p: p.unlink(), lambda p: p.write_text("date,x\n2001,1\n")])
def test_damage_is_found(store, pattern, harm):
    vintage = store.create("first", ENTRIES)
    (path,) = vintage.folder.glob(pattern)
    harm(path)
    assert vintage.damaged() == [path]
    with pytest.raises(RerootError, match="missing or has changed"):
        vintage.read("x")


@pytest.mark.parametrize("released", [False, True])
@pytest.mark.parametrize("autocrlf", ["true", "input"])
def test_a_vintage_survives_a_git_checkout(tmp_path, autocrlf, released):
    raw = [RawFile("unix.csv", b"a\nb\n"), RawFile("dos.csv", b"a\r\nb\r\n")]
    raw += [] if released else [RawFile("mixed.csv", b"a\r\nb\n")]
    before = Store(tmp_path / "a").create("v", {"x": Entry(FRAME, Origin(source="a test"), raw)})
    if released:
        (before.folder / ".gitattributes").unlink()
    git = ["git", "-c", f"core.autocrlf={autocrlf}", "-c", "user.name=a", "-c", "user.email=a@b"]
    for step in ("init a", "-C a add .", "-C a commit -m data", "clone a b"):
        subprocess.run([*git, *step.split()], cwd=tmp_path, check=True, capture_output=True)
    after = Store(tmp_path / "b").open("v")
    on_disk = [(after.folder / file.path).read_bytes() for file in after.records["x"].files]
    assert (on_disk != [file.content for file in raw]) == released
    assert after.damaged() == []
    assert after.digest == before.digest
    assert after.read("x").equals(FRAME)
    assert [file.content for file in after.entry("x").raw] == [file.content for file in raw]


def test_a_newer_format_is_refused_and_hides_no_other_vintage(store):
    path = store.create("newer", ENTRIES).manifest_path
    path.write_text(json.dumps(json.loads(path.read_text()) | {"format": 2}))
    store.create("other", ENTRIES)
    assert store.open("other").read("x").equals(FRAME)
    with pytest.raises(RerootError, match="Upgrade reroot"):
        store.open("newer")


def test_a_full_disk_leaves_nothing(store, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(RerootError, match="No space left"):
        store.create("first", ENTRIES)
    assert list(store.folder.iterdir()) == []


def test_a_kill_at_the_last_moment_leaves_nothing_that_counts(store, tmp_path):
    script = (
        "import os, pathlib; from reroot.data.store.vintages import Store, bundled\n"
        "pathlib.Path.rename = lambda *paths: os._exit(9)\n"
        "Store(pathlib.Path()).create('first', {'nile_flow': bundled().entry('nile_flow')})"
    )
    assert subprocess.run([sys.executable, "-c", script], cwd=tmp_path).returncode == 9
    assert store.names() == []
    assert store.create("first", ENTRIES).damaged() == []


def test_the_bundled_data_are_the_published_ones(store):
    bundled = store.open("bundled")
    assert bundled.damaged() == []
    flow = bundled.read("nile_flow")["nile_flow"]
    np.testing.assert_array_equal(flow, nile.load_pandas().data["volume"])
    logs = bundled.read("nelson_plosser")
    # Nelson and Plosser (1982) start the three series in these years.
    assert [logs[name].first_valid_index().year for name in logs] == [1909, 1860, 1890]
    # The BLS's figures: 5.5% in 1988, and the peak of 10.8% in November 1982.
    assert np.exp(logs["unemployment"]["1988"]) == pytest.approx(5.5)
    assert bundled.read("us_unemployment")["us_unemployment"]["1982-11"] == 10.8
