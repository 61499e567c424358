"""The report as one page that needs no other file."""

import base64
from pathlib import Path

from reroot import files
from reroot.report.rendering.dossier import Dossier
from reroot.report.rendering.grid import lay_out, number
from reroot.report.rendering.templating import render


def write(dossier: Dossier, folder: Path) -> Path:
    def image(stem: str) -> str:
        return embedded((folder / "figures" / f"{stem}.svg").read_bytes())

    page = render("index.html", dossier=dossier, lay_out=lay_out, number=number, image=image)
    files.write_text(folder / "index.html", page)
    return folder / "index.html"


def embedded(svg: bytes) -> str:
    return "data:image/svg+xml;base64," + base64.b64encode(svg).decode()
