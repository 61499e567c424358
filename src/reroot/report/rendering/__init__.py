"""Write the report as LaTeX, Excel and HTML, and draw its figures."""
