"""`reroot data`: fetch, import and list vintages, and check their sources."""

from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Exit, Option, Typer

from reroot.cli import flags, options
from reroot.cli.options import Folder, Text
from reroot.data.readers import ReadOptions
from reroot.data.store.statements import Statement
from reroot.errors import RerootError

if TYPE_CHECKING:
    from reroot.data.catalog import Catalog
    from reroot.data.providers.choosing import Attempt
    from reroot.data.providers.fetching import FetchReport
    from reroot.data.store.vintages import Vintage
    from reroot.pipeline.plan import Plan

app = Typer(
    help="Fetch, import and list data vintages, and check their sources.", no_args_is_help=True
)


Ids = Annotated[list[str] | None, Option(metavar="ID", help="Only this series; repeatable.")]


@app.command()
def fetch(
    vintage: Annotated[Text, Option(metavar="NAME", help="By default today's date.")] = None,
    as_of: Annotated[
        datetime | None,
        Option(metavar="DATE", formats=["%Y-%m-%d"], help="Take the figures known on that day."),
    ] = None,
    series: Ids = None,
    base: Annotated[Text, Option(metavar="NAME", help="Carry over its other series.")] = None,
    provider: Annotated[Text, Option(metavar="NAME", help="Ask only this provider.")] = None,
    folder: Folder = Path(),
) -> None:
    """Download series into a new vintage, with a line for each source that is tried."""
    from reroot.data.providers import fetching
    from reroot.pipeline.plan import Plan

    folder.mkdir(parents=True, exist_ok=True)
    plan = Plan(folder)
    wanted = _chosen(plan, series, provider)
    older = plan.store.open(base) if base else None
    asked = [key for key, info in wanted.series.items() if not info.fixed]
    others = [key for key in older.records if key not in asked] if older else []
    # A fetch of some series leaves the studies' files as the base has them.
    own = {} if series or provider else plan.study_files
    report = fetching.fetch(
        plan.store,
        wanted,
        vintage,
        as_of.date() if as_of else None,
        own,
        _print_attempt,
        previous=older,
        may_shorten=True,
        carried={key: older.entry(key) for key in others if older},
        chosen=provider is not None,
    )
    _print_report(report, plan.wanted)


def download(plan: "Plan", keep: str) -> str:
    """Fetch an update of the vintage `keep`, which shortens no series, and return its name."""
    from reroot.data.providers import fetching

    report = fetching.fetch(
        plan.store,
        plan.wanted,
        files=plan.study_files,
        on_attempt=_print_attempt,
        previous=plan.store.open(keep),
    )
    return _print_report(report, plan.wanted)


@app.command()
def check(series: Ids = None, folder: Folder = Path()) -> None:
    """Say whether each series would arrive, over its sample. Exits 1 if one would not.

    It downloads and checks the series as a fetch does, but retries nothing and stores nothing.
    """
    from reroot.data.providers.choosing import Job
    from reroot.data.providers.client import Patience
    from reroot.data.store import checks
    from reroot.pipeline.plan import Plan

    wanted = _chosen(Plan(options.existing(folder)), series)
    job = Job(wanted, None, Patience(pauses=()), _print_attempt)
    if job.cut_off:
        print(f"No provider answers: {job.cut_off}")
    entries = job.entries()
    absent = wanted.missing_from(entries)
    short = [key for key in entries if checks.shortfall(entries[key].frame, wanted.series[key])]
    fallbacks = [key for key, entry in entries.items() if entry.origin.failed and key not in short]
    count = len(wanted.series)
    print(f"\n{count - len(absent) - len(short)} of {count} series would arrive in full.")
    for words, ids in (
        ("Of those, these would come from a fallback", fallbacks),
        ("These would fall short of their sample", short),
        ("These would not arrive", absent),
    ):
        if ids:
            print(f"{words}: {', '.join(ids)}.")
    if absent or short:
        raise Exit(1)


@app.command("import")
@flags.grouped(statement=flags.of_model(Statement), layout=flags.of_model(ReadOptions))
def import_(
    path: Annotated[
        Path, Argument(metavar="PATH", help="A file, or a folder of files named after series ids.")
    ],
    vintage: Annotated[str, Option(metavar="NAME", help="The new vintage's name.")],
    series: Annotated[Text, Option(metavar="ID", help="The series in a single file.")] = None,
    base: Annotated[Text, Option(metavar="NAME", help="Carry over its other series.")] = None,
    *,
    statement: Statement,
    layout: ReadOptions,
    folder: Folder = Path(),
) -> None:
    """Store files as a new vintage. A folder's provenance.yaml may give each series' source."""
    from reroot.data.store.importing import import_files
    from reroot.pipeline.plan import Plan

    folder.mkdir(parents=True, exist_ok=True)
    plan = Plan(folder)
    own = plan.study_files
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


def _chosen(plan: "Plan", series: list[str] | None, provider: str | None = None) -> "Catalog":
    """Return the catalog of the series and the provider that the user named, or of all."""
    wanted = plan.catalog.only(series) if series else plan.wanted
    if provider is None:
        return wanted
    offered = wanted.from_provider(provider)
    if others := [key for key in series or () if key not in offered.series]:
        raise RerootError(
            f"--provider {provider} is not a source of {', '.join(others)}.",
            "Fetch those in a second command, with --base.",
        )
    return offered


def _print_report(report: "FetchReport", catalog: "Catalog") -> str:
    """Say what a fetch stored and what to beware of, and return the vintage's name."""
    from reroot.data.providers import fetching
    from reroot.pipeline.launch.invocation import runnable
    from reroot.pipeline.steps import downloading

    if report.vintage is None:
        why = "The lines above say what failed."
        if report.cut_off:
            why = f"No provider answers: {report.cut_off}"
        raise RerootError(
            f"Nothing could be downloaded, so no vintage was made. {why}",
            "You can also supply files with 'reroot data import PATH --vintage NAME'.",
        )
    name, records = report.vintage.name, report.vintage.records
    lines = [f"\nStored vintage {name}, with {len(records)} series."]
    lines += downloading.notices(report.vintage, catalog)
    if longer := [key for key in report.kept if records[key].span_before]:
        ids = " ".join(f"--series {key}" for key in longer)
        lines.append(f"To take the shorter series, use 'reroot data fetch {ids} --base {name}'.")
    if again := fetching.improvable(report.vintage, catalog):
        lines.append(f"The next 'reroot run' asks again for {', '.join(again)}.")
    if report.missing:
        advice = f"'reroot data import PATH --vintage NAME --base {name}'"
        lines.append(f"It lacks {', '.join(report.missing)}. To add files, use {advice}.")
    print(runnable("\n".join(lines)))
    return name


def _print_attempt(attempt: "Attempt") -> None:
    what = f"{attempt.outcome:<6} {attempt.series:<20} {attempt.source}"
    print(f"{what}: {attempt.message}", flush=True)


def _print_vintage(vintage: "Vintage") -> None:
    print(f"{vintage.name} ({vintage.created:%Y-%m-%d}, {len(vintage.records)} series)")
    for series_id, record in vintage.records.items():
        span = f"{record.first} to {record.last}"
        labels = ["substitute"] if record.substitute else []
        if record.kept_from:
            labels.append(f"kept from {record.kept_from}")
        elif record.failed:
            labels.append("fallback")
        source = " ".join([record.source, *(f"({label})" for label in labels)])
        print(f"  {series_id:<20} {span:<25} {source}")
