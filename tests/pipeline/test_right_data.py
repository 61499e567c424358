"""A run uses the series that was asked for, and says when a download gave less.

The expected series are those that the local server was given.
"""

import json
from datetime import date
from functools import partial

import numpy as np
import pandas as pd
import pytest
from provider_layouts import oecd_unemp_rda
from provider_server import ProviderServer, made_up_series
from runs import reroot, small_project, statistic, walk_and_noise, write_study
from statsmodels.tsa.stattools import adfuller

from reroot import files
from reroot.data.catalog import load_catalog
from reroot.data.providers import client
from reroot.data.store import checks
from reroot.data.store.vintages import Store
from reroot.pipeline import layout
from reroot.pipeline.plan import Plan
from reroot.pipeline.steps import downloading

SERIES = made_up_series()
ITALY, PRICES = "italy_unemployment", ("ppi_us", "ppi_de", "ppi_gb", "ppi_jp")
HICP = "Eurostat/prc_hicp_midx/M.I15.CP00.EA"
OWN = {"ONE": SERIES["ppi_us"], "TWO": SERIES["ppi_de"], HICP: SERIES["ppi_gb"]}
GONE = (404, {}, b"Gone")
SOURCES = (files.PROJECT / "config/sources.yaml").read_text(encoding="utf-8")


@pytest.fixture
def server(monkeypatch):
    with ProviderServer(SERIES | OWN) as server:
        server.receive_downloads(monkeypatch)
        yield server


@pytest.fixture
def newest(folder):
    return lambda: Store(folder).open("latest")


@pytest.fixture
def next_run(folder, monkeypatch):
    """Do the download that a run starts with, and return what it says."""

    def download(*ids):
        monkeypatch.chdir(folder)
        store, catalog = Store(folder), load_catalog(folder).only(ids)
        if not downloading.pending(store, catalog):
            return ""
        downloading.download(store, catalog)
        return downloading.outcome(layout.DOWNLOAD)

    return download


def adf_of(values):
    return pytest.approx(adfuller(np.asarray(values), maxlag=0, autolag=None)[0])


def study_of(folder, *ids):
    series = "".join(f"  {key}: {{id: {key}}}\n" for key in ids)
    text = f"series:\n{series}tests:\n  - {{method: adf, y: {ids[0]}, lags: 0}}\n"
    (folder / "config/studies/mine.yaml").write_text(text)


def flags(*ids):
    return [word for key in ids for word in ("--series", key)]


def as_released(vintage):
    """Remove the keys that the first two releases did not write."""
    content = json.loads(vintage.manifest_path.read_bytes())
    for record in content["records"].values():
        for key in ("declared", "failed", "chosen", "span_before"):
            del record[key]
    vintage.manifest_path.write_text(json.dumps(content))


@pytest.mark.parametrize(
    ("other", "released"), [({"fred": "TWO"}, True), ({"dbnomics": HICP}, False)]
)
@pytest.mark.filterwarnings("ignore:adfuller")
def test_a_download_is_not_tested_under_another_id(server, do, folder, newest, other, released):
    write_study(folder, series={"fred": "one"})
    do("data", "fetch", "--vintage", "a")
    if released:
        as_released(newest())
    do("run", "--offline", "--strict")
    assert statistic(folder, "a") == adf_of(OWN["ONE"])

    write_study(folder, series=other)
    ((provider, code),) = other.items()
    said = do("run", "--offline", "--strict", status=2)
    assert f"holds mine.y from fred ONE, but the study now asks for {provider} {code}" in said
    assert pd.read_csv(folder / "results/vintages/a/mine/cells.csv").empty

    do("data", "fetch", "--series", "mine.y", "--base", "a", "--vintage", "b")
    do("run", "--offline", "--strict")
    assert statistic(folder, "b") == adf_of(OWN[code])


def test_a_run_downloads_a_series_whose_id_changed(server, folder, newest, monkeypatch):
    monkeypatch.chdir(folder)
    store, empty = Store(folder), load_catalog(folder).only([])
    for code in ("ONE", "TWO"):
        catalog = empty.with_fred("mine.y", code)
        assert downloading.pending(store, catalog)
        downloading.download(store, catalog)
        assert newest().read("mine.y")["mine.y"].tolist() == OWN[code].tolist()
    assert not downloading.pending(store, catalog)


def test_an_update_keeps_no_copy_of_another_id(server, do, folder, newest):
    write_study(folder, "other", series={"fred": "TWO"})
    write_study(folder, series={"fred": "ONE"})
    do("data", "fetch", "--vintage", "a")
    write_study(folder, series={"fred": "UNKNOWN"})
    assert "It lacks mine.y" in do("data", "fetch", "--base", "a")
    assert list(newest().records) == ["other.y"]


@pytest.mark.parametrize("first", [{"fred": "ONE"}, {"file": "data/x.csv", "column": "A"}])
@pytest.mark.filterwarnings("ignore:adfuller")
def test_a_study_that_turns_to_another_file_or_column_reads_it(server, do, folder, first):
    write_study(folder, series=first)
    do("data", "fetch", "--vintage", "a")
    write_study(folder, series={"file": "data/x.csv", "column": "B"})
    assert "the study now reads the file data/x.csv, column B" in do("run", "--offline")
    assert statistic(folder, "a") == adf_of(pd.read_csv(folder / "data/x.csv").B)
    do("diff", "a", "a")


def test_a_renamed_file_is_still_the_stored_series(do, folder):
    do("data", "import", folder / "data/x.csv", "--series", "mine.y", "--vintage", "a")
    (folder / "data/x.csv").rename(folder / "data/y.csv")
    write_study(folder, series={"file": "data/y.csv", "column": "A"})
    assert "now reads" not in do("run")
    walk_and_noise(folder / "data/y.csv", seed=1)
    assert "now reads" in do("run")


def test_a_file_is_not_tested_as_a_download_that_replaced_it(do, folder, newest):
    do("data", "import", folder / "data/x.csv", "--series", "mine.y", "--vintage", "a")
    write_study(folder, series={"fred": "ONE"})
    assert "from the file data/x.csv, column A, but the study now asks for fred ONE" in do("run")
    as_released(newest())
    assert "nothing shows that it is fred ONE" in do("run")


@pytest.mark.parametrize("released", [False, True])
def test_a_file_may_stand_for_a_download_until_the_id_changes(do, folder, newest, released):
    rows = "".join(f"{month}-01,{value}\n" for month, value in OWN["ONE"].items())
    (folder / "ONE.csv").write_text(f"observation_date,ONE\n{rows}")
    write_study(folder, series={"fred": "ONE"})
    do("data", "import", folder / "ONE.csv", "--series", "mine.y", "--vintage", "a")
    if released:
        as_released(newest())
    assert "fred ONE" not in do("run", "--strict")
    write_study(folder, series={"fred": "TWO"})
    assert "holds mine.y from fred ONE" in do("run", "--strict", status=2)


@pytest.mark.parametrize(
    ("old", "new", "matches"),
    [
        ("code: M.JP.628", "code: M.US.628", False),
        ("REF_AREA: [JP]", "REF_AREA: [US]", False),
        ("https://stats.bis.org", "https://data.bis.org", True),
        (
            SOURCES[SOURCES.index("      - provider: bis") : SOURCES.rindex("      - provider")],
            "",
            True,
        ),
    ],
    ids=["code", "dimension", "address", "deleted"],
)
def test_an_edit_of_sources_yaml_may_make_another_series(server, do, folder, old, new, matches):
    study_of(folder, "japan_cpi")
    do("data", "fetch")
    files.write_text(folder / "config/sources.yaml", SOURCES.replace(old, new))
    said = do("run", "--offline", "--strict", status=0 if matches else 2)
    assert ("no longer lists that source" in said) != matches


@pytest.mark.slow
def test_with_every_first_source_failing_a_run_says_so_and_the_next_mends_it(
    server, next_run, newest
):
    ids = [key for key in SERIES if key != "nile_flow"]
    first = {key: load_catalog(files.PROJECT).series[key].sources[0].provider for key in ids}
    for provider in set(first.values()):
        server.fail(provider, GONE)
    assert f"From a fallback, or short of the sample: {', '.join(ids)}." in next_run(*ids)
    assert all(first[key] in newest().records[key].notice for key in ids)

    for provider in set(first.values()):
        server.fail(provider, GONE, times=0)
    assert next_run(*ids) == f"Downloaded vintage {date.today()}-2."
    assert {key: record.source.split()[0] for key, record in newest().records.items()} == first
    assert next_run(*ids) == ""


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:adfuller")
def test_the_workflow_names_a_fallback_and_its_next_run_replaces_it(server, folder, newest):
    study_of(folder, ITALY)
    server.series[ITALY], server.series_at["istat"] = SERIES[ITALY]["1983":], SERIES
    server.fail("istat", GONE, times=1)
    said = reroot("run", "--strict", folder=folder, status=2).stdout
    assert f"From a fallback, or short of the sample: {ITALY}." in said
    said = reroot("run", "--strict", folder=folder).stdout
    assert "fallback" not in said
    assert statistic(folder, newest().name) == adf_of(SERIES[ITALY])


def test_an_empty_row_on_a_friday_leaves_the_claims_weekly(server, do, newest):
    """The server's reply has that row, as the DOL's had in October 2026."""
    key = "us_continued_claims"
    do("data", "fetch", "--series", key, "--provider", "dol")
    pd.testing.assert_series_equal(
        newest().read(key)[key], SERIES[key], check_names=False, check_index=False
    )


@pytest.mark.parametrize("released", [False, True])
def test_a_short_series_is_named_fails_strict_and_is_asked_for_again(
    server, do, folder, next_run, newest, released
):
    study_of(folder, ITALY)
    server.series[ITALY], server.series_at["istat"] = SERIES[ITALY]["1983":], SERIES
    server.fail("istat", GONE, times=1)
    assert "falls short: it starts at 1983Q1" in do("data", "fetch")
    if released:
        as_released(newest())
    said = do("run", "--offline", "--strict", status=2)
    assert "falls short: it starts at 1983Q1" in said
    assert ("because istat and punitroots failed" in said) != released
    next_run(ITALY)
    assert newest().records[ITALY].first == "1977Q1"
    do("run", "--offline", "--strict")


@pytest.mark.parametrize(("key", "first", "status"), [(ITALY, "istat", 2), ("ppi_us", "oecd", 0)])
def test_strict_refuses_a_fallback_only_of_another_kind(server, do, folder, key, first, status):
    study_of(folder, key)
    server.fail(first, GONE)
    do("data", "fetch")
    assert f"because {first} failed" in do("run", "--offline", "--strict", status=status)


def test_runs_ask_a_dead_source_again_three_times_a_day(server, next_run, folder, monkeypatch):
    server.fail("istat", GONE)
    said = [next_run(ITALY) for _ in range(6)]
    assert len(server.asked("istat")) == 4
    assert "try again in a day" in said[3]
    assert len(Store(folder).names()) == 1
    tomorrow = downloading.time.time() + 24 * 60 * 60
    monkeypatch.setattr(downloading.time, "time", lambda: tomorrow)
    assert "Nothing better" in next_run(ITALY)


@pytest.fixture
def update(server, do, folder, capsys):
    """Start from the World Bank's prices to 2015, while the OECD's end in 2012."""
    from reroot.cli.data import download

    study_of(folder, *PRICES)
    short = {key: SERIES[key][:"2012"] for key in PRICES}
    server.series_at = {"oecd": short, "dbnomics": short, "fred": short}
    do("data", "fetch", "--provider", "worldbank", "--vintage", "a")
    return lambda: download(Plan(folder), "a") and " ".join(capsys.readouterr().out.split())


def test_an_update_passes_over_sources_that_would_shorten_a_series(server, update, newest):
    server.series_at["oecd"]["ppi_gb"] = SERIES["ppi_gb"]  # long enough, but of another kind
    assert "it ends in 2012-12, and the stored copy in 2015-12" in update()
    held = {(r.source.split()[0], r.last, r.notice) for r in newest().records.values()}
    assert held == {("worldbank", "2015-12", "")}


@pytest.mark.parametrize(
    ("first", "last", "is_loss"),
    [
        ("1977Q1", "2005Q4", False),
        ("1977Q1", "2005Q3", True),
        ("1979Q1", "2006Q4", True),  # it loses two years, and gains one
        ("1979Q1", "2008Q4", False),
        ("1981Q1", "2010Q4", True),  # it gains more than it loses, but cuts the paper's sample
    ],
)
def test_what_an_update_counts_as_a_shorter_series(first, last, is_loss):
    frame, info = SERIES[ITALY][first:last].to_frame(), load_catalog(files.PROJECT).series[ITALY]
    assert bool(checks.loss(frame, info, ("1977Q1", "2005Q4"))) == is_loss


def test_a_retry_after_an_update_shortens_nothing(server, update, newest, next_run):
    server.fail("oecd", GONE, times=1)
    update()
    next_run(*PRICES)
    assert {(r.last, r.notice) for r in newest().records.values()} == {("2015-12", "")}


def test_an_update_keeps_the_longer_copy_until_it_is_asked_not_to(server, update, newest, do):
    server.fail("worldbank", GONE)
    said = update()
    assert "ppi_us would have been shortened by a download, so it is the copy of vintage a" in said
    assert {record.last for record in newest().records.values()} == {"2015-12"}

    said = do("data", "fetch", "--series", "ppi_de", "--base", "latest")
    assert [newest().records[key].last for key in PRICES[:2]] == ["2015-12", "2012-12"]
    assert "ppi_de and ppi_us are used together, but are of different kinds" in said
    assert "ppi_gb and ppi_us" not in said


def test_a_check_says_what_a_fetch_would_get(server, do, folder):
    study_of(folder, "japan_cpi", "ppi_us", ITALY)
    server.fail("fred", GONE)
    assert "3 of 3 series would arrive in full" in do("data", "check")
    server.fail("oecd", GONE)
    assert "would come from a fallback: ppi_us." in do("data", "check")

    server.series["japan_cpi"] = SERIES["japan_cpi"][:"1999"]
    server.series[ITALY] = SERIES[ITALY]["1983":]
    said = do("data", "check", status=1)
    assert f"ok {ITALY}" not in said
    assert f"fall short of their sample: {ITALY}. These would not arrive: japan_cpi." in said
    assert not (folder / "data/vintages").exists()


def test_a_check_says_why_each_source_failed(server, do, folder):
    study_of(folder, "japan_cpi", "us_unemployment")
    server.fail("bis", (404, {}, b"Gone"))
    server.fail("bls", "spent quota")
    server.fail("fred", "web page")
    said = do("data", "check", status=1)
    assert "FAILED japan_cpi bis M.JP.628: HTTP 404 Gone" in said
    assert "FAILED us_unemployment bls LNS14000000: the daily quota is spent" in said
    assert len(server.asked("bls")) == 1


def test_a_check_asks_a_silent_source_once_and_goes_on(server, do, folder, monkeypatch):
    study_of(folder, "japan_cpi")
    server.fail("bis", "time-out")
    monkeypatch.setattr(client, "Patience", partial(client.Patience, reply=1))
    assert "would come from a fallback: japan_cpi." in do("data", "check")
    assert len(server.asked("bis")) == 1


@pytest.mark.slow
def test_the_commands_for_the_vintage_of_the_docs(server, do, folder, newest, next_run):
    small_project(folder)
    server.pinned["punitroots"] = pinned = oecd_unemp_rda(SERIES[ITALY]["1979Q4":])
    (source,) = load_catalog(folder).from_provider("punitroots").series[ITALY].sources
    edited = SOURCES.replace(source.sha256, files.sha256(pinned))
    files.write_text(folder / "config/sources.yaml", edited)
    page = (files.PROJECT / "docs/data.md").read_text(encoding="utf-8")
    block = page.partition("## The data behind")[2].split("```")[1].replace("\\\n", "")
    for command in block.splitlines()[1:-1]:
        do(*command.split()[1:])
    sources = {key: record.source.split()[0] for key, record in newest().records.items()}
    assert [sources[key] for key in (ITALY, *PRICES)] == ["punitroots", *["dbnomics"] * 4]
    assert sources["us_continued_claims"] == "dol"
    rate = newest().read("us_unemployment")["us_unemployment"]
    np.testing.assert_allclose(rate, SERIES["us_unemployment"][:"2014-07"] + 0.001)
    assert next_run(*SERIES) == ""


@pytest.mark.parametrize(("day", "last"), [("2014-08-14", "2014-04"), ("2014-08-15", "2014-07")])
def test_without_alfred_as_of_takes_the_last_quarterly_vintage(
    server, do, folder, newest, day, last
):
    unemployment = flags("us_unemployment")
    files.write_text(folder / "config/sources.yaml", SOURCES.replace("2014-06]", "2013-06]"))
    do("data", "fetch", *unemployment, "--as-of", day)
    record = newest().records["us_unemployment"]
    assert (record.source.split()[0], record.as_of, record.last) == ("philadelphia", day, last)


def test_the_real_file_of_august_2014_is_the_series_of_the_docs(server, do, newest, real_data):
    server.fail("philadelphia", (200, {}, (real_data / "real/philly_ruc.xlsx").read_bytes()))
    do(
        "data",
        "fetch",
        "--provider",
        "philadelphia",
        "--as-of",
        "2014-08-15",
        *flags("us_unemployment"),
    )
    expected = pd.read_csv(real_data / "nearest/us_unemployment.csv").us_unemployment
    assert newest().read("us_unemployment").us_unemployment.tolist() == expected.tolist()


@pytest.mark.parametrize(
    ("series", "message"),
    [
        ({"dbnomics": "M.I15.CP00.EA"}, "give the publisher, the dataset and the series"),
        ({"dbnomics": HICP, "fred": "ONE"}, "exactly one of"),
    ],
)
def test_a_wrong_dbnomics_key_is_refused_before_any_download(server, do, folder, series, message):
    write_study(folder, series=series)
    assert message in do("data", "fetch", status=2)
    assert server.requests == []
