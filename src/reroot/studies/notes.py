"""The notes under a study's table, and its advice. Each thing is said once, with its tests."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import groupby

from reroot.errors import as_key, spelled
from reroot.studies.entries import Entry
from reroot.studies.layout import label
from reroot.studies.outcomes import DOUBT, SAMPLE, Outcome
from reroot.studies.specification import Series
from reroot.wording import capitalised, listed

_SPELLED_OUT = 3  # a note counts more tests than this, and names only their rows
_LISTED = 6  # a fact that more tests than this share is given as the usual one
_FIGURE = re.compile(r"[-−]?\d[\d.,]*(?:e-?\d+)?")
_LIMIT = re.compile(r"^(chosen by .*? from 0 to )(\d+)")
_WITHOUT_NEWS = {"", "as shown", "the test has none"}


def of_table(entry: Entry, outcomes: Sequence[Outcome], shown: Sequence[str]) -> list[str]:
    """Return what a reader of the printed table needs. It holds no advice to the author."""
    cells = [one.cells[key] for one in outcomes for key in shown if key in one.cells]
    has_doubts = any(cell.stars == DOUBT for cell in cells)
    has_tests = any(cell.pvalue is not None for cell in cells) and not entry.over_windows
    return [
        *_nulls(entry, outcomes),
        *([_about_stars(entry.stars)] if has_tests and entry.stars else []),
        *_facts(entry, outcomes, has_dates={"start", "end"} <= set(shown)),
        *_grouped(entry, [outcome.notes for outcome in outcomes]),
        *_of_series(entry),
        *([f"{DOUBT} marks an order that is in doubt."] if has_doubts else []),
        *(finding for finding, _ in _warnings(entry, outcomes)),
    ]


def advice(entry: Entry, outcomes: Sequence[Outcome], shown: Sequence[str]) -> list[str]:
    """Return the warnings with their remedies, and name the columns that stayed empty."""
    said = [" ".join(filter(None, warning)) for warning in _warnings(entry, outcomes)]
    found = {key for outcome in outcomes for key in outcome.cells}
    if found and (empty := [f"'{key}'" for key in shown if key not in found]):
        said.append(f"None of these tests gives {listed(empty)}. Remove it, or change the options.")
    return said


def refusals(entry: Entry, outcomes: Sequence[Outcome]) -> str:
    """Say why some tests were not run."""
    return " ".join(_grouped(entry, [[one.refusal] if one.refusal else [] for one in outcomes]))


def subject(entry: Entry) -> str:
    """Name the one series or group that an entry tests, or return "" if there are several."""
    names = {run.y for run in entry.runs}
    groups = set(map(entry.names.group_of, names))
    orders = {run.differences for run in entry.runs}
    if len(groups) > 1:
        return ""
    (name,) = names if len(names) == 1 else groups
    return "Δ" * orders.pop() + name if len(orders) == 1 else name


def _about_stars(levels: Sequence[float]) -> str:
    marks = listed("*" * count for count in range(1, len(levels) + 1))
    percents = listed(f"{100 * level:g}%" for level in levels)
    if len(levels) == 1:
        return f"* rejects the null at the {percents} level."
    return f"{marks} reject the null at the {percents} levels."


def _nulls(entry: Entry, outcomes: Sequence[Outcome]) -> list[str]:
    """State each null hypothesis, with the tests that have it."""
    methods: dict[str, dict[str, None]] = defaultdict(dict)
    for run, outcome in zip(entry.runs, outcomes, strict=True):
        if outcome.null:
            methods[outcome.null][label("method", run.method)] = None
    is_one = len({(run.y, run.differences) for run in entry.runs}) == 1
    tested = subject(entry) if is_one else "the series"
    return [
        f"The null{f' of {listed(which)}' if len(methods) > 1 else ''} is that {tested} {null}."
        for null, which in methods.items()
    ]


def _facts(entry: Entry, outcomes: Sequence[Outcome], *, has_dates: bool) -> list[str]:
    """Write a sentence for each kind of fact, as in "Lags: 4 (No. 1); chosen by BIC (No. 2)"."""
    ran = [number for number, outcome in enumerate(outcomes) if outcome.cells]
    # A difference starts a period later than its level, which needs no note.
    least = min(run.differences for run in entry.runs)
    levels = [number for number in ran if entry.runs[number].differences == least]
    sentences = []
    for kind in dict.fromkeys(kind for outcome in outcomes for kind in outcome.facts):
        among, by_text = levels if kind == SAMPLE else ran, defaultdict(list)
        texts = _with_one_limit([outcomes[number].facts.get(kind, "") for number in among])
        for number, text in zip(among, texts, strict=True):
            if text not in _WITHOUT_NEWS:
                by_text[text].append(number)
        if not by_text or (kind == SAMPLE and has_dates):
            continue
        usual = max(by_text, key=lambda text: len(by_text[text]))
        is_everywhere = sum(map(len, by_text.values())) == len(among)
        is_long = len(by_text) == 1 or len(by_text[usual]) > _LISTED
        rest = [usual] if is_everywhere and is_long and by_text.pop(usual) else []
        parts = [f"{text} ({_which(entry, numbers, among)})" for text, numbers in by_text.items()]
        parts += [f"otherwise {text}" if parts else text for text in rest]
        sentences.append(f"{kind}: {'; '.join(parts)}.")
    return sentences


def _with_one_limit(texts: list[str]) -> list[str]:
    """Merge the lag rules that differ only in their largest order, which the sample sets."""
    limits = defaultdict(set)
    for text in texts:
        if found := _LIMIT.match(text):
            limits[found[1]].add(int(found[2]))

    def merged(found: re.Match[str]) -> str:
        least, most = min(limits[found[1]]), max(limits[found[1]])
        return found[0] if least == most else f"{found[1]}a limit of {least}-{most}"

    return [_LIMIT.sub(merged, text) for text in texts]


def _of_series(entry: Entry) -> list[str]:
    """Say how the series were made. What holds for a whole group is said of the group."""
    names = entry.names
    needed = names.needed_for(*(name for run in entry.runs for name in run.series))
    sizes = Counter(map(names.group_of, set(needed)))
    formulas, treated = {}, defaultdict[str, dict[str, None]](dict)
    for name in needed:
        spec, group = names.series[name], names.group_of(name)
        if spec.formula or sizes[group] > 2:
            name = group
        if spec.formula:
            formulas[name] = f"{name} = {' '.join(spec.formula.split())}{_alignment(spec)}."
        steps = list[str](spec.transform)
        if spec.aggregate and not spec.formula:
            steps.insert(0, f"{spec.aggregate.to} {spec.aggregate.how}")
        if steps:
            treated[", then ".join(steps)][name] = None
    transforms = (f"Transform of {listed(which)}: {how}." for how, which in treated.items())
    return [*formulas.values(), *transforms]


def _alignment(spec: Series) -> str:
    """Say how a formula's series were brought to one frequency."""
    text = f", on each series' {spec.aggregate.to} {spec.aggregate.how}" if spec.aggregate else ""
    if spec.interpolate:
        text += ", with less frequent series interpolated between the middles of their periods"
    return text


def _warnings(entry: Entry, outcomes: Sequence[Outcome]) -> list[tuple[str, str]]:
    """Return each warning's finding, after the tests that it concerns, and its remedy.

    Those that differ only in names and figures count as one.
    """
    groups: dict[str, dict[int, tuple[str, str, str]]] = defaultdict(dict)
    for number, (run, outcome) in enumerate(zip(entry.runs, outcomes, strict=True)):
        for warning in outcome.warnings:
            finding = spelled(getattr(warning, "finding", warning), as_key)
            general = re.sub(r" \([^()]*\d[^()]*\)", "", finding)  # without figures in brackets
            general = _renamed(_renamed(general, [run.y], "the series"), run.x, "x")
            remedy = spelled(getattr(warning, "remedy", ""), as_key)
            groups[_FIGURE.sub("", general)][number] = finding, general, remedy
    found = []
    for group in groups.values():
        findings, generals, remedies = zip(*group.values(), strict=True)
        text = findings[0] if len(set(findings)) == 1 else capitalised(generals[0])
        if len(set(generals)) > 1:
            text += " These figures are those of the first such test."
        which = _which(entry, list(group), range(len(entry.runs)))
        remedy = remedies[0] if len(set(remedies)) == 1 else f"For the first of them: {remedies[0]}"
        found.append((f"{which}: {text}" if which else text, remedy))
    return found


def _renamed(text: str, names: Iterable[str], stand_in: str) -> str:
    """Replace the names of series. After a word such as "covariate", a name is only dropped."""
    for name in sorted(names, key=len, reverse=True):
        whole = rf"Δ*{re.escape(name)}(?!\w)"
        text = re.sub(rf"(?<=covariate) {whole}", "", text)
        text = re.sub(rf"(?:(?<=^)|(?<=\bof )|(?<=\bfor )){whole}", stand_in, text)
    return text


def _grouped(entry: Entry, texts: Sequence[Sequence[str]]) -> list[str]:
    """Say each of the runs' texts once, after the tests that it concerns."""
    groups = defaultdict(list)
    for number, said in enumerate(texts):
        for text in said:
            groups[text].append(number)
    by_tests = defaultdict(list)
    for text, numbers in groups.items():
        by_tests[_which(entry, numbers, range(len(texts)))].append(text)
    shared = by_tests.pop("", [])
    return shared + [f"{which}: {' '.join(said)}" for which, said in by_tests.items()]


def _which(entry: Entry, numbers: list[int], among: Sequence[int]) -> str:
    """Name some runs by their numbers or by their settings. All of `among` need no name."""
    if len(numbers) == len(among):
        return ""
    if entry.layout.is_numbered:
        return f"No. {_ranges([number + 1 for number in numbers])}"
    runs = entry.runs
    for key in runs[0].varying:
        words = dict.fromkeys(runs[number].varying[key] for number in numbers)
        if sum(runs[number].varying[key] in words for number in among) == len(numbers):
            return listed(label(key, word) for word in words)
    rows = defaultdict(list)
    for number in numbers:
        row, *rest = (label(key, word) for key, word in runs[number].varying.items())
        rows[row].append(" ".join(rest))
    if len(numbers) > _SPELLED_OUT:
        return f"{len(numbers)} tests of {listed(rows)}"
    return "; ".join(f"{row} ({', '.join(rest)})" for row, rest in rows.items())


def _ranges(numbers: list[int]) -> str:
    """Write 1, 2, 3, 7 as "1-3, 7"."""
    runs = (list(run) for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0]))
    return ", ".join(f"{r[0][1]}-{r[-1][1]}" if len(r) > 1 else str(r[0][1]) for r in runs)
