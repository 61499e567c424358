"""Users' own studies: a YAML file becomes a chapter that the workflow runs like a paper."""
