"""The README of a report or a package, after the template of the Social Science Data Editors."""

import shlex
from bisect import bisect_right
from dataclasses import dataclass
from pathlib import Path

from reroot import files
from reroot.data.catalog import load_catalog
from reroot.data.readers import file_content
from reroot.data.store import rights
from reroot.data.store.records import UNSTATED_CITATION, Record
from reroot.exhibits.figures import Figure
from reroot.exhibits.findings import Findings, Source
from reroot.exhibits.tables import Table
from reroot.pipeline.provenance.contents import SOURCE, Contents, Withheld
from reroot.pipeline.provenance.manifest import Manifest
from reroot.report import naming
from reroot.report.facts import QUICK, RunFacts, not_run
from reroot.report.rendering.templating import render
from reroot.wording import capitalised

# The template's classes of run time, by the minutes at which each starts.
_DURATIONS = {
    0: "under 10 minutes",
    10: "10 to 60 minutes",
    60: "1 to 2 hours",
    120: "2 to 8 hours",
    480: "8 to 24 hours",
    1440: "more than a day",
}


@dataclass(frozen=True)
class Dataset:
    name: str
    record: Record
    files: dict[str, str]  # SHA-256 by path
    ban: str  # why it may not be passed on
    withheld: Withheld | None
    unit: str

    @property
    def reference(self) -> str:
        """Cite the series, unless all that is known of it is its file's name."""
        citation = self.record.citation.rstrip(".")
        return "" if citation.startswith(UNSTATED_CITATION) else capitalised(citation)


@dataclass(frozen=True)
class Output:
    heading: str
    file: str
    program: str
    series: str
    needs_withheld: bool


def write(facts: RunFacts, path: Path) -> Path:
    files.write_text(path, text(facts))
    return path


def text(facts: RunFacts, package: Contents | None = None, run: Manifest | None = None) -> str:
    """Return the README of a report or, given `package` and its `run`, of a package."""
    seconds = max(facts.scratch_seconds, facts.simulation_seconds)
    durations = list(_DURATIONS.values())
    return render(
        "README.md",
        facts=facts,
        package=package,
        run=run,
        series=load_catalog(Path()).series,
        command=command(facts),
        absent=package.absent if package else set(),
        scripts=[name for name in package.inputs if name.endswith(".py")] if package else [],
        warning=QUICK if facts.quick else "",
        gaps=[f"{chapter.name}: {gap}" for chapter in facts.chapters for gap in not_run(chapter)],
        datasets=datasets(facts, package),
        outputs=[_output(facts, c, e) for c in facts.chapters for e in naming.distinct(c)],
        from_scratch=_in_words(seconds),
        durations=durations,
        duration=durations[bisect_right(list(_DURATIONS), seconds / 60) - 1],
    )


def command(facts: RunFacts) -> str:
    return shlex.join(["reroot", "run", *arguments(facts.vintage, facts.settings)])


def arguments(vintage: str, settings: dict) -> list[str]:
    """Return the arguments of `reroot run` that repeat a run."""
    words = ["--vintage", vintage, "--seed", str(settings["seed"])]
    if settings["quick"]:
        words.append("--quick")
    if settings["only"]:
        words += ["--only", settings["only"]]
    return words


def datasets(facts: RunFacts, package: Contents | None) -> list[Dataset]:
    """List the series that the run used. In a package, the bundled ones lie in its source."""
    withheld, bundled = (package.withheld, f"{SOURCE}/") if package else ({}, "reroot:")
    extracts = package.extracts if package else {}
    known = load_catalog(Path()).series
    found = []
    for key, source in facts.sources.items():
        hashes = {name.replace("reroot:", bundled): sha for name, sha in source.hashes.items()}
        if key in extracts and extracts[key].copy_path:
            hashes[extracts[key].copy_path] = extracts[key].sha256
        found.append(
            Dataset(
                name=naming.series_name(key, source),
                record=source.record,
                files=hashes,
                ban=withheld[key].reason if key in withheld else _ban(source),
                withheld=withheld.get(key),
                unit=source.record.unit or (known[key].unit if key in known else ""),
            )
        )
    return found


def _in_words(seconds: float) -> str:
    if seconds >= 120:
        return f"{seconds / 60:.1f} minutes"
    return f"{seconds:.0f} seconds" if seconds >= 5 else "a few seconds"


def _ban(source: Source) -> str:
    paths = (files.locate(name, Path()) for name in source.hashes)
    return rights.ban(source.record, (file_content(path) for path in paths if path.is_file()))


def _output(facts: RunFacts, chapter: Findings, exhibit: Table | Figure) -> Output:
    stem = naming.file_stem(chapter, exhibit)
    withheld = facts.withholds(exhibit)
    if isinstance(exhibit, Table):
        file = f"tables/{stem}.tex"
    elif withheld:
        file = "withheld"
    else:
        file = f"figures/{stem}.pdf" if exhibit.plots else "not run"
    heading = f"{chapter.name}, {naming.heading(chapter, exhibit)}"
    program = facts.trail(chapter, exhibit)["module"].removeprefix("reroot.").replace(".", "/")
    names = (naming.series_name(key, chapter.sources[key]) for key in exhibit.series)
    return Output(heading, file, f"{program}.py", "; ".join(names), withheld)
