checkpoint download:
    """Fetch the folder's first vintage, or what that lacks.

    One job serves all series, since they share files and each provider's limits. The vintage is
    no output of the rule, so Snakemake never removes it.
    """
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
        before("panels"),
    output:
        directory(str(layout.panels("{vintage}", "{chapter}"))),
    log:
        str(layout.log("panels/{vintage}/{chapter}")),
    localrule: True
    shell:
        "{STEP} panels {wildcards.vintage:q} {wildcards.chapter:q} > {log:q} 2>&1"


rule analyse:
    """Run a chapter's tests on its panels, and check its claims."""
    input:
        before("analyse"),
    output:
        str(layout.findings("{vintage}", "{chapter}")),
        str(layout.cells("{vintage}", "{chapter}")),
    log:
        str(layout.log("analyse/{vintage}/{chapter}")),
    localrule: True
    shell:
        "{STEP} analyse {wildcards.vintage:q} {wildcards.chapter:q} > {log:q} 2>&1"


rule chapters:
    """Do the work of panels, analyse and draw in one process, for a paper or several studies.

    A report goes this way. Those three rules serve when one of their files is asked for.
    """
    input:
        before_group,
    output:
        touch(str(layout.group_done("{vintage}", "{group}"))),
    log:
        str(layout.log("chapters/{vintage}/{group}")),
    localrule: True
    params:
        again=again("panels", "analyse", "draw"),
    shell:
        "{STEP} chapters {wildcards.vintage:q} {wildcards.group} {params.again} > {log:q} 2>&1"
