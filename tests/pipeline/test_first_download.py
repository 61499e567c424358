"""A whole first download on a bad network, through the real workflow and with its real pauses."""

import shutil

import pytest
from provider_server import ProviderServer, inject_faults, made_up_series, real_series
from runs import contents, reroot


@pytest.mark.slow
@pytest.mark.xdist_group("replication")
def test_a_download_with_each_fault_gives_the_results_of_the_import(
    replication, real_data, tmp_path, monkeypatch
):
    folder = shutil.copytree(replication.folder, tmp_path / "copy")
    for made in ("data/vintages", "results/vintages", "reports"):
        shutil.rmtree(folder / made)
    with ProviderServer(made_up_series() | real_series(real_data / "early")) as server:
        server.receive_downloads(monkeypatch)
        inject_faults(server)
        server.delays = [5.5]
        assert "Downloaded vintage" in reroot("run", "--strict", folder=folder).stdout
        assert len(server.asked("istat")) == 2

    def cells(root):
        newest = max(root.glob("results/vintages/*"))
        return {path.parent.name: path.read_bytes() for path in newest.glob("*/cells.csv")}

    assert len(cells(folder)) == 5
    assert cells(folder) == cells(replication.folder)
    assert contents(folder, "reports/*.csv") == contents(replication.folder, "reports/*.csv")
