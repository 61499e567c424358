"""The whole report, in order: summary, a section for each chapter, conclusion, appendices."""

from reroot.exhibits.findings import Findings, Source
from reroot.report.rendering import naming
from reroot.report.rendering.document import (
    Block,
    Display,
    Document,
    Paragraph,
    Phrase,
    Section,
    Text,
)
from reroot.report.rendering.dossier import QUICK, Dossier
from reroot.report.rendering.writing import overview, scores
from reroot.report.rendering.writing.chapter import prose, section, with_files
from reroot.report.rendering.writing.displays import displays


def compose(dossier: Dossier) -> Document:
    shown = {chapter.id: displays(dossier, chapter) for chapter in dossier.chapters}
    sections = [section(dossier, chapter, shown[chapter.id]) for chapter in dossier.chapters]
    appendices = [
        _appendix(chapter, body, shown[chapter.id])
        for chapter, body in zip(dossier.chapters, sections, strict=True)
    ]
    abstract, author = overview.abstract(dossier), ""
    opening, summary = scores.study_lines(dossier), []
    first, *others = dossier.chapters
    if dossier.papers:
        outcomes: list[Block] = [overview.verdict(dossier, paper) for paper in dossier.papers]
        summary = [overview.introduction(), Section("the-verdicts", "Verdicts", outcomes + opening)]
        ending = [overview.conclusion(dossier), overview.references(dossier)]
        opening, sections = [], [*scores.scoring(dossier), *sections, *ending]
    else:
        opening += scores.picture(dossier)
        if others:
            sections = scores.scoring(dossier) + sections
        else:  # the study is the whole report
            abstract, author = prose(first.account.summary, shown[first.id]), first.account.author
            sections = sections[0].parts + scores.scoring(dossier)
    return Document(
        title=dossier.title,
        author=author,
        byline=f"reroot {dossier.environment['version']} · data vintage {dossier.vintage} · "
        f"seed {dossier.settings['seed']}",
        banner=QUICK if dossier.quick else "",
        scored=bool(dossier.scored),
        abstract=abstract,
        opening=opening,
        summary=summary,
        sections=sections,
        appendices=[appendix for appendix in appendices if appendix.blocks],
        closing=_sources(dossier),
    )


def _appendix(chapter: Findings, body: Section, shown: dict[str, Display]) -> Section:
    placed = {display.anchor for display in body.displays()}
    rest = [shown[each.name] for each in naming.distinct(chapter)]
    blocks: list[Block] = [display for display in rest if display.anchor not in placed]
    return Section(f"{chapter.id}-appendix", f"Appendix: {chapter.name}", blocks)


def _sources(dossier: Dossier) -> Section:
    environment = dossier.environment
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
    for series_id, source in dossier.sources.items():
        names, name = alike.setdefault(_facts(source), []), _name(series_id, source)
        if name not in names:
            names.append(name)
    series = [
        Paragraph([*(p for name in names for p in (*name, ", ")), *with_files(facts)], small=True)
        for facts, names in alike.items()
    ]
    return Section("data-and-software", "Data and software", [Paragraph(software), *series])


def _name(series_id: str, source: Source) -> Text:
    name = Phrase(naming.series_name(series_id, source), "bold")
    return [name, " (", Phrase(series_id, "code"), ")"] if source.title else [name]


def _facts(source: Source) -> str:
    record = source.record
    held = [
        source.vintage and f"vintage {source.vintage}",
        record.retrieved and f"retrieved {record.retrieved[:10]}",
    ]
    facts = [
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
    sentences = (f"{fact[0].upper()}{fact[1:].rstrip('.')}." for fact in facts if fact)
    return f"{record.first} to {record.last}. {' '.join(dict.fromkeys(sentences))}"
