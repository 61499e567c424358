"""What may not go into a package."""

import bz2
import getpass
import gzip
import io
import lzma
import zipfile
import zlib
from types import SimpleNamespace

import pytest

from reroot import files
from reroot.data.catalog import load_catalog
from reroot.data.store import rights
from reroot.data.store.records import Record, StoredFile
from reroot.errors import RerootError, RerootWarning
from reroot.pipeline.deposit import privacy
from reroot.pipeline.deposit.withholding import Holding, withhold

CATALOG = load_catalog(files.PROJECT)


def record(**origin):
    table = StoredFile(path="x.csv", sha256="")
    fields = {"source": "a survey", "files": []} | origin
    return Record(series="x", first="1", last="2", observations=2, table=table, **fields)


def zipped(text):
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("sheet.xml", text)
    return content.getvalue()


def test_of_the_providers_only_fred_is_restricted_even_in_a_released_record():
    banned = {
        name
        for name, provider in CATALOG.providers.items()
        if rights.ban(
            record(source=f"{name} X", citation=provider.citation, rights=provider.rights)
        )
    }
    assert banned == {"fred", "alfred", "fred_api"}


@pytest.mark.parametrize(
    ("terms", "banned"),
    [
        ("May not be redistributed.", True),
        ("No redistribution", True),
        ("Do not share", True),
        ("Proprietary data of the firm", True),
        ("For internal use only", True),
        ("© 2020. All rights reserved.", True),
        ("CC BY 4.0", False),
        ("Unrestricted; free to share", False),
        ("Collected by Alfred Cowles. Public domain.", False),
    ],
)
def test_stated_terms_decide_unless_the_user_does(terms, banned):
    assert bool(rights.ban(record(rights=terms, citation=terms))) == banned
    assert rights.ban(record(rights=terms, restricted=True))
    assert not rights.ban(record(rights=terms, restricted=False))


def test_freds_own_files_are_known_by_their_content(real_data):
    formats = real_data / "formats"
    banned = {path.name for path in formats.iterdir() if rights.ban(record(), [path.read_bytes()])}
    assert banned == {"alfred.csv", "fred_2026.csv", "fred_notes.xls"}


@pytest.mark.parametrize("module", [gzip, bz2, lzma])
def test_freds_file_is_known_in_every_compression_that_the_reader_opens(module):
    rows = b"".join(b"%d-01-01,5.0\n" % year for year in range(1950, 2020))
    assert rights.ban(record(), [module.compress(b"observation_date,UNRATE\n" + rows)])
    assert not rights.ban(record(), [module.compress(b"date,rate\n" + rows)])


def test_a_series_in_the_same_file_is_withheld_too_and_the_archive_is_named():
    reply = StoredFile(path="raw/a.csv", sha256="", url="https://example.org/a.csv")
    fred = record(source="fred UNRATE", retrieved="2026-03-04T10:00:00+00:00", files=[reply])
    holdings = {
        "rate": Holding(fred, {"a.csv": b"1"}),
        "beside": Holding(record(), {"copy.csv": b"1"}),
        "apart": Holding(record(), {"b.csv": b"2"}),
    }
    withheld = withhold(holdings, CATALOG, SimpleNamespace(chapters=[], sources={}))
    assert list(withheld) == ["rate", "beside"]
    assert withheld["rate"].access.endswith("alfredgraph.csv?id=UNRATE&vintage_date=2026-03-04")


@pytest.mark.parametrize(
    "wrap",
    [
        str.encode,
        zipped,
        lambda text: b"%PDF stream\n" + zlib.compress(text.encode()) + b"endstream",
    ],
    ids=["text", "workbook", "pdf"],
)
def test_a_key_or_the_home_folder_is_refused_and_a_user_name_is_named(monkeypatch, wrap):
    monkeypatch.setenv("FRED_API_KEY", "0123456789abcdef")
    monkeypatch.setenv("HOME", "/home/ada")
    monkeypatch.setattr(getpass, "getuser", lambda: "ada")
    for text, message in [
        ("a 0123456789abcdef", "FRED_API_KEY"),
        ("at /home/ada/x", "home folder"),
    ]:
        with pytest.raises(RerootError, match=f"{message}, in notes"):
            privacy.screen({"notes": wrap(text)})
    with pytest.warns(RerootWarning, match="user name stands in notes"):
        privacy.screen({"notes": wrap("by ada"), "other": wrap("Canada, /home/adam")})
