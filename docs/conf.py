"""Settings of the manual's site, which `make docs` builds."""

import reroot

project = "reroot"
author = copyright = "The reroot developers"
release = reroot.__version__

extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
exclude_patterns = ["_build"]
myst_heading_anchors = 4  # a link to a heading that does not exist is then a warning
default_role = "literal"  # `lags` in a docstring is code, as it is in Markdown
autodoc_typehints = "none"  # the docstrings give the types in words
autodoc_member_order = "bysource"
napoleon_use_ivar = True
napoleon_use_rtype = False
highlight_language = "text"

html_theme = "furo"
html_title = f"reroot {release}"
html_show_sourcelink = False
