"""`reroot test`: one test on a user's files."""

import json
import re
import warnings
from pathlib import Path
from typing import Annotated, Any

import pandas as pd
from typer import Argument, Option

from reroot import dates
from reroot.cli import options
from reroot.cli.options import Text
from reroot.data.panels import transforms
from reroot.errors import RerootError, RerootWarning
from reroot.methods.registry import METHODS, check_call, method_named, method_options


def test(
    method: Annotated[str, Argument(metavar="METHOD", help=", ".join(METHODS))],
    file: Annotated[Path, Argument(metavar="FILE", help="CSV, text, Excel or Stata.")],
    column: options.Column = None,
    log: Annotated[bool, Option("--log", help="Take the log of y.")] = False,
    diff: Annotated[bool, Option("--diff", help="Difference y, after any log.")] = False,
    x: Annotated[
        list[Path] | None, Option(metavar="FILE", help="A covariate's file; repeatable.")
    ] = None,
    x_column: Annotated[
        list[str] | None,
        Option(metavar="NAME", help="A covariate's column, in --x or else in FILE; repeatable."),
    ] = None,
    x_log: Annotated[bool, Option("--x-log", help="Take the log of the covariates.")] = False,
    x_diff: Annotated[bool, Option("--x-diff", help="Difference them, after any log.")] = False,
    start: Annotated[Text, Option(metavar="DATE", help="The first date of the sample.")] = None,
    end: Annotated[Text, Option(metavar="DATE", help="The last date of the sample.")] = None,
    as_json: Annotated[bool, Option("--json", help="Print the result as JSON.")] = False,
    plot: Annotated[Path | None, Option(metavar="FILE", help="Draw a .png, .pdf or .svg.")] = None,
    trend: Annotated[
        Text, Option(metavar="n|c|ct", help="None, constant, or with a trend.")
    ] = None,
    lags: Annotated[
        Text, Option(metavar="N|maic|aic|bic|auto", help="Lags, or their rule.")
    ] = None,
    max_lags: Annotated[int | None, Option(metavar="N", help="The largest lag to choose.")] = None,
    gls: Annotated[bool | None, Option(help="Detrend by GLS.", show_default=False)] = None,
    statistic: Annotated[Text, Option(metavar="t|z", help="t-ratio or coefficient.")] = None,
    x_lags: Annotated[int | None, Option(metavar="N", help="Lags of the covariates.")] = None,
    x_leads: Annotated[int | None, Option(metavar="N", help="Their leads.")] = None,
    max_x_lags: Annotated[
        int | None, Option(metavar="N", help="Their largest lag to choose.")
    ] = None,
    x_trend: Annotated[Text, Option(metavar="n|c|ct", help="The covariates' terms.")] = None,
    weights: Annotated[Text, Option(metavar="almon|unrestricted", help="For mcadf.")] = None,
    model: Annotated[Text, Option(metavar="A|B|C", help="A break in level, slope or both.")] = None,
    break_date: Annotated[Text, Option(metavar="DATE", help="The new regime's first date.")] = None,
    trim: Annotated[
        float | None, Option(metavar="SHARE", help="Kept free of breaks at each end.")
    ] = None,
    garch: Annotated[bool | None, Option(help="For garch_lr.")] = None,
    dist: Annotated[Text, Option(metavar="t|normal", help="For garch_lr.")] = None,
    kind: Annotated[Text, Option(metavar="stock|flow", help="For lbi.")] = None,
    intervals: Annotated[Text, Option(metavar="NAME", help="FILE's column of intervals.")] = None,
    variant: Annotated[
        Text, Option(metavar="standard|exact|split|aggregated", help="For lbi.")
    ] = None,
    seasonal: Annotated[bool | None, Option(help="Seasonal dummies, for lbi and kpss.")] = None,
    missing: Annotated[Text, Option(metavar="raise|interpolate", help="For gaps.")] = None,
    asymptotic: Annotated[bool | None, Option(help="Use the limit law.")] = None,
    date_column: options.DateColumn = None,
    sheet: options.Sheet = None,
    x_sheet: Annotated[Text, Option(metavar="NAME", help="The covariates' sheet.")] = None,
    date_order: options.DateOrder = None,
    decimal: options.Decimal = None,
    encoding: options.Encoding = None,
) -> None:
    """Run a test on a file. Options that are left out take the function's defaults.

    \b
    Examples:
      reroot test adf gdp.csv --log --trend ct --gls
      reroot test cadf macro.xlsx --column gdp --log --x-column unemployment --x-diff
      reroot test mcadf gdp.csv --log --trend ct --x monthly.csv --x-diff
      reroot test cadf-break gdp.csv --log --model B --plot break.png
      reroot test garch-lr daily_rate.csv --log --json
      reroot test lbi nile.csv --kind flow --break-date 1899
    """
    arguments = locals()
    from reroot.data.readers import ReadOptions, read_series

    given = {name: arguments[name] for name in method_options() if arguments[name] is not None}
    if lags is not None and re.fullmatch(r"-?\d+", lags):
        given["lags"] = int(lags)
    if break_date is not None and break_date.isdecimal():
        given["break_date"] = int(break_date)
    covariates = _covariates(file, x or [], x_column or [])
    if not covariates and (x_log or x_diff):
        raise RerootError("--x-log and --x-diff need a covariate. Give --x or --x-column.")
    layout = options.read_options(**{name: arguments[name] for name in ReadOptions.model_fields})

    x_layout = layout.model_copy(update={"sheet": x_sheet, "date_column": None})

    def read(path: Path, name: str | None, is_x: bool = False) -> pd.Series:
        chosen = x_layout if is_x and (path != file or x_sheet) else layout
        try:
            return read_series(path, chosen.model_copy(update={"column": name}))
        except RerootError as error:
            if not is_x:
                raise
            hint = "" if path.exists() else " For a column of FILE, use --x-column."
            raise RerootError(re.sub("--(?=column|sheet)", "--x-", str(error)) + hint) from None

    try:
        check_call(method, given, bool(covariates))
    except RerootError as error:
        raise RerootError(_with_flags(error)) from None
    y, others = read(file, column), [read(*covariate, is_x=True) for covariate in covariates]
    deltas = read(file, intervals) if intervals else None
    try:
        y = _transformed(y, log, diff, (start, end), missing)
        others = [_transformed(series, x_log, x_diff, (start, end), missing) for series in others]
        if deltas is not None:
            given["intervals"] = deltas.reindex(y.index)
        # The printed result carries its warnings.
        with warnings.catch_warnings(action="ignore", category=RerootWarning):
            result = method_named(method)(y, *([others] if others else []), **given)
    except RerootError as error:
        raise RerootError(f"{file}: {_with_flags(error)}") from None
    if plot is not None:
        from reroot.report import result_plot

        result_plot.write(result, plot)
    print(json.dumps(result.to_dict(), indent=2) if as_json else result)


def _covariates(own: Path, paths: list[Path], columns: list[str]) -> list[tuple[Path, str | None]]:
    if not columns:
        return [(path, None) for path in paths]
    if len(paths) <= 1:
        return [(paths[0] if paths else own, column) for column in columns]
    if len(paths) != len(columns):
        raise RerootError("With several --x files, give one --x-column for each, or none at all.")
    return list(zip(paths, columns, strict=True))


def _transformed(
    series: pd.Series, log: bool, diff: bool, span: tuple[Text, Text], missing: Text
) -> pd.Series:
    """Values outside the sample cannot spoil the log, but the one before it gives a difference."""
    sample = dates.between(series, *span)
    if sample.empty:
        raise RerootError(
            f"{series.name} runs from {dates.span(series.index)}, and has no value in the sample. "
            "Check --start and --end, and their order."
        )
    earlier = series[series.index < sample.index[0]].dropna()
    values = pd.concat([earlier.iloc[-1:], sample]) if diff else sample
    if log:
        values = transforms.log(values).rename(f"log {series.name}")
    if not diff:
        return values
    present = values.dropna()
    if missing == "interpolate" and len(gaps := dates.missing_dates(present.index, len(present))):
        # The change across a gap is known, and interpolating the differences would lose it.
        values = dates.fill_gaps(present)
        notice = f"{values.name} was interpolated before differencing, at {dates.span(gaps)}."
        warnings.warn(notice, RerootWarning, stacklevel=1)
    # Undated series keep their first row, now empty, so that they stay aligned by position.
    changes = transforms.difference(values).rename(f"Δ{values.name}")
    return changes.reindex(changes.index.union(sample.index))


def _with_flags(error: Any) -> str:
    """Spell the options in a message as flags, so that lags=3 becomes --lags 3."""
    names = "|".join(method_options())
    text = re.sub(
        rf"\b({names})=(True|False)\b", lambda m: f"--{'no-' * (m[2] == 'False')}{m[1]}", str(error)
    )
    text = re.sub(rf"\b({names})=(?:'([^']*)')?", lambda m: f"--{m[1]} {m[2] or ''}", text)
    text = re.sub(rf"has no option '({names})'.*", r"has no option --\1. Drop it.", text)
    text = re.sub(rf"^({names}) cannot be", r"--\1 cannot be", text)
    text = text.replace("Give x,", "Give --x or --x-column,").replace(
        "pass intervals", "pass --intervals"
    )
    return re.sub(r"--\w+", lambda flag: flag[0].replace("_", "-"), text)
