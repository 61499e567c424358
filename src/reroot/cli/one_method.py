"""`reroot test`, `reroot windows` and `reroot half-life`: one method on a user's files."""

import json
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from reroot import files
from reroot.cli import flags
from reroot.cli.samples import Covariates, SampleFlags
from reroot.data.readers import ReadOptions, read_file
from reroot.errors import RerootError, as_flag, option, spelled
from reroot.methods import persistence, rolling, rolling_results
from reroot.methods.arguments.options import check_ending
from reroot.methods.equivalents import equivalent
from reroot.methods.finishing import quietly
from reroot.methods.presentation import plots
from reroot.methods.presentation.summaries import Summary
from reroot.methods.registry import TESTS, check_call, method_named
from reroot.tables import csv

Method = Annotated[str, Argument(metavar="METHOD", help=", ".join(TESTS))]
File = Annotated[Path, Argument(metavar="FILE", help="Text, a workbook, Stata or R.")]
AsJson = Annotated[bool, Option("--json", help="Print the result as JSON.")]
Plot = Annotated[Path | None, Option(metavar="FILE", help="Draw a .png, .pdf or .svg.")]
_PICTURES = [".png", ".pdf", ".svg"]
_INPUT = {
    "layout": flags.of_model(ReadOptions),
    "sample": flags.of_fields(SampleFlags),
    "covariates": flags.of_fields(Covariates),
}


@flags.grouped(given=flags.of_methods(*TESTS.values()), **_INPUT)
def test(
    method: Method,
    file: File,
    sample: SampleFlags,
    covariates: Covariates,
    given: dict[str, Any],
    layout: ReadOptions,
    as_json: AsJson = False,
    plot: Plot = None,
) -> None:
    """Run a test on a file. Options that are left out take the function's defaults.

    --intervals names the column of FILE that holds them.

    \b
    Examples:
      reroot test adf gdp.csv --log --trend ct --gls --bootstrap 1999
      reroot test cadf macro.xlsx --column gdp --log --x-column unemployment --x-diff
      reroot test mcadf gdp.csv --log --trend ct --x monthly.csv --x-diff
      reroot test cadf-break gdp.csv --log --model B --plot break.png
      reroot test garch-lr daily_rate.csv --log --json
      reroot test lbi nile.csv --kind flow --break-date 1899
    """
    check_ending("plot", plot, _PICTURES)
    result, accounts = _computed(_test_named(method), file, sample, covariates, given, layout)
    if plot is not None:
        _write_plot(partial(plots.draw, result), plot)
    _show(result, accounts, as_json)


@flags.grouped(
    extent=flags.of_methods(rolling.windows), given=flags.of_methods(*TESTS.values()), **_INPUT
)
def windows(
    method: Method,
    file: File,
    extent: dict[str, Any],
    sample: SampleFlags,
    covariates: Covariates,
    given: dict[str, Any],
    layout: ReadOptions,
    as_json: AsJson = False,
    plot: Plot = None,
    output: Annotated[
        Path | None, Option(metavar="FILE", help="Write a .csv with a row for each window.")
    ] = None,
) -> None:
    """Run a test on rolling or expanding windows of a file, to show when its verdict changed.

    The p-values are not corrected for looking many times.

    \b
    Examples:
      reroot windows adf unemployment.csv --length 240 --plot pvalues.png
      reroot windows kpss gdp.csv --log --trend ct --length 80 --expanding --output windows.csv
    """
    check_ending("plot", plot, _PICTURES)
    check_ending("output", output, [".csv"])
    if "length" not in extent:
        raise RerootError(
            "The windows need a length.",
            "Give a number of values, as in " + option("length", 100) + ".",
        )
    call = partial(quietly, rolling.windows, **flags.typed(rolling.windows, extent))
    found, accounts = _computed(_test_named(method), file, sample, covariates, given, layout, call)
    if plot is not None:
        _write_plot(partial(rolling_results.draw, found), plot)
    if output is not None:
        rows = found.to_dict()["windows"]
        files.write_text(output, csv.of_rows([rows[0], *(row.values() for row in rows)]))
    _show(found, accounts, as_json)


@flags.grouped(given=flags.of_methods(persistence.half_life), **_INPUT)
def half_life(
    file: File,
    sample: SampleFlags,
    covariates: Covariates,
    given: dict[str, Any],
    layout: ReadOptions,
    as_json: AsJson = False,
) -> None:
    """Estimate the half-life of a shock, with an interval that holds near a unit root.

    \b
    Examples:
      reroot half-life real_rate.csv --log
      reroot half-life macro.csv --column gdp --log --trend ct --x-column unemployment --x-diff
    """
    _show(*_computed("half_life", file, sample, covariates, given, layout), as_json)


def _test_named(method: str) -> str:
    if (name := method_named(method).__name__) not in TESTS:
        raise RerootError(f"{name} is not a test.", equivalent(name))
    return method


def _computed(
    method: str,
    file: Path,
    sample: SampleFlags,
    covariates: Covariates,
    given: dict[str, Any],
    layout: ReadOptions,
    call: Callable[..., Any] = quietly,
) -> tuple[Any, list[str]]:
    """Return the result, and a line on each series that was read."""
    intervals, function = given.get("intervals"), method_named(method)
    given = flags.typed(function, given)
    check_call(method, given, covariates.are_given)
    layout = layout.within((sample.start, sample.end))
    readings = [read_file(file, layout), *covariates.read(file, layout)]
    y, *x = (reading.series for reading in readings)
    of_intervals = layout.model_copy(update={"column": intervals})
    deltas = read_file(file, of_intervals).series if intervals else None
    of_x = replace(sample, log=covariates.x_log, diff=covariates.x_diff)
    try:
        y = sample.of(y, given.get("missing"))
        x = [of_x.of(series, given.get("missing")) for series in x]
        if deltas is not None:
            given["intervals"] = deltas.reindex(y.index)
        result = call(function, y, *([x] if x else []), **given)
    except RerootError as error:
        raise error.at(file) from None
    return result, [reading.account for reading in readings]


def print_json(result: Any, accounts: list[str]) -> None:
    cautions = [spelled(warning, as_flag) for warning in result.warnings]
    print(json.dumps(result.to_dict() | {"warnings": cautions, "read": accounts}, indent=2))


def _show(result: Any, accounts: list[str], as_json: bool) -> None:
    if as_json:
        print_json(result, accounts)
        return
    summary = result.summary()
    lines = [(label, spelled(text, as_flag)) for label, text in summary.lines]
    print(Summary(summary.heading, lines))
    print("\n".join(f"Read {account}" for account in accounts))


def _write_plot(draw: Callable[[Any], Any], path: Path) -> None:
    from matplotlib.figure import Figure  # slow to import

    with files.replacing(path) as scratch:
        draw(Figure()).savefig(scratch, dpi=150)
