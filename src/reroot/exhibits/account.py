"""The prose of a chapter, which the report sets around its claims and exhibits."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import astuple, dataclass
from typing import Literal

import numpy as np

from reroot.errors import RerootError
from reroot.exhibits.claims import Computed
from reroot.exhibits.tables import NotComputed, signed
from reroot.exhibits.verdicts import STANDINGS, Verdict
from reroot.tables.numbers import is_tiny

LINK = re.compile(r"\[\[([\w.-]+)\]\]")
_GREEK = """alpha beta gamma delta epsilon varepsilon zeta eta theta iota kappa lambda mu nu xi pi
    rho sigma tau phi varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"""
_SYMBOLS = """sum prod int frac sqrt hat bar tilde left right cdot times pm le ge leq geq ne neq sim
    approx to in infty dots ldots cdots partial prime mid Rightarrow log ln exp min max lim text
    mathrm mathbf quad qquad , ; { } %"""
# An equation goes to LaTeX unescaped, so it may use only what both formats set alike.
_COMMANDS = frozenset(f"{_GREEK} {_SYMBOLS}".split())
# Each takes the topics of one standing, which are clauses, joined by the given word.
_OUTCOMES = {
    "holds": ("We confirm {}.", "that"),
    "depends:wording": ("We confirm only in a narrower form {}.", "that"),
    "depends:too_close": ("It is too close to call {}.", "whether"),
    "not_run": ("For lack of data, we could not check {}.", "whether"),
    "depends:other_data": ("Our data are not the paper's, and cannot tell {}.", "whether"),
    "depends:robustness": ("Our further checks weaken the finding {}.", "that"),
    "depends:unstated_choice": ("A choice that the paper does not state decides {}.", "whether"),
    "fails:other_data": ("On our data, which are not the paper's, we do not find {}.", "that"),
    "fails:unstated_choice": ("Under a choice that we had to infer, we do not find {}.", "that"),
    "fails:contradicted": ("Our results contradict the finding {}.", "that"),
}


@dataclass(frozen=True)
class Passage:
    kind: Literal["paragraph", "equation", "exhibit"]
    text: str


@dataclass(frozen=True, kw_only=True)
class Account:
    """Each field is plain text, with blank lines between its paragraphs.

    [[table1]] refers to an exhibit, and as a paragraph of its own places it there. A paragraph
    between $$ and $$ is an equation in LaTeX.
    """

    author: str = ""
    summary: str = ""  # for the abstract
    question: str = ""  # and the method
    claims: str = ""
    work: str = ""  # what was done, and on which data
    findings: str = ""
    differences: str = ""
    # Only a paper has the rest, which the report sets apart from its section.
    proposal: str = ""  # what the paper does, in a sentence
    outcome: str = ""  # how its main conclusions fared
    advice: str = ""  # what a practitioner should take away
    references: str = ""  # a paragraph for each work

    def __post_init__(self) -> None:
        for text in astuple(self):
            for passage in passages(text):
                if passage.kind == "equation":
                    _check(passage.text)


def paragraphs(ours: Computed, *parts: str | Callable[[Computed], str]) -> str:
    """Join fixed text and text written from our numbers, but for what needs absent numbers."""
    written = []
    for part in parts:
        with suppress(NotComputed):
            written.append(part if isinstance(part, str) else signed(part(ours)))
    return "\n\n".join(filter(None, written))


def sentences(*conditional: tuple[bool, str]) -> str:
    """Join the sentences whose conditions are true."""
    return " ".join(text.strip() for is_true, text in conditional if is_true)


def outcome(verdicts: Iterable[Verdict], wording: Mapping[tuple[str, str], str]) -> str:
    """Return a paragraph on the topics of the claims. A topic fares as its worst claim does.

    `wording` has fuller sentences for some cases, by the name of that claim and its standing.
    """
    by_topic = defaultdict(list)
    for verdict in verdicts:
        if verdict.topic:
            by_topic[verdict.topic].append(verdict)
    order = list(STANDINGS)
    worst = [max(each, key=lambda v: order.index(v.standing)) for each in by_topic.values()]

    told = []
    for standing, (frame, conjunction) in _OUTCOMES.items():
        claims = [claim for claim in worst if claim.standing == standing]
        worded = [wording[c.name, standing] for c in claims if (c.name, standing) in wording]
        plain = [f"{conjunction} {c.topic}" for c in claims if (c.name, standing) not in wording]
        if plain:
            told.append(frame.format(_joined(plain)))
        told += worded
    return " ".join(told)


def _joined(clauses: list[str]) -> str:
    """Join clauses by commas, or by semicolons if they have commas of their own."""
    *others, last = clauses
    mark = "; " if any("," in clause for clause in others) else ", "
    return f"{mark.join(others)}{mark}and {last}" if others else last


def p_is(pvalue: float) -> str:
    return "p < 0.001" if is_tiny(pvalue) else f"p = {pvalue:.3f}"


def how_many(flags: Sequence[bool] | np.ndarray) -> str:
    """Return "both", "all 8", "3 of the 8" or "none of the 8"."""
    count, total = int(np.sum(flags)), len(flags)
    if count == total:
        return "both" if total == 2 else f"all {total}"
    return f"{count or 'none'} of the {total}"


def passages(text: str) -> Iterator[Passage]:
    for block in re.split(r"\n\s*\n", text):
        paragraph = " ".join(block.split())
        if placed := LINK.fullmatch(paragraph):
            yield Passage("exhibit", placed[1])
        elif equation := re.fullmatch(r"\$\$(.+)\$\$", paragraph):
            yield Passage("equation", equation[1].strip())
        elif paragraph:
            yield Passage("paragraph", paragraph)


def _check(equation: str) -> None:
    command = re.compile(r"\\([A-Za-z]+|.?)")
    names, rest = command.findall(equation), command.sub(" ", equation)
    unknown = [f"\\{name}" for name in names if name not in _COMMANDS]
    if unknown := unknown + re.findall(r"\^\^|[$%#&~`]|[^ -~]", rest):
        raise RerootError(
            f"The equation '{equation}' uses {unknown[0]}, which the report cannot set.",
            "Use Latin letters, Greek ones such as \\alpha, and the common operators.",
        )
    braces = re.sub(r"[^{}]", "", rest)
    while "{}" in braces:
        braces = braces.replace("{}", "")
    if braces or names.count("left") != names.count("right"):
        raise RerootError(
            f"The equation '{equation}' has a bracket without its partner.",
            "Pair each { with a }, and each \\left with a \\right.",
        )
