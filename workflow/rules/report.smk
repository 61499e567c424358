rule report:
    """Score the cells against the printed numbers, and write the reports."""
    input:
        after_download,
        when(
            report_is_due,
            layout.DOWNLOAD,
            of_each_chapter(layout.panels),
            of_each_chapter(layout.findings),
            of_each_chapter(layout.figures),
            printed_numbers,
        ),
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
        vintage=vintage,
    shell:
        "{STEP} report {params.vintage:q} > {log:q} 2>&1"
