"""The notes under a study's table. Each thing is said once, with the tests that it concerns."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import groupby

from reroot.methods.registry import TESTS
from reroot.studies.entries import Entry, Run
from reroot.studies.loading import StudyFile
from reroot.studies.outcomes import Outcome
from reroot.studies.specification import Series

_LISTED = 6  # more tests than this are counted in a note, and not named
_FIGURE = re.compile(r"[-−]?\d[\d.,]*(?:e-?\d+)?")


def of_table(file: StudyFile, entry: Entry, outcomes: Sequence[Outcome]) -> list[str]:
    starred = any(cell.pvalue is not None for one in outcomes for cell in one.cells.values())
    return [
        *_nulls(entry.runs, outcomes),
        *["*, ** and *** reject the null at the 10%, 5% and 1% levels."] * starred,
        *_grouped(entry, [outcome.notes for outcome in outcomes], alike=True),
        *_of_series(file, entry),
        *([] if entry.is_numbered else _of_samples(file, entry)),
    ]


def _of_series(file: StudyFile, entry: Entry) -> list[str]:
    """Say how the series were made."""
    used = dict.fromkeys(name for run in entry.runs for name in (run.y, *run.x))
    needed = (one for name in used if name not in file.unread for one in file.needed_for(name))
    formulas, treated = [], defaultdict(list)
    for name in dict.fromkeys(needed):
        spec = file.study.series[name]
        if spec.formula:
            formulas.append(f"{name} = {' '.join(spec.formula.split())}{_alignment(spec)}.")
        steps = list[str](spec.transform)
        if spec.aggregate and not spec.formula:
            steps.insert(0, f"{spec.aggregate.to} {spec.aggregate.how}")
        if steps:
            treated[", then ".join(steps)].append(name)
    return formulas + [f"Transform of {_and(names)}: {how}." for how, names in treated.items()]


def _of_samples(file: StudyFile, entry: Entry) -> list[str]:
    """Give the samples' bounds, for a table without a column of dates."""
    samples = {run.sample: file.study.samples[run.sample] for run in entry.runs}
    return [
        f"Sample '{name}': {sample.start or 'the start'} to {sample.end or 'the end'}."
        for name, sample in samples.items()
        if not sample.is_whole
    ]


def refusals(entry: Entry, outcomes: Sequence[Outcome]) -> str:
    return " ".join(_grouped(entry, [[one.refusal] * bool(one.refusal) for one in outcomes]))


def _alignment(spec: Series) -> str:
    text = f", on each series' {spec.aggregate.to} {spec.aggregate.how}" if spec.aggregate else ""
    if spec.interpolate:
        text += ", with less frequent series interpolated between the middles of their periods"
    return text


def _nulls(runs: list[Run], outcomes: Sequence[Outcome]) -> list[str]:
    methods: dict[str, dict[str, None]] = defaultdict(dict)
    for run, outcome in zip(runs, outcomes, strict=True):
        if outcome.null:
            methods[outcome.null][run.method] = None
    names = {"Δ" * run.differences + run.y for run in runs}
    subject = names.pop() if len(names) == 1 else "the series"
    return [
        f"The null{f' of {_and(which)}' * (len(methods) > 1)} is that {subject} {null}."
        for null, which in methods.items()
    ]


def _grouped(entry: Entry, texts: Sequence[Sequence[str]], *, alike: bool = False) -> list[str]:
    """With `alike`, warnings that differ only in names and figures count as one."""
    groups: dict[str, dict[int, str]] = defaultdict(dict)
    names = sorted({name for run in entry.runs for name in (run.y, *run.x)}, key=len, reverse=True)
    named = re.compile(rf"(?<!\w)Δ*(?:{'|'.join(map(re.escape, names))})(?!\w)")
    for number, (run, said) in enumerate(zip(entry.runs, texts, strict=True)):
        for text in said:
            # The figures in a note on the method are its settings, which must stay apart.
            kind = named.sub("", text) if alike else text
            kind = _FIGURE.sub("", kind) if alike and run.method in TESTS else kind
            groups[kind][number] = text
    notes = []
    for group in groups.values():
        first, *others = group.values()
        which = "" if len(group) == len(entry.runs) else _which(entry, list(group))
        if set(others) - {first}:
            which = f"{which or 'All tests'}, as in the first of them"
        notes.append(f"{which}: {first}" if which else first)
    return notes


def _which(entry: Entry, numbers: list[int]) -> str:
    """Name some runs by their numbers or, where the table has none, by their settings."""
    if entry.is_numbered:
        return f"No. {_ranges([number + 1 for number in numbers])}"
    for key in entry.runs[0].varying:
        words = dict.fromkeys(entry.runs[number].varying[key] for number in numbers)
        if sum(run.varying[key] in words for run in entry.runs) == len(numbers):
            return _and(words)
    rows = defaultdict(list)
    for number in numbers:
        row, *rest = entry.runs[number].varying.values()
        rows[row].append(" ".join(rest))
    if len(numbers) > _LISTED:
        return f"{len(numbers)} of the {len(entry.runs)} tests, among those of {_and(rows)}"
    return "; ".join(f"{row} ({', '.join(rest)})" for row, rest in rows.items())


def _ranges(numbers: list[int]) -> str:
    """Write 1, 2, 3, 7 as "1-3, 7"."""
    runs = (list(run) for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0]))
    return ", ".join(f"{r[0][1]}-{r[-1][1]}" if len(r) > 1 else str(r[0][1]) for r in runs)


def _and(words: Iterable[str]) -> str:
    *others, last = words
    return f"{', '.join(others)} and {last}" if others else last
