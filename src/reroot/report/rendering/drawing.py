"""Write figures to files. matplotlib is slow to import, so it is loaded for the first figure."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from reroot import files
from reroot.exhibits.figures import Figure
from reroot.report.scoring.scorecard import Score

_KINDS = ("pdf", "svg")


def save(figure: Figure, stem: Path, *, quick: bool = False) -> None:
    """Write the figure as PDF and SVG, and its numbers as CSV."""
    from reroot.report.rendering import canvas

    stamp = "Quick run: few replications" if quick and not figure.panels else ""
    images = canvas.images(lambda: canvas.of_figure(figure, stamp), _KINDS)
    _write(stem, {**images, "csv": figure.points().to_csv(index=False).encode()})


def image(figure: Figure, kind: str) -> bytes:
    from reroot.report.rendering import canvas

    return canvas.images(lambda: canvas.of_figure(figure), [kind])[kind]


def save_agreement(panels: Mapping[str, Sequence[Score]], stem: Path) -> list[Path]:
    """Write the picture of computed against printed numbers, which are those of the scorecard."""
    from reroot.report.rendering import agreement, canvas

    return _write(stem, canvas.images(lambda: agreement.draw(panels), _KINDS))


def _write(stem: Path, contents: Mapping[str, bytes]) -> list[Path]:
    paths = [stem.with_name(f"{stem.name}.{kind}") for kind in contents]
    for path, content in zip(paths, contents.values(), strict=True):
        with files.replacing(path) as scratch:
            scratch.write_bytes(content)
    return paths
