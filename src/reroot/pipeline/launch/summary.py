"""Write the summary that ends a run: the studies' tables, each chapter's score, and remarks."""

from collections import defaultdict
from pathlib import Path
from textwrap import fill, indent

from reroot.data.catalog import load_catalog
from reroot.data.store import shortcomings
from reroot.data.store.vintages import Store
from reroot.errors import RerootError, option
from reroot.exhibits import findings
from reroot.exhibits.findings import Findings
from reroot.exhibits.tables import Table
from reroot.exhibits.verdicts import counts_in_words
from reroot.pipeline import layout
from reroot.pipeline.launch.invocation import runnable
from reroot.pipeline.provenance import manifest, verification
from reroot.pipeline.provenance.manifest import Manifest, Outcome
from reroot.report.facts import QUICK, data_used
from reroot.report.naming import heading
from reroot.report.rendering import terminal
from reroot.report.scoring.scorecard import score_chapter
from reroot.report.scoring.tally import limits
from reroot.tables.text import WIDTH
from reroot.wording import and_more, counted

_MOST_LINES = 120  # of studies' results


def show(workdir: Path, *, strict: bool) -> None:
    """Print the summary of the last run. If `strict`, then refuse a run that lacks something."""
    path = workdir / layout.MANIFEST
    recorded = manifest.read(path)
    studies = [
        findings.load(workdir / layout.findings(recorded.vintage, key), Findings)
        for key, outcome in recorded.outcomes.items()
        if not outcome.claims  # a paper has claims, and too many tables to show
    ]
    has_paper = len(studies) < len(recorded.outcomes)
    data = data_used(recorded.vintage, [] if has_paper else studies)
    parts = [
        [data.line, *([QUICK] if recorded.quick else [])],
        *_results(studies),
        _outcomes(list(recorded.outcomes.values())),
        [runnable(remark) for remark in _remarks(recorded, workdir)],
        [f"Report: {path.with_name('index.html')}"],
    ]
    print("\n\n".join("\n".join(lines) for lines in parts if lines))
    if strict:
        _require_complete(recorded, workdir)


def _require_complete(recorded: Manifest, workdir: Path) -> None:
    """Refuse a run in which an exhibit lacks data, or rests on a degraded download."""
    if lacking := [outcome.name for outcome in recorded.outcomes.values() if outcome.not_run]:
        raise RerootError(
            option("strict") + f": some exhibits of {', '.join(lacking)} were not run.",
            "Supply what they lack.",
        )
    paths = (workdir / layout.findings(recorded.vintage, key) for key in recorded.outcomes)
    used = [key for path in paths for key in findings.load(path, Findings).sources]
    vintage = Store(workdir).open(recorded.vintage)
    if degraded := shortcomings.degraded(vintage, used, load_catalog(workdir)):
        raise RerootError(
            option("strict") + f": the download of {', '.join(degraded)} falls short of the "
            "paper's sample, or is another series than the source that failed would give.",
            "Run again when that source is back, or import the series.",
        )


def _results(studies: list[Findings]) -> list[list[str]]:
    """Lay out the studies' tables."""
    shown: list[list[str]] = []
    left_out = 0
    for study in studies:
        scores = score_chapter(study, study.printed)
        for table in study.exhibits:
            if not isinstance(table, Table) or not table.cells:
                continue
            own = [score for score in scores if score.exhibit == table.name]
            if sum(map(len, shown)) < _MOST_LINES or any(s.verdict == "differs" for s in own):
                title = fill(f"{study.name}, {heading(study, table)}", WIDTH)
                shown.append([title, *terminal.lines(table, own)])
            else:
                left_out += 1
    if left_out:
        shown.append([f"The report has {counted(left_out, 'table')} more."])
    return shown


def _outcomes(outcomes: list[Outcome]) -> list[str]:
    """Return each chapter's score, and under it the verdicts on a paper's claims."""
    margin, lines = max(len(outcome.name) for outcome in outcomes) + 2, []
    for outcome in outcomes:
        parts = [] if outcome.claims else [counted(outcome.tables, "table")]
        if outcome.numbers:
            parts.append(f"numbers reproduced: {outcome.headline}")
        lines.append(outcome.name.ljust(margin) + "; ".join(parts))
        if counts := outcome.standings or outcome.claims:  # an earlier release stored no reasons
            claims = f"of {sum(counts.values())} claims, {', '.join(counts_in_words(counts))}"
            lines.append(indent(fill(claims, 100 - margin), " " * margin))
    if any(outcome.claims for outcome in outcomes):
        lines.append(fill(limits(sum(outcome.repeated for outcome in outcomes)), 100))
    return lines


def _remarks(recorded: Manifest, workdir: Path) -> list[str]:
    concerned = defaultdict(list)
    for outcome in recorded.outcomes.values():
        for remark in (*outcome.not_run, *outcome.data_notes):
            concerned[remark].append(outcome.name)
    remarks = [f"{', '.join(names)}: {remark}" for remark, names in concerned.items()]
    remarks += recorded.notices
    if recorded.kept:
        vintages = ", ".join(sorted({origin.vintage for origin in recorded.kept.values()}))
        remarks.append(
            "The other chapters' tables and figures are as an earlier run left them, on vintage "
            f"{vintages}. A run without --only renews them."
        )
    if strays := verification.strays(recorded, workdir):
        remarks.append(
            f"This run did not write {', '.join(strays[:3])}{and_more(len(strays) - 3)}."
        )
    if (log := workdir / layout.LATEX_LOG).exists():
        remarks.append(
            f"pdflatex could not build the PDF; see {log}. Delete that file to try again."
        )
    return remarks
