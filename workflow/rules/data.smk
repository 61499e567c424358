checkpoint download:
    """Fetch the folder's first vintage.

    One job serves all series, since they share files and each provider's limits. The vintage is
    no output of the rule, so Snakemake never removes it.
    """
    output:
        str(layout.DOWNLOAD),
    log:
        str(layout.log("download")),
    priority: 100
    localrule: True
    shell:
        "{STEP} download > {log:q} 2>&1"


rule panels:
    """Cut, transform and aggregate the series that a chapter needs."""
    input:
        lambda wildcards: str(plan.store.open(wildcards.vintage).manifest_path),
    output:
        directory(str(layout.panels("{vintage}", "{chapter}"))),
    log:
        str(layout.log("panels/{vintage}/{chapter}")),
    localrule: True
    params:
        code=lambda wildcards: plan.code("panels", wildcards.chapter),
        data=lambda wildcards: plan.data(wildcards.vintage, wildcards.chapter),
        gaps=plan.settings.gaps,
    shell:
        "{STEP} panels {wildcards.vintage:q} {wildcards.chapter:q} > {log:q} 2>&1"


rule analyse:
    """Run a chapter's tests on its panels, and check its claims."""
    input:
        panels_of,
        lambda wildcards: simulated_of(wildcards.chapter),
    output:
        str(layout.findings("{vintage}", "{chapter}")),
        str(layout.cells("{vintage}", "{chapter}")),
    log:
        str(layout.log("analyse/{vintage}/{chapter}")),
    localrule: True
    params:
        code=lambda wildcards: plan.code("analysis", wildcards.chapter),
    shell:
        "{STEP} analyse {wildcards.vintage:q} {wildcards.chapter:q} > {log:q} 2>&1"
