"""Importing users' files. The small files here hold made-up values."""

from functools import partial

import pandas as pd
import pytest

from reroot import files
from reroot.data.catalog import load_catalog
from reroot.data.readers import ReadOptions
from reroot.data.store import matching
from reroot.data.store.importing import import_files
from reroot.data.store.statements import Statement
from reroot.data.store.vintages import Store
from reroot.errors import RerootError, RerootWarning

CATALOG = load_catalog(files.PROJECT)
MONTHS = "date,value\n2001-01,5.1\n2001-02,\n2001-03,5.3\n2001-04,5.2\n"


def daily(month, rate):
    days = pd.bdate_range(f"{month}-01", periods=15)
    return "date,value\n" + "".join(f"{day:%Y-%m-%d},{rate}\n" for day in days)


@pytest.fixture
def store(tmp_path):
    return Store(tmp_path)


@pytest.fixture
def bring(store):
    return partial(import_files, store, CATALOG)


@pytest.fixture
def write(tmp_path):
    def write(name, text=MONTHS):
        files.write_text(tmp_path / "in" / name, text)
        return tmp_path / "in" / name

    return write


def test_a_folder_is_imported_and_other_files_are_named(bring, write):
    write("US_Unemployment.csv")
    write(".hidden")
    write("ppi_us.txt")
    with pytest.warns(RerootWarning, match=r"skipped: notes\.txt\.$"):
        vintage = bring(write("notes.txt").parent, "first")
    assert list(vintage.records) == ["ppi_us", "us_unemployment"]
    assert vintage.read("ppi_us")["ppi_us"].fillna(0).tolist() == [5.1, 0, 5.3, 5.2]
    assert vintage.records["ppi_us"].source == "imported from ppi_us.txt"
    assert vintage.records["ppi_us"].substitute
    assert vintage.records["us_unemployment"].substitute is None


def test_the_same_bytes_again_change_nothing_and_others_are_refused(bring, write):
    path = write("ppi_us.csv")
    before = bring(path, "first").manifest_path.read_bytes()
    assert bring(path, "first").manifest_path.read_bytes() == before
    for other in (write("ppi_de.csv"), write("ppi_us.csv", MONTHS.replace("5.3", "5.4"))):
        with pytest.raises(RerootError, match="base='first'"):
            bring(other, "first")


def test_another_column_of_the_same_bytes_is_not_the_same_import(bring, write):
    path = write("ppi_us.csv", "date,a,b\n2001-01,5,7\n2001-02,8,6\n2001-03,6,9\n")
    bring(path, "first", options=ReadOptions(column="a"))
    with pytest.raises(RerootError, match="never changes"):
        bring(path, "first", options=ReadOptions(column="b"))


def test_base_carries_over_the_other_series_with_their_records(bring, write):
    write("ppi_us.csv")
    first = bring(write("ppi_de.csv").parent, "first")
    second = bring(write("ppi_us.csv", MONTHS.replace("5.3", "5.4")), "second", base="first")
    assert second.records["ppi_de"] == first.records["ppi_de"]
    assert second.damaged() == []
    assert (first.read("ppi_us").iat[2, 0], second.read("ppi_us").iat[2, 0]) == (5.3, 5.4)


@pytest.mark.parametrize("heading", ["us_unemployment", "UNRATE", "LNS14000000"])
def test_a_column_with_the_id_or_a_known_code_is_picked(bring, write, heading):
    path = write("many.csv", f"date,other,{heading}\n2001-01,9,4\n2001-02,7,6\n2001-03,8,5\n")
    assert bring(path, "v", "us_unemployment").read("us_unemployment").squeeze().tolist() == [
        4,
        6,
        5,
    ]


@pytest.mark.parametrize(
    ("series_id", "text", "message"),
    [
        ("italy_unemployment", MONTHS, "monthly, not quarterly"),
        ("us_unemployment", "value\n5.1\n5.6\n5.3\n", "undated, not monthly"),
        ("us_unemployment", MONTHS.replace("5.3", "53"), "2001-03, 53, is not plausible"),
        ("jpy_per_usd", daily("2010-03", 0.011), "other way round"),
        ("usd_per_eur", daily("2001-06", 1.17), "other way round"),
        ("ppi_de", MONTHS.replace("value", "ppi_gb"), "is ppi_gb and not ppi_de"),
        ("ppi_de", "date,a,b\n2001-01,5,7\n2001-02,8,6\n2001-03,6,9\n", "column"),
        ("ppi_uk", MONTHS, "Did you mean"),
    ],
    ids=range(8),
)
def test_a_file_that_cannot_be_the_series_is_refused(bring, write, store, series_id, text, message):
    with pytest.raises(RerootError, match=message):
        bring(write("file.csv", text), "first", series_id)
    assert store.names() == []


def test_a_choice_made_in_reading_is_told(bring, write):
    path = write("ppi_us.csv", "date,value\n2001-01,-\n2001-02,1\n2001-03,6\n2001-04,7\n")
    with pytest.warns(RerootWarning, match=r"ppi_us\.csv: A dash"):
        assert bring(path, "first").records["ppi_us"].first == "2001-02"


def test_closed_days_are_dropped(bring, write):
    path = write("usd_per_eur.csv", daily("2001-06", 0.86).replace("06-05,0.86", "06-05,ND"))
    rates = bring(path, "first").read("usd_per_eur")
    assert len(rates) == 14
    assert pd.Timestamp("2001-06-05") not in rates.index


def test_paths_that_name_no_single_series_are_refused(bring, write):
    path = write("figures.csv")
    for given, series_id, message in [
        (path, None, "Name the series"),
        (path.parent, None, "No file in"),
        (path.parent, "ppi_us", "is a folder"),
        (path.with_name("absent.csv"), "ppi_us", "no file or folder"),
    ]:
        with pytest.raises(RerootError, match=message):
            bring(given, "first", series_id)
    write("ppi_us.csv")
    with pytest.raises(RerootError, match="both named after ppi_us"):
        bring(write("ppi_us.txt").parent, "first")


def test_a_studys_series_is_taken_as_it_is(bring, write):
    path = write("mine.gdp.csv", "value\n-5.5\n1e9\n3\n")
    stored = bring(path, "first", own={"mine.gdp": (path, ReadOptions())}).read("mine.gdp")
    assert stored.equals(pd.DataFrame({"mine.gdp": [-5.5, 1e9, 3]}))


def test_a_stated_source_replaces_the_presumption_of_a_substitute(write, store, tmp_path, cli):
    path, url = write("ppi_us.csv"), "https://example.org/ppi"
    flags = ["--source", "The OECD's index.", "--citation", "OECD (2004)", "--rights", "CC BY"]
    done = cli("data", "import", path, "--vintage", "a", "--dir", tmp_path, *flags, "--url", url)
    assert "substitute" not in done.out
    stated = store.open("a").records["ppi_us"]
    assert (stated.citation, stated.rights, stated.url) == ("OECD (2004)", "CC BY", url)
    assert (stated.description, stated.known, stated.substitute) == ("The OECD's index", True, None)
    cli("data", "import", path, "--vintage", "b", "--dir", tmp_path, "--rights", "CC BY")
    unstated = store.open("b").records["ppi_us"]
    assert not unstated.known
    assert "source was not stated" in unstated.substitute


@pytest.mark.filterwarnings("error")
def test_a_folders_file_states_each_series_and_options_fill_the_rest(bring, write):
    write("ppi_us.csv")
    write("ppi_de.csv")
    stating = "series: {ppi_us: {source: World Bank, substitute: All goods., restricted: true}}"
    folder = write("provenance.yaml", stating).parent
    us, de = map(
        bring(folder, "v", statement=Statement(source="OECD", rights="CC BY")).records.get,
        ["ppi_us", "ppi_de"],
    )
    assert (us.source, us.citation, us.rights) == ("World Bank", "World Bank", "CC BY")
    assert (us.substitute, us.restricted) == ("All goods.", True)
    assert (de.source, de.substitute, de.restricted) == ("OECD", None, None)


@pytest.mark.parametrize(
    ("stating", "message"),
    [
        ("series: {ppi_su: {source: OECD}}", "Did you mean 'ppi_us'"),
        ("series: {ppi_us: {sorce: OECD}}", "Did you mean 'source'"),
        ("series: {ppi_us: {source: ' '}}", "empty"),
        ("series: {ppi_us: {url: oecd.org}}", "not a web address"),
        ("series: {ppi_us: {url: 'https://example.org/?api_key=1'}}", "holds a key"),
        ("format: 2", "Upgrade"),
    ],
)
def test_a_slip_in_a_statement_is_refused(bring, write, store, stating, message):
    write("ppi_us.csv")
    with pytest.raises(RerootError, match=message):
        bring(write("provenance.yaml", stating).parent, "v")
    assert store.names() == []


def test_a_new_statement_is_not_dropped_because_the_bytes_are_stored(bring, write):
    path, oecd = write("ppi_us.csv"), Statement(source="OECD")
    bring(path, "v", statement=oecd)
    assert bring(path, "v", statement=oecd).records["ppi_us"].source == "OECD"
    with pytest.raises(RerootError, match="never changes"):
        bring(path, "v", statement=Statement(source="World Bank"))


def test_a_studys_file_that_gives_other_values_than_the_stored_ones_is_noticed(bring, write):
    text, column = "date,a,b\n2001-01,5,7\n2001-02,8,6\n2001-03,6,9\n", ReadOptions(column="a")
    path = write("own.csv", text)
    own = {"my.y": (path, column)}
    same = bring(path, "a", "my.y", own=own)
    other = bring(path, "b", "my.y", ReadOptions(column="b"), own=own)
    assert other.read("my.y")["my.y"].tolist() == [7, 6, 9]
    assert matching.changed_file(same, "my.y", path, column) == ""
    assert matching.changed_file(same, "my.y", write("b.csv", text.replace("9", "4")), column) == ""
    assert "other values" in matching.changed_file(other, "my.y", path, column)
    assert "other values" in matching.changed_file(
        same, "my.y", write("c.csv", text.replace("8", "4")), column
    )
    assert "cannot be read" in matching.changed_file(same, "my.y", path, ReadOptions(column="c"))
    assert "absent" in matching.changed_file(same, "my.y", path.with_name("gone.csv"), column)


def test_the_bundled_files_import_as_themselves(bring, store):
    bundled = store.open("bundled")
    with pytest.warns(RerootWarning, match="README"):
        copy = bring(bundled.folder, "copy")
    assert [r.table for r in copy.records.values()] == [r.table for r in bundled.records.values()]


@pytest.mark.parametrize(
    ("name", "series_id", "date", "value"),
    [  # each value was read off its file
        ("bls_api.json", "us_unemployment", "2018-12", 3.9),
        ("alfred.csv", "us_unemployment", "1948-01", 3.4),
        ("dol_r539cy.xml", "us_continued_claims", "2019-01-05", 1_709_000),
        ("dol_r539cy.xls", "us_continued_claims", "1967-01-07", 1_134_000),
        ("fed_h10.csv", "jpy_per_usd", "1971-01-04", 357.73),
        ("bundesbank_sdmx.csv", "dem_per_usd", "1998-12-30", 1.673),
        ("worldbank_ppi_m.csv", "ppi_us", "1970-01", 20.2),
        ("worldbank_ppi_m.csv", "ppi_gb", "1970-01", 8.6),
    ],
)
def test_providers_own_files_need_only_the_series_id(
    bring, real_data, name, series_id, date, value
):
    vintage = bring(real_data / "formats" / name, "first", series_id)
    assert vintage.read(series_id)[series_id][date] == value
