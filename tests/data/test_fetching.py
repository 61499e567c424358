"""Whole download jobs against the local server."""

import socket
import time
from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest
from provider_server import ProviderServer, made_up_series

from reroot import dates, files
from reroot.data.catalog import Catalog, load_catalog
from reroot.data.providers.client import Patience
from reroot.data.providers.fetching import fetch, offline
from reroot.data.readers import ReadOptions
from reroot.data.store.importing import import_files
from reroot.data.store.vintages import Store
from reroot.errors import RerootError

SERIES = made_up_series()
CATALOG = load_catalog(files.PROJECT)
NO_PAUSES = Patience(pauses=())
ITALY = "italy_unemployment"


def only(*ids):
    return Catalog(providers=CATALOG.providers, series={key: CATALOG.series[key] for key in ids})


@pytest.fixture
def server(monkeypatch):
    with ProviderServer(SERIES) as server:
        server.receive_downloads(monkeypatch)
        yield server


@pytest.fixture
def store(tmp_path):
    return Store(tmp_path)


def test_a_full_download_asks_original_publishers_and_for_shared_files_once(server, store):
    seen = []
    report = fetch(store, CATALOG, on_attempt=seen.append)
    assert seen == report.attempts
    assert report.missing == []
    assert set(report.vintage.records) == set(SERIES)
    for series_id, served in SERIES.items():
        np.testing.assert_array_equal(report.vintage.read(series_id)[series_id], served)
    counts = [len(server.asked(name)) for name in ("fed", "worldbank", "istat", "fred", "oecd")]
    assert counts == [1, 1, 1, 0, 0]
    assert len(list(report.vintage.folder.glob("raw/*.xlsx"))) == 1
    substitutes = {key for key, record in report.vintage.records.items() if record.substitute}
    assert substitutes == {ITALY, "ppi_us", "ppi_de", "ppi_gb", "ppi_jp"}


def test_downloading_real_data_gives_the_same_series_as_importing_it(server, store, real_data):
    for path in (real_data / "early").glob("*.csv"):
        values = pd.read_csv(path, index_col=0, parse_dates=True)
        server.series[path.stem] = values[path.stem].set_axis(dates.normalise(values.index))
    downloaded = fetch(store, CATALOG, "downloaded").vintage
    imported = import_files(store, CATALOG, real_data / "early", "imported")
    assert len(imported.records) == 12
    for series_id, record in imported.records.items():
        assert downloaded.records[series_id].table == record.table
        assert not downloaded.records[series_id].source.startswith("fred")


def test_every_fred_fallback_is_asked_for_the_right_id(server, store):
    for provider in ("bls", "dol", "fed", "worldbank", "oecd", "istat", "bis"):
        server.fail(provider, "web page")
    ids = sorted(set(SERIES) - {"nile_flow", "dem_per_usd"})
    vintage = fetch(store, only(*ids)).vintage
    for series_id in ids:
        assert vintage.records[series_id].source.startswith("fred")
        np.testing.assert_array_equal(vintage.read(series_id)[series_id], SERIES[series_id])
    assert len(server.asked("worldbank")) == 1


def test_the_default_name_is_today_with_a_suffix_when_taken(server, store):
    names = [fetch(store, only("japan_cpi")).vintage.name for _ in range(3)]
    assert names == [f"{date.today()}{suffix}" for suffix in ("", "-2", "-3")]


def test_a_used_name_and_a_future_day_are_refused_before_any_download(server, store):
    fetch(store, only("japan_cpi"), "first")
    with pytest.raises(RerootError, match="exists already"):
        fetch(store, only("japan_cpi"), "first")
    with pytest.raises(RerootError, match="future"):
        fetch(store, only("japan_cpi"), as_of=date.today() + timedelta(days=2))
    assert len(server.requests) == 1


def test_what_fails_is_missing_and_the_rest_is_stored(server, store):
    del server.series[ITALY]
    report = fetch(store, only(ITALY, "japan_cpi"))
    assert report.missing == [ITALY]
    assert list(report.vintage.records) == ["japan_cpi"]


def test_a_source_that_covers_the_sample_beats_an_earlier_one_that_does_not(server, store):
    rate = SERIES[ITALY]
    server.series_at = {"istat": {ITALY: rate["1993":]}, "oecd": {ITALY: rate.drop(rate.index[50])}}
    report = fetch(store, only(ITALY))
    assert report.vintage.records[ITALY].source.startswith("fred")
    assert "starts at 1993Q1" in report.attempts[0].message
    assert "gap at 1989Q3" in report.attempts[1].message


def test_the_longest_late_starter_is_stored_if_no_source_covers_the_sample(server, store):
    server.series[ITALY] = SERIES[ITALY]["1993":]
    server.series_at["oecd"] = {ITALY: SERIES[ITALY]["1983":]}
    report = fetch(store, only(ITALY))
    record = report.vintage.records[ITALY]
    assert (record.source.split()[0], record.first) == ("oecd", "1983Q1")
    assert "harmonised" in record.substitute
    assert "no source has more" in report.attempts[-1].message


def test_a_reply_that_ends_within_the_sample_is_never_stored(server, store):
    server.series[ITALY] = SERIES[ITALY][:"2003Q3"]
    report = fetch(store, only(ITALY))
    assert report.vintage is None
    assert all("stops at 2003Q3" in attempt.message for attempt in report.attempts)


def test_a_provider_with_a_spent_quota_is_left_alone(server, store):
    server.fail("oecd", "spent quota")
    server.fail("istat", "server error")
    server.fail("worldbank", "server error")
    report = fetch(store, only("ppi_us", ITALY), patience=NO_PAUSES)
    assert report.missing == []
    assert len(server.asked("oecd")) == 1


@pytest.mark.parametrize("key", ["", "0123456789abcdef"])
def test_as_of_takes_archived_figures_or_leaves_a_series_out(server, store, monkeypatch, key):
    monkeypatch.setenv("FRED_API_KEY", key)
    then = SERIES["us_unemployment"][:"1996-12"] + 1
    server.archive["1997-01-15"] = {"us_unemployment": then}
    catalog = only("us_unemployment", "us_continued_claims", "dem_per_usd", "nile_flow")
    report = fetch(store, catalog, as_of=date(1997, 1, 15))
    np.testing.assert_allclose(report.vintage.read("us_unemployment").squeeze(), then, rtol=1e-15)
    assert report.vintage.records["us_unemployment"].as_of == "1997-01-15"
    assert report.missing == ["us_continued_claims", "dem_per_usd"]
    assert "cannot be had as of 1997-01-15" in report.attempts[2].message
    assert {r.provider for r in server.requests} == {"fred_api" if key else "alfred", "rdatasets"}


def test_a_study_adds_its_fred_series_and_its_files(server, store, tmp_path):
    server.series["GDPC1"] = SERIES[ITALY] - 100
    path = tmp_path / "sales.csv"
    path.write_text("year,sales,costs\n2001,5,1\n2002,7,2\n2003,6,4\n")
    own = {"mine.sales": (path, ReadOptions(column="sales"))}
    vintage = fetch(store, only().with_fred("mine.gdp", "gdpc1"), files=own).vintage
    assert vintage.read("mine.gdp").index.equals(SERIES[ITALY].index)
    assert vintage.read("mine.sales")["mine.sales"].tolist() == [5, 7, 6]


def test_an_interrupted_job_leaves_the_store_as_it_was(server, store):
    def interrupt(attempt):
        if attempt.series == ITALY:
            raise KeyboardInterrupt

    before = fetch(store, only("japan_cpi"), "before").vintage
    with pytest.raises(KeyboardInterrupt):
        fetch(store, only("japan_cpi", ITALY), on_attempt=interrupt)
    assert list(store.folder.iterdir()) == [before.folder]
    assert before.damaged() == []


@pytest.mark.parametrize("hangs", [False, True], ids=["closed port", "silent port"])
def test_with_no_network_the_whole_job_gives_up_after_one_wait(server, store, monkeypatch, hangs):
    with socket.socket() as port:
        port.bind(("127.0.0.1", 0))
        if hangs:
            port.listen()
        monkeypatch.setenv("REROOT_BASE_URL", f"http://127.0.0.1:{port.getsockname()[1]}")
        started = time.monotonic()
        report = fetch(store, CATALOG, patience=Patience(connect=0.3))
    assert time.monotonic() - started < 3
    assert report.vintage is None
    assert len(report.missing) == 12
    assert all("no network" in attempt.message for attempt in report.attempts)


def test_one_unreachable_provider_costs_no_retries(server, store, monkeypatch):
    pauses = []
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        urls = {"bis": f"http://127.0.0.1:{closed.getsockname()[1]}"}
        providers = {
            name: provider.model_copy(update={"url": urls.get(name, server.url)})
            for name, provider in CATALOG.providers.items()
        }
        monkeypatch.delenv("REROOT_BASE_URL")
        catalog = Catalog(providers=providers, series=only("japan_cpi").series)
        report = fetch(store, catalog, patience=Patience(sleep=pauses.append))
    assert "cannot connect" in report.attempts[0].message
    assert report.attempts[1].ok
    assert pauses == []


def test_offline_refuses_to_fetch(server, store, monkeypatch):
    monkeypatch.setenv("REROOT_OFFLINE", "0")
    assert not offline()
    monkeypatch.setenv("REROOT_OFFLINE", "1")
    with pytest.raises(RerootError, match="REROOT_OFFLINE"):
        fetch(store, CATALOG)
    assert server.requests == []
