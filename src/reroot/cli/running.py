"""The commands that run the workflow, and that compare and check its results."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from reroot.cli import data, options
from reroot.cli.options import Folder, Text
from reroot.errors import RerootError
from reroot.pipeline.launch.invocation import program, runnable

Quick = Annotated[bool, Option("--quick", help="Use a twentieth of the replications.")]
Cores = Annotated[str, Option(metavar="N", help="Jobs to run at once.")]


def run(
    snakemake_arguments: Annotated[
        list[str] | None, Argument(metavar="[-- SNAKEMAKE_ARGS]")
    ] = None,
    folder: Folder = Path(),
    vintage: Annotated[Text, Option(metavar="NAME", help="By default the newest.")] = None,
    only: Annotated[list[str] | None, Option(metavar="PAPER_OR_STUDY", help="Repeatable.")] = None,
    quick: Quick = False,
    offline: Annotated[bool, Option("--offline", help="Download nothing.")] = False,
    strict: Annotated[bool, Option("--strict", help="Fail if an exhibit lacks data.")] = False,
    cores: Cores = "all",
    seed: Annotated[int | None, Option(metavar="N", min=0, help="By default the config's.")] = None,
) -> None:
    """Replicate the papers, run your studies, and write reports/.

    \b
    Examples:
      reroot run --quick --offline
      reroot run --only hansen --vintage early
      reroot run -- --dry-run
    """
    from reroot.pipeline import lock

    lock.require_unix()
    from reroot.pipeline.launch.launcher import launch

    if cores != "all" and not (cores.isdecimal() and int(cores) > 0):
        raise RerootError(
            f"--cores {cores} is not an option.", "Give a number from 1 up, or 'all'."
        )
    given = {"vintage": vintage, "only": ",".join(only) if only else None, "seed": seed}
    overrides = {key: value for key, value in given.items() if value is not None}
    flags = {"quick": quick, "offline": offline, "strict": strict}
    overrides |= {key: True for key, value in flags.items() if value}
    if status := launch(folder, overrides, cores, snakemake_arguments or []):
        raise Exit(status)


def update(folder: Folder = Path(), quick: Quick = False, cores: Cores = "all") -> None:
    """Fetch a new vintage, run on it, and compare it with the one before."""
    from reroot.pipeline import lock
    from reroot.pipeline.plan import Plan

    lock.require_unix()
    plan = Plan(options.existing(folder))
    previous = plan.vintage
    newest = data.download(plan, keep=previous)
    for vintage in (previous, newest):
        print(f"\nRunning on vintage {vintage}.")
        run(folder=folder, vintage=vintage, quick=quick, cores=cores)
    print()
    diff(previous, newest, folder)


def diff(
    older: Annotated[str, Argument(metavar="VINTAGE_A")],
    newer: Annotated[str, Argument(metavar="VINTAGE_B")],
    folder: Folder = Path(),
) -> None:
    """Show what changed between two vintages that have been run."""
    from reroot.pipeline import layout
    from reroot.pipeline.history import results_of
    from reroot.report.changes import diff as pages
    from reroot.report.changes.comparison import compare

    comparison = compare(*(results_of(options.existing(folder), name) for name in (older, newer)))
    page = folder / layout.comparison(comparison.older, comparison.newer)
    pages.write_page(comparison, page)
    print(f"{runnable(pages.text(comparison))}\n\nPage with plots: {page}")


def verify(
    archive: Annotated[Path | None, Argument(metavar="[PACKAGE.zip]")] = None,
    folder: Folder = Path(),
) -> None:
    """Check the report against its manifest, and the manifest against the report.

    Given a package, check that alone. Exits 1 if anything differs, and otherwise prints a digest
    to cite.
    """
    from reroot.pipeline import fingerprints
    from reroot.pipeline.provenance import verification

    if archive is None:
        checked = verification.check(folder, fingerprints.of_package())
    else:
        from reroot.pipeline.deposit import checking

        checked = checking.check(archive)
    print(checked)
    if checked.problems:
        raise Exit(1)


def init(folder: Annotated[Path, Argument(metavar="DIR")]) -> None:
    """Write a working example of a study."""
    from shlex import quote

    from reroot.studies.scaffold import write_example

    for path in write_example(folder):
        print(f"Wrote {path}")
    print(f"Next: {program()} run --dir {quote(str(folder))} --offline")
