"""Names that reports give to files."""

from reroot import files


def test_bundled_data_have_one_name_in_a_checkout_and_elsewhere(tmp_path, monkeypatch):
    """Tables cite it, so a package made in the checkout rebuilds to the same bytes."""
    nile = files.PROJECT / "data/bundled/nile_flow.csv"
    for folder in (files.PROJECT, tmp_path):
        monkeypatch.chdir(folder)
        assert files.portable(nile) == "reroot:data/bundled/nile_flow.csv"
        assert files.portable(folder / "data/vintages/v/y.csv") == "data/vintages/v/y.csv"
