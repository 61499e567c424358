checkpoint download:
    """Fetch the folder's first vintage, or what that lacks. Offline, fetch nothing.

    One job serves all series, since they share files and each provider's limits. The vintage is
    no output of the rule, so Snakemake never removes it.
    """
    input:
        when(download_is_due),
    output:
        str(layout.DOWNLOAD),
    log:
        str(layout.log("download")),
    priority: 100
    localrule: True
    threads: 0  # it mostly waits
    shell:
        "{STEP} download > {log:q} 2>&1"


rule panels:
    """Cut, transform and aggregate the series that a chapter needs."""
    input:
        when(due("panels"), layout.DOWNLOAD, data_files, specification),
    output:
        directory(str(layout.panels("{vintage}", "{chapter}"))),
    log:
        str(layout.log("panels/{vintage}/{chapter}")),
    localrule: True
    shell:
        "{STEP} panels {wildcards.vintage:q} {wildcards.chapter:q} > {log:q} 2>&1"


rule analyse:
    """Run a chapter's tests on its panels, check its claims, and draw its figures."""
    input:
        when(
            due("analyse"),
            layout.panels("{vintage}", "{chapter}"),
            summary_if_any,
            specification,
        ),
    output:
        str(layout.findings("{vintage}", "{chapter}")),
        str(layout.cells("{vintage}", "{chapter}")),
        directory(str(layout.figures("{vintage}", "{chapter}"))),
    log:
        str(layout.log("analyse/{vintage}/{chapter}")),
    localrule: True
    shell:
        "{STEP} analyse {wildcards.vintage:q} {wildcards.chapter:q} > {log:q} 2>&1"
