"""One package for each paper. A package that defines PAPER is found without further ado."""

import importlib
import pkgutil

from reroot.errors import RerootError
from reroot.exhibits.chapters import Chapter


def papers() -> dict[str, Chapter]:
    """Return the papers by id, oldest first."""
    names = [module.name for module in pkgutil.iter_modules(__path__) if module.ispkg]
    found = [importlib.import_module(f"{__name__}.{name}").PAPER for name in names]
    for name, paper in zip(names, found, strict=True):
        if paper.id != name:  # the receipts find a paper's code by its id
            raise RerootError(
                f"The paper in the folder papers/{name} has the id '{paper.id}'.",
                "Give the folder and the id the same name.",
            )
    return {paper.id: paper for paper in sorted(found, key=lambda paper: (paper.year, paper.id))}
