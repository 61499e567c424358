# Settings of a run. A working folder without this file uses these values.
format: 1

# Every simulated number depends on this seed alone.
seed: 1

# A stored vintage, `bundled`, or `latest` for the newest. With `latest` and none stored, a run
# downloads its first one, and the next run what that still lacks, unless it is offline.
vintage: latest

# The papers to replicate: `all`, or a list such as [hansen, duarte]. Studies in config/studies/
# always run.
papers: all

# What to do about a gap inside a sample, such as US unemployment's in 2025-10. It is footnoted.
#   interpolate  fill it linearly
#   truncate     end the sample before it
#   refuse       do not run the exhibits that need the series
gaps: interpolate

replications:
  # Multiplies the papers' own counts.
  scale: 1
  # Sets single experiments, as in {hansen.null: 200000}. reports/manifest.json lists the names.
  counts: {}
