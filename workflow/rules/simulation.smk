from reroot.simulation import null_tables


rule simulate:
    """Draw a long block, or several short ones. The output is the last of them."""
    input:
        when(due("simulate"), specification_of_draws),
    output:
        str(layout.draws("{block}")),
    log:
        str(layout.log("simulate/{block}")),
    # Long jobs go first, so that no core waits for one at the end.
    priority: lambda wildcards: round(batch_seconds(wildcards))
    threads: 1
    resources:
        mem_mb=1000,
        runtime=lambda wildcards: 5 + round(batch_seconds(wildcards) / 10),
    shell:
        "{STEP} simulate {wildcards.block:q} > {log:q} 2>&1"


rule summarise:
    """Turn a chapter's draws into tables and figures, with standard errors."""
    input:
        when(due("summarise"), draws, specification),
    output:
        str(layout.simulated("{chapter}")),
    log:
        str(layout.log("summarise/{chapter}")),
    threads: 1
    resources:
        mem_mb=summary_memory,
        runtime=30,
    shell:
        "{STEP} summarise {wildcards.chapter:q} > {log:q} 2>&1"


rule null_table:
    """Remake one of the tables behind the p-values, in the package itself."""
    output:
        touch(f"{layout.RESULTS}/null_tables/{{family}}.done"),
    log:
        str(layout.log("null_table/{family}")),
    threads: 1
    resources:
        mem_mb=1500,
        runtime=30,
    shell:
        "{STEP} null_table {wildcards.family:q} > {log:q} 2>&1"


rule null_tables:
    """Not part of a replication, because the package ships these tables."""
    input:
        expand(rules.null_table.output, family=null_tables.NAMES),
