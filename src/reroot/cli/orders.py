"""`reroot order`: the orders of integration of a file's series."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

from typer import Option

from reroot.cli import flags
from reroot.cli.one_method import AsJson, File, print_json
from reroot.cli.samples import SampleFlags
from reroot.data.readers import ReadOptions, accounts, read_columns
from reroot.errors import RerootError, as_flag
from reroot.methods.arguments.options import check_ending
from reroot.methods.finishing import quietly
from reroot.methods.integration import integration_order
from reroot.methods.integration_results import FORMATS
from reroot.methods.registry import check_call
from reroot.tables import text


@flags.grouped(
    sample=flags.of_fields(SampleFlags),
    given=flags.of_methods(integration_order),
    layout=flags.of_model(ReadOptions, without=["column"]),
)
def order(
    file: File,
    *,
    column: Annotated[
        list[str] | None, Option(metavar="NAME", help="A column; repeatable. By default all.")
    ] = None,
    sample: SampleFlags,
    given: dict[str, Any],
    layout: ReadOptions,
    as_json: AsJson = False,
    output: Annotated[
        Path | None, Option(metavar="FILE", help="Write a .tex, .xlsx, .csv or .html too.")
    ] = None,
) -> None:
    """Tabulate ADF, DF-GLS, PP and KPSS in levels and differences, and each series' order.

    \b
    Examples:
      reroot order macro.csv --trend auto --seasonal auto --output table.tex
      reroot order macro.xlsx --column gdp --column cpi --log --exclude 2020-03..2022-02
    """
    given = flags.typed(integration_order, given)
    check_call("integration_order", given, has_covariates=False)
    check_ending("output", output, FORMATS)
    series, refusals = [], {}
    readings = read_columns(file, layout.within((sample.start, sample.end)), column or ())
    for name, reading in readings.items():
        try:
            if isinstance(reading, RerootError):
                raise reading
            series.append(sample.of(reading.series, given.get("missing")))
        except RerootError as error:
            refusals[name] = error
    if not series:
        raise next(iter(refusals.values()))
    found = quietly(integration_order, series, **given)
    unread = {name: error.message for name, error in refusals.items()}
    found = replace(found, failures={**unread, **found.failures})
    if output is not None:
        found.save(output)
    read = [one for one in readings.values() if not isinstance(one, RerootError)]
    if as_json:
        print_json(found, [one.account for one in read])
    else:
        print(text.written(found.sheet(as_flag)))
        print(*(f"Read {line}" for line in accounts(read)), sep="\n")
