# Snakemake applies this profile by itself, because it lies beside the Snakefile.
# Its own lock outlives a killed run, so reroot.pipeline.lock takes its place.
nolock: true
rerun-incomplete: true
keep-going: true
scheduler: greedy
# Receipts decide what runs, and the rules hide file times, so this leaves Snakemake no say.
rerun-triggers: mtime
# A job that fails says why in its log.
show-failed-logs: true
