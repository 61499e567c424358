import shutil

from reroot.pipeline import fingerprints
from reroot.report.scoring.scorecard import PUBLISHED


rule draw:
    """Draw a chapter's figures."""
    input:
        str(layout.findings("{vintage}", "{chapter}")),
    output:
        directory(str(layout.figures("{vintage}", "{chapter}"))),
    log:
        str(layout.log("draw/{vintage}/{chapter}")),
    localrule: True
    params:
        code=plan.code("reporting"),
    shell:
        "{STEP} draw {wildcards.vintage:q} {wildcards.chapter:q} > {log:q} 2>&1"


rule report:
    """Score the cells against the printed numbers, and write the reports."""
    input:
        for_each_chapter(layout.findings),
        for_each_chapter(layout.figures),
    output:
        report(f"{layout.REPORTS}/scorecard.csv", category="Scores"),
        report(f"{layout.REPORTS}/claims.csv", category="Scores"),
        report(f"{layout.REPORTS}/index.html", category="Reports"),
        report(f"{layout.REPORTS}/tables.xlsx", category="Reports"),
        f"{layout.REPORTS}/replication.tex",
        f"{layout.REPORTS}/README.md",
        str(layout.MANIFEST),
    log:
        str(layout.log("report")),
    localrule: True
    params:
        vintage=chosen_vintage,
        code=plan.code("reporting"),
        inputs=fingerprints.of_files(PUBLISHED, *plan.config_files()),
        settings=json.dumps(plan.recorded_settings),
        latex=shutil.which("pdflatex") is not None,
    shell:
        "{STEP} report {params.vintage:q} > {log:q} 2>&1"
