rule draw:
    """Draw a chapter's figures."""
    input:
        before("draw"),
    output:
        directory(str(layout.figures("{vintage}", "{chapter}"))),
    log:
        str(layout.log("draw/{vintage}/{chapter}")),
    localrule: True
    shell:
        "{STEP} draw {wildcards.vintage:q} {wildcards.chapter:q} > {log:q} 2>&1"


rule report:
    """Score the cells against the printed numbers, and write the reports."""
    input:
        before_report,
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
    shell:
        "{STEP} report {params.vintage:q} > {log:q} 2>&1"
