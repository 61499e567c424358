from snakemake.utils import min_version

min_version("9.27")


include: "workflow/rules/common.smk"
include: "workflow/rules/simulation.smk"
include: "workflow/rules/data.smk"
include: "workflow/rules/report.smk"


rule all:
    default_target: True
    input:
        str(layout.MANIFEST),
        # Named here so that the simulations need not wait for a download.
        [str(layout.simulated(key)) for key, c in plan.chapters.items() if c.simulated],
