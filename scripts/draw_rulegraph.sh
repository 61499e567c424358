#!/usr/bin/env bash
# Draw docs/rulegraph.svg from Snakemake's own graph of the rules. It needs Graphviz.
set -euo pipefail
checkout=$(realpath "$(dirname "$0")/..")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

"$checkout/.venv/bin/snakemake" --snakefile "$checkout/Snakefile" --directory "$scratch" --rulegraph |
  gvpr 'BEG_G { graph_t named = graph("rules", "D"); }
        E { edge_sg(named, node(named, $.tail.label), node(named, $.head.label), ""); }
        END_G { write(named); }' |
  dot -Tsvg -Grankdir=LR -Nshape=box -Nstyle=rounded -Nfontname=Helvetica -Ncolor='#12436d' \
    -Ecolor=grey45 -o "$checkout/docs/rulegraph.svg"
