# Settings of this folder. Keys that are left out take reroot's defaults.
format: 1

# The papers to replicate beside your studies: `all`, or a list such as [hansen, duarte].
papers: []

# What to do about a gap in a series: interpolate, truncate or refuse. It is always footnoted.
gaps: interpolate
