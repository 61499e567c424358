"""Jinja environments that escape every value for their format."""

from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup, escape

from reroot import markup
from reroot.report.rendering import document
from reroot.tables.model import DIFFERS

_LOADER = jinja2.FileSystemLoader(Path(__file__).with_name("templates"))


def render(name: str, **values: Any) -> str:
    """Render a template. A value that is already in the format must be marked `safe`."""
    environment = _ENVIRONMENTS[Path(name).suffix]
    return environment.get_template(name).render(DIFFERS=DIFFERS, **values)


def _html(value: Any) -> Markup:
    if isinstance(value, Markup):
        return value
    return Markup(markup.with_subscripts(str(escape(value)), "<sub>", "</sub>"))


def _latex(value: Any) -> str:
    return value if isinstance(value, Markup) else markup.latex(str(value))


def _markdown(value: Any) -> str:
    if isinstance(value, Markup):
        return value
    text = markup.plain(" ".join(str(value).split()))
    return "".join(f"\\{letter}" if letter in "\\`*<>|[]&$" else letter for letter in text)


def _environment(**options: Any) -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=_LOADER,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        **options,
    )
    environment.filters["plain"] = markup.plain
    for kind in (document.Paragraph, document.Equation, document.Items):
        environment.tests[kind.__name__] = lambda block, kind=kind: isinstance(block, kind)
    return environment


_ENVIRONMENTS = {
    ".html": _environment(autoescape=True, finalize=_html),
    ".md": _environment(finalize=_markdown),
    ".tex": _environment(
        finalize=_latex,
        block_start_string="<%",
        block_end_string="%>",
        variable_start_string="<<",
        variable_end_string=">>",
        comment_start_string="<#",
        comment_end_string="#>",
    ),
}
