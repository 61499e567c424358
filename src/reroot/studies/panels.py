"""Build one series of a study. A gap or a bad value outside the sample does not stop it."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import pandas as pd

from reroot import timeline
from reroot.data.panels import transforms
from reroot.data.panels.aggregation import aggregate
from reroot.data.panels.supply import GapRule, Supply
from reroot.studies import arithmetic
from reroot.studies.grid import Run
from reroot.studies.groups import Names
from reroot.studies.loading import StudyFile
from reroot.studies.names import ids
from reroot.studies.specification import Sample
from reroot.timeline import Timeline


def needed_by(runs: Iterable[Run], names: Names) -> dict[str, tuple[Run, str]]:
    """Return the panels that some runs use, by name, each with a run and its series."""
    return {
        panel_name(names, run, series): (run, series)
        for run in runs
        for series in run.series
        if series not in names.unread
    }


def panel_name(names: Names, run: Run, series: str) -> str:
    """Name a series' panel after the series, its sample and its rule for gaps."""
    parts = [names.keys[series]]
    if not names.samples[run.sample].is_whole:
        parts.append(f"in_{ids(names.samples)[run.sample]}")
    if rule := _rule_of(names, run):
        parts.append("with_gaps" if rule == "keep" else rule)
    return ".".join(parts)


def build(file: StudyFile, run: Run, wanted: str, supply: Supply) -> pd.DataFrame:
    """Build a series of a run from its sources and formulas.

    The panel reaches beyond the sample as far as it can, for differences and lags. A series' own
    rule for gaps overrides the run's.
    """
    names, sample = file.names, file.names.samples[run.sample]
    rule = names.series[wanted].gaps or _rule_of(names, run) or supply.gaps
    built: dict[str, pd.Series] = {}
    for name in names.needed_for(wanted):
        spec = names.series[name]
        own = replace(supply, gaps=spec.gaps or rule, extended=False)  # it shares the notes
        skip = own.gaps == "skip"
        if name in names.formulas:
            operands = [built[used] for used in names.formulas[name].names]
            frame = arithmetic.aligned(operands, spec, skip=skip)
            series = arithmetic.evaluate(names.formulas[name], frame, name, sample, skip=skip)
        else:
            column = spec.column if spec.id else None
            series = _take(own, file.series_id(name), column, sample).rename(name)
            if spec.aggregate:
                series = aggregate(series, spec.aggregate.to, spec.aggregate.how, skip=skip)
        for transform in spec.transform:
            if transform == "log":
                usable = arithmetic.in_sample(series.index, sample) | (series > 0)
                series = transforms.log(series.where(usable))
            else:
                series = transforms.difference(series, skip=skip)
        built[name] = series
    return built[wanted].to_frame()


def _rule_of(names: Names, run: Run) -> GapRule | None:
    """Return the rule for gaps that a run needs, or None for that of the config.

    `lbi` treats a gap as irregular spacing, and `missing` is a test's own rule.
    """
    if run.options.get("missing") == "skip":
        return "skip"
    if run.options.get("missing") == "interpolate" and _is_differenced(names, run):
        return "interpolate"  # the change across a gap is known, and differences would lose it
    return "keep" if run.method == "lbi" or "missing" in run.options else None


def _is_differenced(names: Names, run: Run) -> bool:
    """Say whether any series of a run is a difference."""
    needed = names.needed_for(*run.series)
    steps = [
        step.name for one in needed if one in names.formulas for step in names.formulas[one].steps
    ]
    steps += [step for one in needed for step in names.series[one].transform]
    return run.method != "lbi" and (run.differences > 0 or "diff" in steps)


def _take(supply: Supply, series_id: str, column: str | None, sample: Sample) -> pd.Series:
    """Take the sample, and on each side the values up to a gap or a change of frequency."""
    frame = supply.read(series_id)
    index = (frame[column] if column else frame.iloc[:, 0]).dropna().index
    inside = np.flatnonzero(arithmetic.in_sample(index, sample))
    if sample.is_whole or len(inside) < 2:
        return supply.take(series_id, sample.start, sample.end, column)
    line = Timeline.of(index)
    starts = {*(np.flatnonzero(line.absent) + 1).tolist(), *line.frequencies.values()}
    first = max((row for row in starts if row <= inside[0]), default=0)
    stop = min((row for row in starts if row > inside[-1]), default=len(index))
    start, end = (timeline.label(index[row]) for row in (first, stop - 1))
    return supply.take(series_id, start, end, column)
