"""One package for each paper. A package that defines PAPER is found without further ado."""

import importlib
import pkgutil

from reroot.exhibits.chapters import Chapter


def papers() -> dict[str, Chapter]:
    """Return the papers by id, oldest first."""
    names = [module.name for module in pkgutil.iter_modules(__path__) if module.ispkg]
    found = [importlib.import_module(f"{__name__}.{name}").PAPER for name in names]
    return {paper.id: paper for paper in sorted(found, key=lambda paper: (paper.year, paper.id))}
