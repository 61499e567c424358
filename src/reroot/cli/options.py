"""Options that several commands share."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

from reroot.errors import RerootError

if TYPE_CHECKING:
    from reroot.data.readers import ReadOptions

Folder = Annotated[Path, Option("--dir", metavar="DIR", help="The working folder.")]
Text = str | None
Column = Annotated[Text, Option(metavar="NAME", help="The column to read, if there are several.")]
DateColumn = Annotated[Text, Option(metavar="NAME", help="The column that holds the dates.")]
Sheet = Annotated[Text, Option(metavar="NAME", help="The sheet of a workbook.")]
DateOrder = Annotated[Text, Option(metavar="dmy|mdy", help="How to read 01/02/1980.")]
Decimal = Annotated[Text, Option(metavar=".|,", help="The decimal mark.")]
Encoding = Annotated[Text, Option(metavar="NAME", help="The text encoding, such as cp1252.")]


def read_options(**given: Any) -> "ReadOptions":
    from reroot import schema
    from reroot.data.readers import ReadOptions

    return schema.validate(given, ReadOptions, "the command line")


def existing(folder: Path) -> Path:
    if not folder.is_dir():
        raise RerootError(f"--dir: there is no folder {folder}. Check the path.")
    return folder
