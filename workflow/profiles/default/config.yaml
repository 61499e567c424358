# Snakemake's own lock outlives a killed run, so reroot.pipeline.lock takes its place.
nolock: true
rerun-incomplete: true
keep-going: true
scheduler: greedy
