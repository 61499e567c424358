"""Where a run keeps its files, relative to the working folder. Rules pass wildcards as names."""

from pathlib import Path

REPORTS = Path("reports")
RESULTS = Path("results")
MANIFEST = REPORTS / "manifest.json"
# The outputs of the rule `report`, which writes tables and figures too.
MAIN_REPORTS = (
    *(REPORTS / name for name in ("scorecard.csv", "claims.csv", "index.html", "tables.xlsx")),
    *(REPORTS / "replication.tex", REPORTS / "README.md", MANIFEST),
)
UNFINISHED = REPORTS / ".unfinished"  # the next report, until all of it is written
SET_ASIDE = REPORTS / ".last"  # the main reports, while Snakemake runs
LATEX_LOG = REPORTS / "replication.log"  # there only if pdflatex failed
DOWNLOAD = RESULTS / "download.json"
REPORTED = RESULTS / "reported.json"  # a copy of the manifest, which a rerun deletes first
RECEIPTS = RESULTS / "receipts"
DRAWN = RESULTS / "figures"  # each figure as it was last drawn
CACHE = RESULTS / "cache"  # in place of the user's, if that cannot be written
LOCK = RESULTS / "lock"
LOG = RESULTS / "logs" / "snakemake.log"
SIMULATIONS = RESULTS / "simulations"
MARKER = Path(".snakemake") / "reroot_marker"  # an input of every job; see launch/marker.py


def receipt(step: str, name: str) -> Path:
    return RECEIPTS / step / f"{name}.json"


def draws(block: str) -> Path:
    return SIMULATIONS / f"{block}.npz"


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
