"""Run a study's tests, and lay each entry out as a table and, for a grid, a figure."""

from collections import defaultdict
from dataclasses import replace
from functools import partial
from itertools import groupby

import pandas as pd

from reroot import timeline
from reroot.data.panels import transforms
from reroot.data.panels.aggregation import aggregate
from reroot.data.panels.supply import Supply
from reroot.errors import RerootError
from reroot.exhibits.chapters import Chapter, Exhibits, Panels
from reroot.exhibits.figures import Figure, Plot, curve
from reroot.exhibits.tables import Cell, Heading, Table, Value, axis, table, tested
from reroot.methods.registry import METHODS
from reroot.methods.results import Result
from reroot.studies.specification import Run, Study, StudyFile, slug

_SECTION = "Tests"
_COLUMNS = {
    "stat": "Statistic",
    "pvalue": "p-value",
    "critical": "5% value",
    "lags": "Lags",
    "x_lags": "x lags",
    "r2": "R²",
    "break_date": "Break",
    "start": "From",
    "end": "To",
    "nobs": "Rows",
}
_PLOTTED_AT_ONCE = 40


def chapter(file: StudyFile) -> Chapter:
    study = file.study
    return Chapter(
        id=file.id,
        name=file.path.stem,
        title=study.title or file.path.stem,
        panels={
            _panel_name(run, name): partial(_panel, file, name, _sees_gaps(run))
            for runs in study.grids
            for run in runs
            for name in (run.y, *run.x)
        },
        empirical=partial(exhibits, study),
    )


def exhibits(study: Study, panels: Panels) -> Exhibits:
    made: Exhibits = []
    for number, runs in enumerate(study.grids, 1):
        outcomes = [_attempt(study, run, panels) for run in runs]
        made.append(_table(number, runs, outcomes))
        if len(runs) > 1:
            made += _figures(number, runs, outcomes)
    return made


def _sees_gaps(run: Run) -> bool:
    """For lbi a gap is irregular spacing, and `missing` is a test's own rule for it."""
    return run.method == "lbi" or "missing" in run.options


def _panel_name(run: Run, series: str) -> str:
    return slug(series) + ".with_gaps" * _sees_gaps(run)


def _panel(file: StudyFile, name: str, keep_gaps: bool, supply: Supply) -> pd.DataFrame:
    spec = file.study.series[name]
    supply.gaps = spec.gaps or ("keep" if keep_gaps else supply.gaps)
    steps = [f"{spec.aggregate.to} {spec.aggregate.how}"] if spec.aggregate else []
    if steps := [*steps, *spec.transform]:
        supply.notes.append(f"Transform of {name}: {', then '.join(steps)}.")
    column = spec.column if spec.id else None
    series = supply.take(file.series_id(name), column=column).rename(name)
    if spec.aggregate:
        series = aggregate(series, spec.aggregate.to, spec.aggregate.how)
    return transforms.apply(series, spec.transform).to_frame()


def _attempt(study: Study, run: Run, panels: Panels) -> Result | str:
    """Return the result, or why there is none. Missing data are reported with the panel."""
    if any(_panel_name(run, name) not in panels for name in (run.y, *run.x)):
        return ""
    y, *x = (panels[_panel_name(run, name)].iloc[:, 0] for name in (run.y, *run.x))
    sample = study.samples[run.sample]
    try:
        data = [timeline.between(y, sample.start, sample.end), *([x] if x else [])]
        return METHODS[run.method](*data, **run.options)
    except RerootError as error:
        return str(error)


def _table(number: int, runs: list[Run], outcomes: list[Result | str]) -> Table:
    results = {k: result for k, result in enumerate(outcomes, 1) if isinstance(result, Result)}
    fields = {k: result.to_dict() for k, result in results.items()}

    def value(test: str, stat: str) -> Value:
        if (result := results.get(int(test))) is None:
            return None
        if stat == "stat":
            return tested(result, (0.10, 0.05, 0.01))
        if stat == "pvalue" and result.pvalue < 0.0005:
            return Cell(result.pvalue, text="<0.001")
        if stat == "critical":
            return result.critical_values["5%"]
        found = fields[int(test)].get(stat)
        return Cell(0.0, text=found) if isinstance(found, str) else found

    refusals = {k: [why] for k, why in enumerate(outcomes, 1) if isinstance(why, str) and why}
    nulls = {k: [f"The null is that {r.name} {r.null}."] for k, r in results.items()}
    absent = {"x_lags", "r2", "break_date"}.difference(*fields.values())
    built = table(
        f"table{number}",
        _title(runs[0]),
        _SECTION,
        stub=["No.", *runs[0].varying],
        rows=[Heading(f"test={k}", (str(k), *r.varying.values())) for k, r in enumerate(runs, 1)],
        columns=axis("stat", {key: text for key, text in _COLUMNS.items() if key not in absent}),
        value=value,
        digits={"stat": 3, "pvalue": 3, "critical": 3, "r2": 2, "": 0},
        notes=[
            *_by_test(nulls, len(runs)),
            "*, ** and *** reject it at the 10%, 5% and 1% levels.",
            *_by_test({k: list(result.warnings) for k, result in results.items()}, len(runs)),
        ],
        panels=_panels_of(runs),
    )
    return replace(built, not_run=" ".join(_by_test(refusals, len(runs))))


def _figures(number: int, runs: list[Run], outcomes: list[Result | str]) -> list[Figure]:
    points = [
        (", ".join(f"{key}: {text}" for key, text in run.varying.items()), k, outcome.pvalue)
        for k, (run, outcome) in enumerate(zip(runs, outcomes, strict=True), 1)
        if isinstance(outcome, Result)
    ]
    figures = []
    for part, first in enumerate(range(0, len(points), _PLOTTED_AT_ONCE)):
        shown = points[first : first + _PLOTTED_AT_ONCE]
        pvalues = curve("p-value", range(len(shown)), (p for *_, p in shown), "points")
        labels = tuple(f"{k}. {settings}" for settings, k, _ in shown)
        rejections = sum(pvalue < 0.05 for *_, pvalue in points)
        note = f"The line marks 5%, at which {rejections} of {len(points)} tests reject."
        if len({outcome.null for outcome in outcomes if isinstance(outcome, Result)}) > 1:
            note = "The line marks 5%. These tests have different nulls; see the table's note."
        figures.append(
            Figure(
                name=f"figure{number}" + (chr(ord("a") + part) if part else ""),
                title=f"How the p-value moves across the specifications of Table {number}",
                section=_SECTION,
                plots=[Plot("", "Specification", "p-value", [pvalues], 0.05, labels)],
                notes=(note,),
                panels=_panels_of(runs),
            )
        )
    return figures


def _title(run: Run) -> str:
    """Name what all tests of the grid share."""
    shared = {"x": " + ".join(run.x), **run.options}
    settings = [f"{k} = {v}" for k, v in shared.items() if k not in run.varying and v != ""]
    title = "Tests" if "method" in run.varying else run.method
    title += "" if "y" in run.varying else f" of {run.y}"
    return title + (f" ({', '.join(settings)})" if settings else "")


def _panels_of(runs: list[Run]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(_panel_name(run, name) for run in runs for name in (run.y, *run.x)))


def _by_test(messages: dict[int, list[str]], total: int) -> list[str]:
    """Say each message once, with the tests that it concerns unless that is all of them."""
    tests = defaultdict(list)
    for number, texts in messages.items():
        for text in texts:
            tests[text].append(number)
    return [
        text if len(numbers) == total else f"No. {_ranges(numbers)}: {text}"
        for text, numbers in tests.items()
    ]


def _ranges(numbers: list[int]) -> str:
    """Write 1, 2, 3, 7 as "1-3, 7"."""
    runs = (list(run) for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0]))
    return ", ".join(f"{r[0][1]}-{r[-1][1]}" if len(r) > 1 else str(r[0][1]) for r in runs)
