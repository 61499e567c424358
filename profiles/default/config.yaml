# Snakemake applies this profile by itself, because it lies beside the Snakefile.
# Its own lock outlives a killed run, so reroot.pipeline.lock takes its place.
nolock: true
rerun-incomplete: true
keep-going: true
scheduler: greedy
