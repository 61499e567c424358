# Run this folder with: reroot run --dir examples/simulations
papers: []
