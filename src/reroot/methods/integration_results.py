"""The orders of integration of several series, and the table of the tests behind them."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from reroot import files
from reroot.distributions.law import LEVELS
from reroot.errors import RerootError, Spelling, as_keyword, spelled
from reroot.methods.assumptions.series import negative_moving_average
from reroot.methods.presentation.tables import STARS_NOTE
from reroot.methods.results import Result
from reroot.tables import csv, html, latex, numbers, text
from reroot.tables.model import Entry, Grid, Row

Battery = Mapping[str, Result]  # the tests of one series, or of one of its differences, by name

DECIDING = "ADF"
FORMS = ("Level", "First difference", "Second difference")
FORMATS = (".tex", ".xlsx", ".csv", ".html")


@dataclass(frozen=True, repr=False)
class IntegrationOrders:
    """Printing it gives one table, with a row for each series.

    Attributes
    ----------
    results : Mapping
        ``results[name][d]["KPSS"]`` is the result of that test on the d-th difference.
    failures : Mapping
        Why a series could not be tested, by name.
    """

    results: Mapping[Any, list[Battery]]
    failures: Mapping[Any, str]
    trend: str
    max_order: int
    level: float
    bootstrap: int

    @property
    def orders(self) -> pd.Series:
        """The order of each series by the ADF test. `max_order` means that or more."""
        found = [self._order(name, DECIDING) for name in self.results]
        return pd.Series(found, list(self.results), dtype=int, name="order")

    @property
    def dissent(self) -> dict[Any, dict[str, int]]:
        """For each series, the tests that give another order, with that order."""
        return {
            name: {
                test: order
                for test in batteries[0]
                if (order := self._order(name, test)) != self._order(name, DECIDING)
            }
            for name, batteries in self.results.items()
        }

    @property
    def warnings(self) -> tuple[str, ...]:
        found = [f"{name} was not tested: " + why for name, why in self.failures.items()]
        if doubtful := [str(name) for name in self.results if self._may_be_higher(name)]:
            found.append(
                f"The order may be too low for {', '.join(doubtful)}: the errors look like a "
                "strong negative moving average, under which unit roots are rejected too often."
            )
        return tuple(found)

    def notes(self, spelling: Spelling = as_keyword) -> list[str]:
        """Say what a reader of the table needs to know, each thing once."""
        draws = f"{self.bootstrap:,} bootstrap draws" if self.bootstrap else "tables"
        terms = "a constant in all tests" + ", and a trend in levels" * (self.trend == "ct")
        notes = [
            self._samples(),
            "Statistics, with lags or bandwidths in brackets. The null of KPSS is stationarity, "
            f"and that of the others a unit root. {STARS_NOTE} P-values are from {draws}. "
            f"There is {terms}. ADF and DF-GLS choose their lags by BIC.",
            f"The order is that of the ADF test at {100 * self.level:g}%, going down from "
            f"I({self.max_order}).",
        ]
        if any(self.dissent.values()):
            notes[-1] += " † Another of the tests gives another order."
        levels = {name: batteries[0][DECIDING] for name, batteries in self.results.items()}
        if filled := [f"{r.interpolated} of {n}" for n, r in levels.items() if r.interpolated]:
            notes.append(f"Interpolated values: {', '.join(filled)}.")
        return notes + [spelled(warning, spelling) for warning in self.warnings]

    def to_dict(self) -> dict[str, Any]:
        """Return the orders and all tests in plain types, ready for JSON."""
        return {
            "orders": {str(name): int(order) for name, order in self.orders.items()},
            "dissent": {str(name): tests for name, tests in self.dissent.items() if tests},
            "failures": {str(name): str(why) for name, why in self.failures.items()},
            **{key: getattr(self, key) for key in ("trend", "max_order", "level", "bootstrap")},
            "results": {
                str(name): [{test: r.to_dict() for test, r in each.items()} for each in batteries]
                for name, batteries in self.results.items()
            },
        }

    def to_frame(self) -> pd.DataFrame:
        """Return the table as numbers, with a row for each series that was tested."""
        rows = [
            {
                "order": self._order(name, DECIDING),
                "dissent": ", ".join(f"{test}: {order}" for test, order in dissent.items()),
                **{
                    f"{'Δ' * d}{test} {key}": getattr(result, key)
                    for d, battery in enumerate(self.results[name])
                    for test, result in battery.items()
                    for key in ("stat", "pvalue", "lags")
                },
            }
            for name, dissent in self.dissent.items()
        ]
        return pd.DataFrame(rows, pd.Index(list(self.results), name="series", tupleize_cols=False))

    def to_latex(self) -> str:
        return latex.written(self.sheet())

    def to_html(self) -> str:
        return html.written(self.sheet())

    def save(self, path: str | Path) -> None:
        """Write the table as .tex, .xlsx, .html or, with p-values and unrounded, as .csv."""
        path = Path(path)
        match checked_format(path):
            case ".xlsx":
                from reroot.tables import excel  # slow to import

                excel.write(self.sheet(), path)
            case ".tex":
                files.write_text(path, self.to_latex())
            case ".html":
                files.write_text(path, f'<!doctype html>\n<meta charset="utf-8">\n{self.to_html()}')
            case _:
                failed = pd.DataFrame({"failure": self.failures}) if self.failures else None
                frame = pd.concat([self.to_frame().convert_dtypes(), failed])
                rows = frame.astype(object).where(frame.notna(), None).itertuples()
                files.write_text(path, csv.of_rows([["series", *frame.columns], *rows]))

    def sheet(self, spelling: Spelling = as_keyword) -> Grid:
        """Return the table that all formats but CSV show."""
        first = next(iter(self.results.values()))
        columns = [(FORMS[d], test) for d, battery in enumerate(first) for test in battery]
        rows = []
        for name, dissent in self.dissent.items():
            tests = (result for battery in self.results[name] for result in battery.values())
            order = Entry(f"I({self._order(name, DECIDING)})", stars="†" if dissent else "")
            rows.append(Row((str(name),), [*map(_entry, tests), order]))
        return Grid(
            title="Orders of integration",
            stub=("Series",),
            columns=[*columns, ("", "Order")],
            rows=rows,
            notes=self.notes(spelling),
        )

    def _samples(self) -> str:
        """State the commonest sample, and each other one with its series."""
        names = defaultdict(list)
        for name, batteries in self.results.items():
            values = batteries[0][DECIDING].to_dict()
            names[f"{values['start']} to {values['end']}"].append(str(name))
        usual, *others = sorted(names, key=lambda sample: -len(names[sample]))
        exceptions = "; ".join(f"{sample} for {', '.join(names[sample])}" for sample in others)
        return f"Sample: {usual}, but {exceptions}." if others else f"Sample: {usual}."

    def __repr__(self) -> str:
        return text.written(self.sheet())

    def _repr_html_(self) -> str:
        return self.to_html()

    def _order(self, name: Any, test: str) -> int:
        for order in range(self.max_order, 0, -1):
            rejects = self.results[name][order - 1][test].pvalue <= self.level
            if rejects == (test == "KPSS"):
                return order
        return 0

    def _may_be_higher(self, name: Any) -> bool:
        """Check the last rejection, on which the order rests."""
        order = self._order(name, DECIDING)
        if order == self.max_order:
            return False
        last = self.results[name][order][DECIDING]
        detrended = (last.series - last.fitted_trend).to_numpy()
        return bool(negative_moving_average(last.name, detrended, remedy=""))


def checked_format(path: Path) -> str:
    if path.suffix.lower() not in FORMATS:
        raise RerootError(f"{path} has no known format.", f"End the name in {', '.join(FORMATS)}.")
    return path.suffix.lower()


def _entry(result: Result) -> Entry:
    stars = numbers.stars(result.pvalue, LEVELS)
    return Entry.number(result.stat, 2, stars=stars, remark=str(result.lags))
