"""The rules are the graph, in every state of a folder, and the receipts choose among its jobs."""

import re
from xml.etree import ElementTree

import pytest
from provider_server import ProviderServer
from runs import reroot, rewrite_in_place, small_project, snakemake, write_study

from reroot import files
from reroot.pipeline.launch import scheduler


def edges(folder):
    graph = snakemake("--rulegraph", folder=folder)
    names = dict(re.findall(r'(\d+)\[label = "(\w+)"', graph))
    return {f"{names[start]}->{names[end]}" for start, end in re.findall(r"(\d+) -> (\d+)", graph)}


def pictured_edges():
    """Graphviz gives each arrow of its picture a title, such as "panels->analyse"."""
    titles = ElementTree.parse(files.PROJECT / "docs/rulegraph.svg").findall(".//{*}title")
    return {title.text for title in titles if "->" in title.text}


def jobs(folder, *arguments):
    planned = snakemake("--dry-run", *arguments, folder=folder)
    return {rule: int(count) for rule, count in re.findall(r"^(\w+) +(\d+)$", planned, re.M)}


def test_the_picture_is_the_graph_of_a_new_folder_that_has_yet_to_download(tmp_path, monkeypatch):
    with ProviderServer({}) as server:
        server.receive_downloads(monkeypatch)
        assert edges(tmp_path) == pictured_edges()


@pytest.mark.slow
def test_a_finished_folder_has_the_same_graph_and_reruns_only_what_is_due(folder):
    small_project(folder, papers=["hansen"])
    assert edges(folder) == pictured_edges()
    reroot("run", "--", "--quiet", folder=folder)
    assert {path.stem for path in folder.glob("results/logs/*")} == {
        *("download", "panels", "simulate", "summarise", "analyse", "report", "snakemake")
    }
    assert edges(folder) == pictured_edges()
    assert jobs(folder) == {}
    assert jobs(folder, "--forcerun", "summarise").keys() >= {"summarise", "analyse", "report"}
    write_study(folder, trend="ct")
    assert jobs(folder) == {"panels": 1, "analyse": 1, "report": 1, "all": 1, "total": 4}
    rewrite_in_place(folder / "results/simulated/hansen.json", b"{")
    assert jobs(folder).items() >= {"summarise": 1, "panels": 1, "analyse": 2, "total": 6}.items()


@pytest.mark.parametrize(
    ("argument", "forces"),
    [
        *((flag, True) for flag in ("-F", "-nR", "--force", "--forceall", "--forcerun=report")),
        *((flag, False) for flag in ("-n", "--force-use-threads", "--profile", "-sFile")),
    ],
)
def test_the_flags_that_force_jobs_are_known(argument, forces):
    assert scheduler.forces(["snakemake", argument]) is forces
