"""The whole report, in order: summary, a section for each chapter, conclusion, appendices."""

from reroot.exhibits.findings import Source
from reroot.report import naming
from reroot.report.facts import QUICK, RunFacts
from reroot.report.rendering.document import Block, Document, Paragraph, Phrase, Section, Text
from reroot.report.rendering.writing import overview, scores
from reroot.report.rendering.writing.chapter import prose, with_appendix, with_files
from reroot.report.rendering.writing.displays import displays
from reroot.wording import capitalised


def compose(facts: RunFacts) -> Document:
    sections, appendices = [], []
    for chapter in facts.chapters:
        section, appendix = with_appendix(facts, chapter, displays(facts, chapter))
        sections.append(section)
        if appendix.blocks:
            appendices.append(appendix)
    abstract, author = overview.abstract(facts), ""
    opening, summary = scores.study_lines(facts), []
    first, *others = facts.chapters
    if facts.papers:
        outcomes: list[Block] = [overview.verdict(facts, paper) for paper in facts.papers]
        summary = [overview.introduction(), Section("the-verdicts", "Verdicts", outcomes + opening)]
        ending = [overview.conclusion(facts), overview.references(facts)]
        opening, sections = [], [*scores.scoring(facts), *sections, *ending]
    else:
        opening += scores.picture(facts)
        if others:
            sections = scores.scoring(facts) + sections
        else:  # the study is the whole report
            abstract = prose(first.account.summary, displays(facts, first))
            author = first.account.author
            sections = sections[0].parts + scores.scoring(facts)
    return Document(
        title=facts.title,
        author=author,
        byline=f"reroot {facts.environment['version']} · {facts.data.phrase} · "
        f"seed {facts.settings['seed']}",
        banner=QUICK if facts.quick else "",
        scored=bool(facts.scored),
        abstract=abstract,
        opening=opening,
        summary=summary,
        sections=sections,
        appendices=appendices,
        closing=_sources(facts),
    )


def _sources(facts: RunFacts) -> Section:
    environment = facts.environment
    commit = f", commit {environment['commit']}" if environment["commit"] else ""
    software: Text = [
        f"This report was written by reroot {environment['version']} (source digest "
        f"{environment['source_digest']}{commit}) on Python {environment['python']}. Beside it, ",
        Phrase("tables.xlsx", "code"),
        " and ",
        Phrase("scorecard.csv", "code"),
        " hold the numbers, ",
        Phrase("README.md", "code"),
        " maps each exhibit to its program, and ",
        Phrase("manifest.json", "code"),
        " has the hashes of all inputs and outputs.",
    ]
    alike: dict[str, list[Text]] = {}  # the columns of one file share a paragraph
    for series_id, source in facts.sources.items():
        names, name = alike.setdefault(_about(source), []), _name(series_id, source)
        if name not in names:
            names.append(name)
    series = [
        Paragraph([*(p for name in names for p in (*name, ", ")), *with_files(about)], small=True)
        for about, names in alike.items()
    ]
    return Section("data-and-software", "Data and software", [Paragraph(software), *series])


def _name(series_id: str, source: Source) -> Text:
    name = Phrase(naming.series_name(series_id, source), "bold")
    return [name, " (", Phrase(series_id, "code"), ")"] if source.title else [name]


def _about(source: Source) -> str:
    record = source.record
    held = [
        source.vintage and f"vintage {source.vintage}",
        record.retrieved and f"retrieved {record.retrieved[:10]}",
    ]
    details = [
        record.definition,
        record.unit and f"Unit: {record.unit}",
        record.source,
        ", ".join(filter(None, held)),
        record.citation,
        record.rights,
        record.substitute and f"Substitute: {record.substitute}",
        record.notice,
        source.stale,
    ]
    sentences = (f"{capitalised(detail).rstrip('.')}." for detail in details if detail)
    return f"{record.first} to {record.last}. {' '.join(dict.fromkeys(sentences))}"
