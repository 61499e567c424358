"""`reroot data`: fetch, import and list vintages."""

from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option, Typer

from reroot.cli import options
from reroot.cli.options import Folder, Text
from reroot.errors import RerootError

if TYPE_CHECKING:
    from reroot.data.providers.fetching import Attempt
    from reroot.data.store.vintages import Vintage

app = Typer(help="Fetch, import and list data vintages.", no_args_is_help=True)


@app.command()
def fetch(
    vintage: Annotated[Text, Option(metavar="NAME", help="By default today's date.")] = None,
    as_of: Annotated[
        datetime | None,
        Option(metavar="DATE", formats=["%Y-%m-%d"], help="Take that day's figures from ALFRED."),
    ] = None,
    folder: Folder = Path(),
) -> str:
    """Download every series into a new vintage, with a line for each source that is tried."""
    from reroot.data.providers import fetching
    from reroot.pipeline.plan import Plan

    folder.mkdir(parents=True, exist_ok=True)
    plan = Plan(folder)
    day = as_of.date() if as_of else None
    report = fetching.fetch(plan.store, plan.wanted, vintage, day, plan.study_files, _print_attempt)
    if report.vintage is None:
        raise RerootError(
            "Nothing could be downloaded, so no vintage was made. Check the network, or supply "
            "files with 'reroot data import PATH --vintage NAME'."
        )
    print(f"\nStored vintage {report.vintage.name}, with {len(report.vintage.records)} series.")
    if report.missing:
        print(
            f"It lacks {', '.join(report.missing)}. To add files of your own, use "
            f"'reroot data import PATH --vintage NAME --base {report.vintage.name}'."
        )
    return report.vintage.name


@app.command("import")
def import_(
    path: Annotated[
        Path, Argument(metavar="PATH", help="A file, or a folder of files named after series ids.")
    ],
    vintage: Annotated[str, Option(metavar="NAME", help="The new vintage's name.")],
    series: Annotated[Text, Option(metavar="ID", help="The series in a single file.")] = None,
    base: Annotated[Text, Option(metavar="NAME", help="Carry over its other series.")] = None,
    column: options.Column = None,
    date_column: options.DateColumn = None,
    sheet: options.Sheet = None,
    date_order: options.DateOrder = None,
    decimal: options.Decimal = None,
    encoding: options.Encoding = None,
    folder: Folder = Path(),
) -> None:
    """Store files as a new vintage."""
    from reroot.data.store.importing import import_files
    from reroot.pipeline.plan import Plan

    folder.mkdir(parents=True, exist_ok=True)
    plan = Plan(folder)
    own = plan.study_files
    given = options.read_options(
        column=column,
        date_column=date_column,
        sheet=sheet,
        date_order=date_order,
        decimal=decimal,
        encoding=encoding,
    )
    _print_vintage(import_files(plan.store, plan.catalog, path, vintage, series, given, base, own))


@app.command("list")
def list_(folder: Folder = Path()) -> None:
    """List the vintages, oldest first, and their series."""
    from reroot.data.store.vintages import BUNDLED, Store

    store = Store(options.existing(folder))
    for name in (BUNDLED, *store.names()):
        try:
            _print_vintage(store.open(name))
        except RerootError as error:
            print(f"{name}: {error}")


def _print_attempt(attempt: "Attempt") -> None:
    outcome = "ok    " if attempt.ok else "FAILED"
    print(f"{outcome} {attempt.series:<20} {attempt.source}: {attempt.message}", flush=True)


def _print_vintage(vintage: "Vintage") -> None:
    print(f"{vintage.name} ({vintage.created:%Y-%m-%d}, {len(vintage.records)} series)")
    for series_id, record in vintage.records.items():
        span, label = f"{record.first} to {record.last}", " (substitute)" * bool(record.substitute)
        print(f"  {series_id:<20} {span:<25} {record.source}{label}")
