"""Jinja environments that escape every value for their format."""

from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup, escape

from reroot import markup
from reroot.exhibits.tables import Table
from reroot.report.rendering import dossier
from reroot.report.scoring import scorecard

_LOADER = jinja2.FileSystemLoader(Path(__file__).with_name("templates"))
_GLOBALS = {
    "DIFFERS": dossier.DIFFERS,
    "QUICK": dossier.QUICK,
    "RULE": scorecard.RULE,
    "file_stem": dossier.file_stem,
    "heading": dossier.heading,
    "label": dossier.label,
    "not_run": dossier.not_run,
    "sections": dossier.sections,
    "is_table": lambda exhibit: isinstance(exhibit, Table),
}


def render(name: str, **values: Any) -> str:
    """Render a template. A value that is already in the format must be marked `safe`."""
    environment = _ENVIRONMENTS[Path(name).suffix]
    return environment.get_template(name).render(**_GLOBALS, **values)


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
    return jinja2.Environment(
        loader=_LOADER,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        **options,
    )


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
