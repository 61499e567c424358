"""Keep the last report whole when a run fails.

Snakemake deletes a rule's outputs before the job starts, so a run first makes a hard link to each
of them. A link takes no space, and so works on a full disk, where Snakemake's backup would not.
"""

import os
import shutil
from pathlib import Path

from reroot import files
from reroot.pipeline import layout


def set_aside(workdir: Path) -> None:
    for name in layout.MAIN_REPORTS:
        if (workdir / name).is_file():
            with files.replacing(workdir / layout.SET_ASIDE / name.name) as scratch:
                _link_or_copy(workdir / name, scratch)


def put_back(workdir: Path) -> None:
    """Restore the files that Snakemake deleted and no job has written again."""
    for name in layout.MAIN_REPORTS:
        saved = workdir / layout.SET_ASIDE / name.name
        if saved.is_file() and not (workdir / name).exists():
            saved.replace(workdir / name)
    discard(workdir)


def discard(workdir: Path) -> None:
    shutil.rmtree(workdir / layout.SET_ASIDE, ignore_errors=True)


def _link_or_copy(source: Path, target: Path) -> None:
    try:
        os.link(source, target)
    except OSError:  # some file systems have no links
        shutil.copyfile(source, target)
