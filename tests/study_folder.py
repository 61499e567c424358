"""A folder with two monthly series, in which a test runs a study without the workflow."""

from types import SimpleNamespace

import numpy as np
import pandas as pd

from reroot.data.panels.supply import Supply
from reroot.data.readers import read_file
from reroot.errors import RerootError, as_key
from reroot.report.scoring.scorecard import score_chapter
from reroot.studies.chapter import chapter
from reroot.studies.loading import load_study

MONTHS = pd.period_range("1970-01", "1989-12", freq="M", name="date")
DAYS = pd.bdate_range("1970-01-01", "1989-12-31", name="date")
AB = "series:\n  a: {file: m.csv, column: a}\n  b: {file: m.csv, column: b}\n"


class Folder:
    def __init__(self, path):
        rng = np.random.default_rng(3)
        self.path = path
        self.data = pd.DataFrame(rng.normal(size=(240, 2)).cumsum(0) + 100, MONTHS, ["a", "b"])
        self.daily = pd.Series(rng.normal(size=len(DAYS)).cumsum() + 500, DAYS, name="d")

    def load(self, text):
        self.data.to_csv(self.path / "m.csv")
        if "d.csv" in text:
            self.daily.to_csv(self.path / "d.csv")
        (self.path / "s.yaml").write_text(text, encoding="utf-8")
        return load_study(self.path / "s.yaml", self.path)

    def run(self, text, gaps="refuse"):
        """Return the first table, and keep the panels and why others are absent."""
        self.file = file = self.load(text)
        specs = {file.series_id(name): spec for name, spec in file.study.series.items()}

        def read(key):
            reading = read_file(self.path / specs[key].file, specs[key].read_options)
            return reading.series.to_frame(key)

        self.chapter, self.panels, self.refusals = chapter(file), {}, ""
        for name, make in self.chapter.panels.items():
            try:
                self.panels[name] = make(Supply(read, gaps, extended=True))
            except RerootError as error:
                self.refusals += error.spelled(as_key)
        self.exhibits = self.chapter.empirical(self.panels)
        return self.exhibits[0]

    def series(self, spec, rest=""):
        self.run(f"{AB}{rest}  z: {spec}\ntests: [{{method: kpss, y: z}}]")
        return self.panels["z"]["z"] if self.panels else self.refusals

    def scores(self, text):
        self.table, found = self.run(text), self.chapter
        keys = {key: getattr(found, key) for key in ("id", "explanations", "inferences")}
        findings = SimpleNamespace(**keys, exhibits=self.exhibits, is_paper=False)
        return score_chapter(findings, found.printed)


def column(table, name="stat"):
    return [cell.text or cell.value for cell in table.cells if cell.column.endswith(f"stat={name}")]
