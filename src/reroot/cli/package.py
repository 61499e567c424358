"""`reroot package`, and the check of a package."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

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

    made = packaging.package(
        options.existing(folder),
        out,
        include_restricted=include_restricted,
        whole_files=whole_files,
    )
    for name in made.contents.left_out:
        print(f"Packed only the series that were read from {name}, which may hold more.")
    if made.contents.left_out:
        print("To publish such files as they are, give --whole-files.")
    for series_id, series in made.contents.withheld.items():
        print(f"Left out {series_id}, as {series.reason}.")
    if made.contents.withheld:
        print("The README gives their hashes, and says how to get them.")
    print(f"Wrote {out} ({out.stat().st_size / 10**6:.1f} MB).")
    print("Its README has boxes by which you confirm that you may publish the data. Tick them.")
    print(f"Digest to cite: sha256:{made.digest}")


def verify_package(path: Path) -> None:
    from reroot.pipeline.deposit import checking

    checked = checking.check(path)
    if checked.problems:
        print("\n".join(checked.problems))
        raise Exit(1)
    print(f"All {checked.files} files agree with the checksums, the RO-Crate and the manifest.")
    if checked.withheld:
        print(f"Left out on purpose: {', '.join(checked.withheld)}.")
    print(f"Digest to cite: sha256:{checked.digest}")
