"""Options that several commands share."""

from pathlib import Path
from typing import Annotated

from typer import Option

from reroot.errors import RerootError

Folder = Annotated[Path, Option("--dir", metavar="DIR", help="The working folder.")]
Text = str | None


def existing(folder: Path) -> Path:
    if not folder.is_dir():
        raise RerootError(f"--dir: there is no folder {folder}.", "Check the path.")
    return folder
