"""From findings to what people read: scorecard, LaTeX, Excel, HTML, figures and provenance."""
