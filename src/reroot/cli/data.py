"""`reroot data`: fetch, import and list vintages, and check their sources."""

from datetime import date, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Exit, Option, Typer

from reroot.cli import flags, options
from reroot.cli.options import Folder, Text
from reroot.data.readers import ReadOptions
from reroot.errors import RerootError

if TYPE_CHECKING:
    from reroot.data.providers.fetching import Attempt
    from reroot.data.store.vintages import Vintage

app = Typer(
    help="Fetch, import and list data vintages, and check their sources.", no_args_is_help=True
)


@app.command()
def fetch(
    vintage: Annotated[Text, Option(metavar="NAME", help="By default today's date.")] = None,
    as_of: Annotated[
        datetime | None,
        Option(metavar="DATE", formats=["%Y-%m-%d"], help="Take that day's figures from ALFRED."),
    ] = None,
    folder: Folder = Path(),
) -> None:
    """Download every series into a new vintage, with a line for each source that is tried."""
    download(folder, vintage, as_of.date() if as_of else None)


def download(
    folder: Path, vintage: str | None = None, as_of: date | None = None, keep: str | None = None
) -> str:
    """Fetch a vintage and return its name. Series that fail are kept from the vintage `keep`."""
    from reroot.data.providers import fetching
    from reroot.pipeline.launch.invocation import runnable
    from reroot.pipeline.plan import Plan

    folder.mkdir(parents=True, exist_ok=True)
    plan = Plan(folder)
    previous = plan.store.open(keep) if keep else None
    report = fetching.fetch(
        plan.store, plan.wanted, vintage, as_of, plan.study_files, _print_attempt, previous=previous
    )
    if report.vintage is None:
        why = f"No provider answers: {report.cut_off}" if report.cut_off else "Mend what failed."
        raise RerootError(
            f"Nothing could be downloaded, so no vintage was made. {why}",
            "Or supply files with 'reroot data import PATH --vintage NAME'.",
        )
    name, records = report.vintage.name, report.vintage.records
    print(f"\nStored vintage {name}, with {len(records)} series.")
    for series_id in report.kept:
        print(records[series_id].notice)
    if report.missing:
        advice = f"'reroot data import PATH --vintage NAME --base {name}'"
        print(runnable(f"It lacks {', '.join(report.missing)}. To add files, use {advice}."))
    return name


@app.command()
def check(folder: Folder = Path()) -> None:
    """Send each source one small request, and store nothing. Exits 1 if any fails."""
    from reroot.data.providers import probing
    from reroot.pipeline.plan import Plan

    attempts = probing.probe(Plan(options.existing(folder)).wanted)
    for attempt in attempts:
        _print_attempt(attempt)
    print(f"\n{sum(attempt.ok for attempt in attempts)} of {len(attempts)} sources answer.")
    served = {attempt.series for attempt in attempts if attempt.ok}
    if unserved := dict.fromkeys(a.series for a in attempts if a.series not in served):
        print(f"None answers for {', '.join(unserved)}.")
    if not all(attempt.ok for attempt in attempts):
        raise Exit(1)


@app.command("import")
@flags.grouped(layout=flags.of_reader())
def import_(
    path: Annotated[
        Path, Argument(metavar="PATH", help="A file, or a folder of files named after series ids.")
    ],
    vintage: Annotated[str, Option(metavar="NAME", help="The new vintage's name.")],
    series: Annotated[Text, Option(metavar="ID", help="The series in a single file.")] = None,
    base: Annotated[Text, Option(metavar="NAME", help="Carry over its other series.")] = None,
    source: Annotated[Text, Option(metavar="TEXT", help="What the series is, and whose.")] = None,
    citation: Annotated[Text, Option(metavar="TEXT", help="How to cite it.")] = None,
    rights: Annotated[Text, Option(metavar="TEXT", help="Its terms of use.")] = None,
    url: Annotated[Text, Option("--url", metavar="URL", help="Where it can be had.")] = None,
    substitute: Annotated[
        Text, Option(metavar="TEXT", help="How it differs from the paper's series.")
    ] = None,
    restricted: Annotated[
        bool | None, Option(help="Whether packages must leave it out. By default its terms decide.")
    ] = None,
    *,
    layout: ReadOptions,
    folder: Folder = Path(),
) -> None:
    """Store files as a new vintage. A folder's provenance.yaml may give each series' source."""
    from reroot import schema
    from reroot.data.store.importing import import_files
    from reroot.data.store.statements import Statement
    from reroot.pipeline.plan import Plan

    folder.mkdir(parents=True, exist_ok=True)
    plan = Plan(folder)
    own = plan.study_files
    stated = {
        "source": source,
        "citation": citation,
        "rights": rights,
        "url": url,
        "substitute": substitute,
        "restricted": restricted,
    }
    statement = schema.validate(stated, Statement, "the command line")
    _print_vintage(
        import_files(plan.store, plan.catalog, path, vintage, series, layout, base, own, statement)
    )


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
        span = f"{record.first} to {record.last}"
        labels = " (substitute)" * bool(record.substitute)
        labels += f" (kept from {record.kept_from})" * bool(record.kept_from)
        print(f"  {series_id:<20} {span:<25} {record.source}{labels}")
