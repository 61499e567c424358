"""What papers and studies produce, and reports consume: tables of cells, figures and claims."""
