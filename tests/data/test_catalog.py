"""config/sources.yaml and its loading."""

import pytest

from reroot import files
from reroot.data.catalog import load_catalog
from reroot.errors import RerootError


def write_variant(workdir, old, new):
    text = (files.PROJECT / "config" / "sources.yaml").read_text(encoding="utf-8")
    files.write_text(workdir / "config" / "sources.yaml", text.replace(old, new))


def test_a_folder_without_config_gets_the_packaged_catalog_with_fred_last(tmp_path):
    catalog = load_catalog(tmp_path)
    assert len(catalog.series) == 14
    for info in catalog.series.values():
        assert info.sources
        # The Philadelphia Fed's terms are as strict, and its vintages are only quarterly.
        providers = [s.provider for s in info.sources if s.provider != "philadelphia"]
        assert "fred" not in providers[:-1]


def test_base_urls_come_from_the_file_unless_the_environment_names_one(tmp_path, monkeypatch):
    monkeypatch.delenv("REROOT_BASE_URL", raising=False)
    write_variant(tmp_path, "https://api.bls.gov", "http://127.0.0.1:1/")
    catalog = load_catalog(tmp_path)
    assert catalog.base_url("bls") == "http://127.0.0.1:1"
    monkeypatch.setenv("REROOT_BASE_URL", "http://127.0.0.1:2")
    assert {catalog.base_url(name) for name in catalog.providers} == {"http://127.0.0.1:2"}


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("provider: bls", "provider: bsl", "Did you mean 'bls'"),
        ("since: 1948", "sinse: 1948", "Did you mean 'since'"),
        ("1980Q1", "early", "Cannot read 'early' as a date"),
        ("https://api.bls.gov", "api.bls.gov", "providers.bls.url"),
    ],
)
def test_a_slip_is_named(tmp_path, old, new, message):
    write_variant(tmp_path, old, new)
    with pytest.raises(RerootError, match=rf"(?s)sources\.yaml.*{message}"):
        load_catalog(tmp_path)


def test_with_fred_leaves_the_original_alone(tmp_path):
    catalog = load_catalog(tmp_path)
    (source,) = catalog.with_fred("mine.gdp", "GDPC1").series["mine.gdp"].sources
    assert (source.provider, source.code) == ("fred", "GDPC1")
    assert "mine.gdp" not in catalog.series
