"""`reroot package`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from reroot.cli import options
from reroot.cli.options import Folder


def package(
    out: Annotated[Path, Argument(metavar="OUT.zip")],
    folder: Folder = Path(),
    include_restricted: Annotated[
        bool, Option("--include-restricted", help="Also pack series that may not be passed on.")
    ] = False,
    whole_files: Annotated[
        bool, Option("--whole-files", help="Pack your files whole, and not only what was read.")
    ] = False,
) -> None:
    """Pack the last run's code, data and reports for a journal or an archive."""
    from reroot.pipeline.deposit import packaging

    contents, digest = packaging.package(
        options.existing(folder),
        out,
        include_restricted=include_restricted,
        whole_files=whole_files,
    )
    for name in contents.left_out:
        print(f"Packed only the series that were read from {name}, which may hold more.")
    if contents.left_out:
        print("To publish such files as they are, give --whole-files.")
    for series_id, series in contents.withheld.items():
        print(f"Left out {series_id}, as {series.reason}.")
    if contents.withheld:
        print("The README gives their hashes, and says how to get them.")
    print(f"Wrote {out} ({out.stat().st_size / 10**6:.1f} MB).")
    print("Its README has boxes by which you confirm that you may publish the data. Tick them.")
    print(f"Digest to cite: sha256:{digest}")
