"""Whole download jobs against the local server."""

import itertools
import socket
from datetime import date, timedelta

import numpy as np
import pytest
from provider_server import ProviderServer, inject_faults, made_up_series, real_series

from reroot import files
from reroot.data.catalog import Catalog, load_catalog
from reroot.data.providers.choosing import offline
from reroot.data.providers.client import Patience
from reroot.data.providers.fetching import fetch
from reroot.data.readers import ReadOptions
from reroot.data.store.importing import import_files
from reroot.data.store.vintages import Store, bundled
from reroot.errors import RerootError
from reroot.pipeline import layout
from reroot.pipeline.steps import downloading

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
    asked = ("fed", "oecd", "istat", "dbnomics", "worldbank", "fred")
    assert [len(server.asked(name)) for name in asked] == [1, 1, 1, 1, 0, 0]
    assert len(list(report.vintage.folder.glob("raw/*.zip"))) == 1
    substitutes = {key for key, record in report.vintage.records.items() if record.substitute}
    assert substitutes == {ITALY, "ppi_us", "ppi_de", "ppi_gb", "ppi_jp"}


def test_with_each_fault_once_a_download_gives_the_series_of_the_import(
    server, store, real_data, monkeypatch
):
    server.series |= real_series(real_data / "early")
    inject_faults(server)
    connect, pauses = socket.socket.connect, []
    refusals = itertools.cycle([True, False, False])  # the first knock, and then every third

    def unreliable(self, address):
        if next(refusals):
            raise ConnectionRefusedError
        connect(self, address)

    monkeypatch.setattr(socket.socket, "connect", unreliable)
    patience = Patience(sleep=pauses.append, pauses=(2, 8, 30))
    others = only(*(key for key in SERIES if key != ITALY))
    records = dict(fetch(store, others, patience=patience).vintage.records)
    monkeypatch.setattr(socket.socket, "connect", connect)  # Istat gets only one second chance
    records |= fetch(store, only(ITALY), patience=patience).vintage.records
    imported = import_files(store, CATALOG, real_data / "early", "imported")
    assert len(imported.records) == 12
    for series_id, record in imported.records.items():
        assert records[series_id].table == record.table
        assert records[series_id].source.split()[0] == CATALOG.series[series_id].sources[0].provider
    assert {2, 7, 60} <= set(pauses)


def test_the_oecds_prices_come_before_the_world_banks_if_they_cover_the_sample(server, store):
    late = {key: SERIES[key]["1995":] for key in ("ppi_de", "ppi_gb")}
    server.series_at = {"oecd": late, "dbnomics": {"ppi_gb": late["ppi_gb"]}}
    records = fetch(store, only("ppi_us", "ppi_de", "ppi_gb")).vintage.records
    sources = {key: record.source.split()[0] for key, record in records.items()}
    assert sources == {"ppi_us": "oecd", "ppi_de": "dbnomics", "ppi_gb": "worldbank"}
    assert "OECD" in records["ppi_de"].description


def test_a_failed_or_partial_first_download_is_tried_again(server, store, monkeypatch, tmp_path):
    def attempt():
        assert downloading.pending(store, catalog)
        server.requests.clear()
        downloading.download(store, catalog)
        return downloading.outcome(layout.DOWNLOAD)

    monkeypatch.chdir(tmp_path)
    catalog, server.series = only(ITALY, "japan_cpi"), {}
    assert "Nothing could be downloaded" in attempt()
    server.series["japan_cpi"] = SERIES["japan_cpi"]
    assert f"Still missing: {ITALY}.\n  istat, oecd, punitroots, fred: HTTP 404" in attempt()
    assert "Nothing could be downloaded" in attempt()
    server.series = SERIES
    assert attempt() == f"Downloaded vintage {date.today()}-2."
    assert [request.provider for request in server.requests] == ["istat"]
    first, second = map(store.open, store.names())
    assert list(second.records) == [ITALY, "japan_cpi"]
    assert second.records["japan_cpi"] == first.records["japan_cpi"]
    assert not downloading.pending(store, catalog)


def test_imports_and_archived_figures_are_never_completed_by_a_download(server, store):
    server.archive["2016-01-15"] = SERIES
    fetch(store, only("us_unemployment"), as_of=date(2016, 1, 15))
    assert not downloading.pending(store, CATALOG)
    import_files(store, CATALOG, bundled().folder / "us_unemployment.csv", "mine")
    assert not downloading.pending(store, CATALOG)


def test_an_update_keeps_a_series_that_failed_and_says_from_where(server, store):
    catalog = only(ITALY, "japan_cpi")
    first = fetch(store, catalog, "first").vintage
    del server.series[ITALY]
    second = fetch(store, catalog, "second", previous=first).vintage
    report = fetch(store, catalog, "third", previous=second)
    assert (report.kept, report.missing) == ([ITALY], [])
    assert report.vintage.read(ITALY).equals(first.read(ITALY))
    assert "copy of vintage first, which runs from 1977Q1" in report.vintage.records[ITALY].notice
    assert report.vintage.records["japan_cpi"].notice == ""


def test_every_fred_fallback_is_asked_for_the_right_id(server, store):
    for provider in ("bls", "dol", "fed", "worldbank", "oecd", "dbnomics", "istat", "bis"):
        server.fail(provider, (404, {}, b""))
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
    assert sum("stops at 2003Q3" in attempt.message for attempt in report.attempts) == 3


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


def test_offline_refuses_to_fetch(server, store, monkeypatch):
    monkeypatch.setenv("REROOT_OFFLINE", "0")
    assert not offline()
    monkeypatch.setenv("REROOT_OFFLINE", "1")
    with pytest.raises(RerootError, match="REROOT_OFFLINE"):
        fetch(store, CATALOG)
    assert server.requests == []
