"""The section of one paper or study: its own prose, set around what the run found."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping

from reroot.exhibits.account import LINK, passages
from reroot.exhibits.findings import Findings
from reroot.exhibits.tables import Table
from reroot.report import naming
from reroot.report.facts import RunFacts, not_run
from reroot.report.rendering.document import (
    Block,
    Display,
    Equation,
    Paragraph,
    Phrase,
    Section,
    Text,
)
from reroot.report.rendering.writing import verdicts
from reroot.report.rendering.writing.displays import has_numbers

_REASONS = {
    "misprint": "Misprint",
    "data": "Other data",
    "unstated": "A choice left unstated",
    "approximation": "Another approximation",
    "unexplained": "Unexplained",
}
_CELLS_NAMED = 3
_FILE = re.compile(r"(?:(?<=file )|(?<=from ))([\w./-]+\.[a-z]\w+)")


def with_appendix(
    facts: RunFacts, chapter: Findings, displays: Mapping[str, Display]
) -> tuple[Section, Section]:
    """Return the section of a paper or a study, and its appendix.

    Exhibits that the prose does not place go to a paper's appendix, and to a study's findings.
    """
    account = chapter.account
    empty = {each.name for each in chapter.exhibits if chapter.is_paper and not has_numbers(each)}
    unplaced = {name: display for name, display in displays.items() if name not in empty}

    def written(text: str) -> list[Block]:
        return prose(text, displays, unplaced)

    alone = len(facts.chapters) == 1 and not chapter.is_paper  # its summary is the abstract
    opening = (
        [] if alone else _title(chapter) + written("" if chapter.is_paper else account.summary)
    )
    parts = {
        "The question and the method": written(account.question),
        "What it claims": written(account.claims),
        "What we did": written(account.work) + _simulations(chapter) + _data(chapter),
        "What we found": written(account.findings),
        "Robustness": [],
        "What differs": _differences(facts, chapter, displays) + written(account.differences),
    }
    if chapter.claims:
        parts["What we found"] += [
            Paragraph([verdicts.counted_claims(chapter.claims)]),
            *verdicts.conclusions(chapter, displays),
        ]
    if chapter.is_paper:
        parts["Robustness"] = _robustness(chapter, displays, unplaced)
    names = (exhibit.name for exhibit in naming.distinct(chapter))
    rest: list[Block] = [displays[name] for name in names if name in unplaced or name in empty]
    if not chapter.is_paper:
        parts["What we found"] += rest
        rest = []
    subsections = [
        Section(f"{chapter.id}-{title.split()[-1].lower()}", title, blocks)
        for title, blocks in parts.items()
        if blocks
    ]
    return (
        Section(chapter.id, chapter.name, opening, subsections),
        Section(f"{chapter.id}-appendix", f"Appendix: {chapter.name}", rest),
    )


def prose(
    text: str, displays: Mapping[str, Display], unplaced: dict[str, Display] | None = None
) -> list[Block]:
    """Turn an account's text into blocks, and take what it places out of `unplaced`."""
    blocks: list[Block] = []
    for passage in passages(text):
        if passage.kind == "equation":
            blocks.append(Equation(passage.text))
        elif passage.kind == "paragraph":
            blocks.append(Paragraph(_linked(passage.text, displays)))
        elif unplaced and passage.text in unplaced:
            blocks.append(unplaced.pop(passage.text))
        elif passage.text not in displays:
            blocks.append(Paragraph([f"[[{passage.text}]]"]))
    return blocks


def with_files(words: str) -> Text:
    """Set the names of files, as in "the file prices.csv", apart from the prose."""
    pieces = enumerate(_FILE.split(words))
    return [Phrase(piece, "code") if position % 2 else piece for position, piece in pieces]


def _linked(paragraph: str, displays: Mapping[str, Display]) -> Text:
    """Turn each [[name]] into a link to its exhibit.

    A reference to no exhibit stays as it was typed, so that its author sees it.
    """
    text: Text = []
    for position, piece in enumerate(LINK.split(paragraph)):
        if position % 2 == 0:
            text.append(piece)
        else:
            text += verdicts.links([displays[piece]]) if piece in displays else [f"[[{piece}]]"]
    return text


def _title(chapter: Findings) -> list[Block]:
    text: Text = [] if chapter.title == chapter.name else [Phrase(chapter.title, "italic")]
    if by := chapter.citation or chapter.account.author:
        text.append(f"{'. ' if text else ''}{by}.")
    return [Paragraph(text)] if text else []


def _simulations(chapter: Findings) -> list[Block]:
    if chapter.simulation is None:
        return []
    counts = chapter.simulation.replications.values()
    span = " to ".join(f"{count:,}" for count in sorted({min(counts), max(counts)}))
    if not chapter.is_paper:
        fewer = ", which is fewer than the study asks for" if chapter.fewer else ""
        return [Paragraph([f"Each simulated process has {span} replications{fewer}."])]
    against = "which is fewer than" if chapter.fewer else "and each at least as many as"
    return [Paragraph([f"Our simulations have {span} replications, {against} the paper used."])]


def _data(chapter: Findings) -> list[Block]:
    """Name the series by where they come from, then the substitutes, then what is missing."""
    origins, substitutes = defaultdict(list), defaultdict(list)
    for series, source in chapter.sources.items():
        name, record = naming.series_name(series, source), source.record
        origins[record.description if source.vintage else record.source].append(name)
        if record.substitute:
            substitutes[record.substitute].append(name)
    text: Text = []
    if origins:
        named = " ".join(f"{'; '.join(names)}: {origin}." for origin, names in origins.items())
        text += [Phrase("Data. ", "bold", target="data-and-software"), *with_files(named)]
    for reason, names in substitutes.items():
        text.append(f" Not the paper's own series: {'; '.join(names)}. {reason}")
    missing = [Paragraph([sentence]) for sentence in not_run(chapter)]
    return [*([Paragraph(text)] if text else []), *missing]


def _robustness(
    chapter: Findings, displays: Mapping[str, Display], unplaced: dict[str, Display]
) -> list[Block]:
    tables = verdicts.robustness_tables(chapter)
    if not any(each.panels for each in chapter.exhibits):
        return [Paragraph(["The paper has no application, so there is no decision to test again."])]
    if not tables:
        return []
    text: Text = [
        *verdicts.links(displays[table.name] for table in tables),
        " sets the paper's test decisions beside our p-values, among them those of a bootstrap and "
        "of any later data. ",
    ]
    if counts := verdicts.standing(tables):
        text.append(
            f"Of the {counts.total()} that we tested, {verdicts.how_far_they_stand(counts)}."
        )
    else:
        text.append("Without the data, none could be tested.")
    varied = [each.name for each in chapter.exhibits if each.role == "sensitivity"]
    if varied := [name for name in varied if name in unplaced]:
        text += [" For other choices, which are not scored, see "]
        text += [*verdicts.links(displays[name] for name in varied), "."]
    names = [table.name for table in tables] + varied
    return [Paragraph(text), *(unplaced.pop(name) for name in names if name in unplaced)]


def _differences(
    facts: RunFacts, chapter: Findings, displays: Mapping[str, Display]
) -> list[Block]:
    tally = facts.tally(chapter)
    if not tally.total:
        return []
    groups = defaultdict(list)
    for score in tally.scores:
        if score.verdict == "differs":
            groups[score.reason, score.explanation].append(score)
    summary = f"Printed numbers reproduced: {tally.headline}."
    if tally.held_out:
        summary += f" Of these, {tally.held_out:,} were held out when our choices were inferred."
    if not groups and tally.reproduced:
        summary += " None that we computed differs."
    blocks: list[Block] = [Paragraph([summary])]
    tables = {each.name: each for each in chapter.exhibits if isinstance(each, Table)}
    for (reason, explanation), group in groups.items():
        text: Text = [
            Phrase(_REASONS[reason] if chapter.is_paper or explanation else "Differing", "bold")
        ]
        for position, (name, count) in enumerate(Counter(s.exhibit for s in group).items()):
            text += [f"{', ' if position else ' ('}{count} in ", *verdicts.links([displays[name]])]
        named = group if len(group) <= _CELLS_NAMED else []
        compared = [naming.compared(tables[score.exhibit], score) for score in named]
        cause = explanation or ("We know of no cause." if chapter.is_paper else "")
        if chapter.fewer and reason == "unexplained" and group[0].simulated:
            cause += " In a quick run, some may be noise."
        blocks.append(Paragraph([*text, "). ", " ".join([*compared, cause])]))
    return blocks
