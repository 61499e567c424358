"""The orders of integration of several series, and the table of the tests behind them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from reroot import files
from reroot.distributions.law import LEVELS
from reroot.errors import Spelling, as_keyword, spelled
from reroot.methods.arguments.options import check_ending
from reroot.methods.assumptions.doubts import Caution
from reroot.methods.assumptions.orders import Doubt, gathered, names_by
from reroot.methods.presentation.tables import STARS_NOTE
from reroot.methods.results import Result, in_plain_types
from reroot.tables import csv, html, latex, numbers, text
from reroot.tables.model import Entry, Grid, Row

Battery = Mapping[str, Result]  # the tests of one series, or of one of its differences, by name

DECIDING = "ADF"
FORMS = ("Level", "First difference", "Second difference")
FORMATS = (".tex", ".xlsx", ".csv", ".html")


@dataclass(frozen=True)
class Examined:
    """What was found for one series. `batteries[d]` holds the tests of its d-th difference."""

    batteries: list[Battery]
    chosen: dict[str, Any]
    order: int
    dissent: dict[str, int]
    doubts: Sequence[Doubt]

    @property
    def doubt(self) -> str:
        return self.doubts[0].word if self.doubts else ""

    @property
    def of_level(self) -> Result:
        return self.batteries[0][DECIDING]

    @property
    def sample(self) -> dict[str, Any]:
        values = self.of_level.to_dict()
        return {key: values[key] for key in ("start", "end")}

    @property
    def terms(self) -> str:
        """The deterministic terms in letters, as "c, t, s"."""
        return ", ".join([*self.chosen["trend"], *(["s"] if self.chosen["seasonal"] else [])])


@dataclass(frozen=True, repr=False)
class IntegrationOrders:
    """The order of integration of each series. Printing it gives a table with a row for each.

    Attributes
    ----------
    failures : Mapping
        Why a series could not be tested, by name.
    trend, seasonal, max_order, level, bootstrap
        The options of the call.
    """

    _examined: Mapping[Any, Examined]
    failures: Mapping[Any, str]
    trend: str
    seasonal: bool | str
    max_order: int
    level: float
    bootstrap: int

    @property
    def orders(self) -> pd.Series:
        """The order of each series. `max_order` means that or more."""
        found = [each.order for each in self._examined.values()]
        return pd.Series(found, list(self._examined), dtype=int, name="order")

    @property
    def results(self) -> dict[Any, list[Battery]]:
        """``results[name][d]["KPSS"]`` is the result of that test on the d-th difference."""
        return {name: each.batteries for name, each in self._examined.items()}

    @property
    def chosen(self) -> dict[Any, dict[str, Any]]:
        """The `trend` and `seasonal` with which the level of each series was tested."""
        return {name: dict(each.chosen) for name, each in self._examined.items()}

    @property
    def doubts(self) -> dict[Any, str]:
        """For each series, a word for the main doubt about its order; "" if there is none."""
        return {name: each.doubt for name, each in self._examined.items()}

    @property
    def dissent(self) -> dict[Any, dict[str, int]]:
        """For each series, the tests that give another order, with that order."""
        return {name: dict(each.dissent) for name, each in self._examined.items()}

    @property
    def warnings(self) -> tuple[Caution, ...]:
        """The series that were not tested, and each kind of doubt with the series it concerns."""
        untested = (Caution(f"{name} was not tested.", why) for name, why in self.failures.items())
        doubts = {str(name): each.doubts for name, each in self._examined.items()}
        return *untested, *gathered(doubts)

    def notes(self, spelling: Spelling | None = as_keyword) -> list[str]:
        """Say what a reader of the table needs to know.

        Without a `spelling` the notes are for a paper, and do not say what to type.
        """
        draws = f"{self.bootstrap:,} bootstrap draws" if self.bootstrap else "tables"
        notes = [
            " ".join([self._samples(), *self._invented_values()]),
            "Statistics, with lags or bandwidths in brackets. The null of KPSS is stationarity, "
            f"and that of the others a unit root. {STARS_NOTE} P-values are from {draws}. "
            f"{self._terms()} ADF and DF-GLS choose their lags by BIC.",
            rule_in_words(self.level, self.max_order),
        ]
        if spelling:
            return notes + [spelled(warning, spelling) for warning in self.warnings]
        return notes + [warning.finding for warning in self.warnings]

    def to_dict(self) -> dict[str, Any]:
        """Return the orders and all tests in plain types, ready for JSON."""
        options = ("trend", "seasonal", "max_order", "level", "bootstrap")
        values = {
            "orders": {name: each.order for name, each in self._examined.items()},
            "chosen": self.chosen,
            "doubts": {name: word for name, word in self.doubts.items() if word},
            "dissent": {name: tests for name, tests in self.dissent.items() if tests},
            "failures": self.failures,
            "warnings": self.warnings,
            **{key: getattr(self, key) for key in options},
            "results": {
                name: [{test: r.to_dict() for test, r in each.items()} for each in batteries]
                for name, batteries in self.results.items()
            },
        }
        return in_plain_types(values)

    def to_frame(self) -> pd.DataFrame:
        """Return the table as numbers, with a row for each series that was tested."""
        rows = [
            {
                "order": each.order,
                "dissent": ", ".join(f"{test}: {order}" for test, order in each.dissent.items()),
                **{
                    f"{'Δ' * d}{test} {key}": getattr(result, key)
                    for d, battery in enumerate(each.batteries)
                    for test, result in battery.items()
                    for key in ("stat", "pvalue", "lags")
                },
                "doubt": each.doubt,
                **each.chosen,
                **each.sample,
            }
            for each in self._examined.values()
        ]
        index = pd.Index(list(self._examined), name="series", tupleize_cols=False)
        return pd.DataFrame(rows, index)

    def to_latex(self) -> str:
        """Return the table for a paper. It needs booktabs, and has no caption."""
        return latex.written(self.sheet(None))

    def to_html(self) -> str:
        """Return the table for a web page."""
        return html.written(self.sheet(None))

    def save(self, path: str | Path) -> None:
        """Write the table as .tex, .xlsx, .html or, with p-values and unrounded, as .csv."""
        path = Path(path)
        check_ending("path", path, FORMATS)
        match path.suffix.lower():
            case ".xlsx":
                from reroot.tables import excel  # slow to import

                excel.write(self.sheet(None), path)
            case ".tex":
                files.write_text(path, self.to_latex())
            case ".html":
                files.write_text(path, f'<!doctype html>\n<meta charset="utf-8">\n{self.to_html()}')
            case _:
                failed = pd.DataFrame({"failure": self.failures}) if self.failures else None
                frame = pd.concat([self.to_frame().convert_dtypes(), failed])
                rows = frame.astype(object).where(frame.notna(), None).itertuples()
                files.write_text(path, csv.of_rows([["series", *frame.columns], *rows]))

    def sheet(self, spelling: Spelling | None = as_keyword) -> Grid:
        """Return the table that all formats but CSV show. `spelling` is as in `notes`."""
        has_doubts = any(self.doubts.values())
        rows = []
        for name, each in self._examined.items():
            entries = {("", "Terms"): Entry(each.terms)} if self._chooses else {}
            for form, battery in zip(FORMS, each.batteries, strict=False):
                entries |= {(form, test): _entry(result) for test, result in battery.items()}
            entries["", "Order"] = Entry(f"I({each.order})")
            if has_doubts:
                entries["", "Doubt"] = Entry(each.doubt)
            rows.append(Row((str(name),), list(entries.values())))
        return Grid(
            title="Orders of integration",
            stub=("Series",),
            columns=list(entries),
            rows=rows,
            notes=self.notes(spelling),
        )

    def __repr__(self) -> str:
        return text.written(self.sheet())

    def _repr_html_(self) -> str:
        return html.written(self.sheet())

    @property
    def _chooses(self) -> bool:
        return "auto" in (self.trend, self.seasonal)

    def _terms(self) -> str:
        if self._chooses:
            return (
                "The terms were chosen for each series: c is a constant, t a trend in levels, and "
                "s seasonal means."
            )
        in_all = "are a constant and seasonal means" if self.seasonal else "is a constant"
        in_levels = ", and a trend in levels" if self.trend == "ct" else ""
        return f"There {in_all} in all tests{in_levels}."

    def _samples(self) -> str:
        """State the commonest sample, and each other one with its series."""
        names = names_by(
            {
                name: "{start} to {end}".format(**each.sample)
                for name, each in self._examined.items()
            }
        )
        usual, *others = names
        exceptions = "; ".join(f"{sample} for {', '.join(names[sample])}" for sample in others)
        return f"Sample: {usual}, but {exceptions}." if others else f"Sample: {usual}."

    def _invented_values(self) -> list[str]:
        """Say what was excluded, and how many values were interpolated."""
        levels = {name: each.of_level for name, each in self._examined.items()}
        names = names_by({name: result.exclusion for name, result in levels.items()})
        sentences = [
            f"{sentence[:-1]} for {', '.join(names[sentence])}." if len(names) > 1 else sentence
            for sentence in filter(None, names)
        ]
        if filled := [f"{r.interpolated} of {n}" for n, r in levels.items() if r.interpolated]:
            sentences.append(f"Interpolated values: {', '.join(filled)}.")
        return sentences


def rule_in_words(level: float, max_order: int) -> str:
    """Say how the order is decided, for a table's note."""
    return (
        "The order is the number of differences that the ADF test needs to reject a unit root at "
        f"{100 * level:g}%. The differences are tested first, and I({max_order}) means "
        f"{max_order} or more."
    )


def _entry(result: Result) -> Entry:
    stars = numbers.stars(result.pvalue, LEVELS)
    return Entry.number(result.stat, 2, stars=stars, remark=str(result.lags))
