"""Where a run keeps its files, relative to the working folder. Rules pass wildcards as names."""

from pathlib import Path

REPORTS = Path("reports")
RESULTS = Path("results")
MANIFEST = REPORTS / "manifest.json"
DOWNLOAD = RESULTS / "download.json"
REPORTED = RESULTS / "reported.txt"  # the last report's files; a rerun first deletes its manifest
LOCK = RESULTS / "lock"
LOG = RESULTS / "logs" / "snakemake.log"
SIMULATIONS = RESULTS / "simulations"


def simulated(chapter: str) -> Path:
    return RESULTS / "simulated" / f"{chapter}.json"


def vintage(name: str) -> Path:
    return RESULTS / "vintages" / name


def panels(vintage_name: str, chapter: str) -> Path:
    """Return the folder with series/, paper/, extended/ and panels.json."""
    return vintage(vintage_name) / chapter / "panels"


def findings(vintage_name: str, chapter: str) -> Path:
    return vintage(vintage_name) / chapter / "findings.json"


def cells(vintage_name: str, chapter: str) -> Path:
    return vintage(vintage_name) / chapter / "cells.csv"


def figures(vintage_name: str, chapter: str) -> Path:
    return vintage(vintage_name) / chapter / "figures"


def comparison(older: str, newer: str) -> Path:
    return RESULTS / "diffs" / f"{older}--{newer}.html"


def log(name: str) -> Path:
    return RESULTS / "logs" / f"{name}.log"
