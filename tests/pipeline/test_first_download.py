"""A whole first download on a bad network, through the real workflow and with its real pauses."""

import shutil

import pytest
from provider_server import ProviderServer, inject_faults, made_up_series, real_series
from runs import reroot


@pytest.mark.slow
@pytest.mark.xdist_group("replication")
def test_a_download_with_each_fault_gives_the_results_of_the_import(
    replication, real_data, tmp_path, monkeypatch
):
    folder = shutil.copytree(replication.folder, tmp_path / "copy")
    for made in ("data/vintages", "results/vintages", "reports"):
        shutil.rmtree(folder / made)
    series = made_up_series() | real_series(real_data / "early")
    rate = series.pop("italy_unemployment")
    with ProviderServer(series) as server:
        server.receive_downloads(monkeypatch)
        inject_faults(server)
        server.delays = [5.5]
        server.fail("istat", (404, {}, b""))
        assert "Still missing: italy_unemployment" in reroot("run", folder=folder).stdout

        server.series["italy_unemployment"] = rate
        server.fail("istat", "server error", times=1)
        server.requests.clear()
        assert "Downloaded vintage" in reroot("run", "--strict", folder=folder).stdout
        assert [request.provider for request in server.requests] == ["istat", "istat"]

    def cells(root):
        newest = max(root.glob("results/vintages/*"))
        return {path.parent.name: path.read_bytes() for path in newest.glob("*/cells.csv")}

    assert len(cells(folder)) == 5
    assert cells(folder) == cells(replication.folder)
