"""What a run calls the user's series and data, in the files that people read."""

import csv
import json
import re

import openpyxl


def test_no_name_becomes_a_formula_in_a_spreadsheet(do, folder):
    (folder / "config/studies/mine.yaml").write_text(
        """
        series: {"=1+1": {file: data/x.csv, column: A}, "@B": {file: data/x.csv, column: B}}
        samples: {rolling: {windows: {length: 100, step: 20}}}
        tests:
          - {method: adf, y: ["=1+1", "@B"], sample: rolling}
        """
    )
    do("run")
    paths = [*folder.glob("reports/**/*.csv"), *folder.glob("results/**/cells.csv")]
    lines = [line for path in paths for line in path.read_text("utf-8-sig").splitlines()]
    cells = {cell for row in csv.reader(lines) for cell in row}
    assert {"'=1+1", "'@B"} <= cells
    assert not [cell for cell in cells if re.match(r"[=@+]|-\D", cell)]


def test_a_run_that_needs_no_vintage_names_none(do, folder):
    def read():
        book = openpyxl.load_workbook(folder / "reports/tables.xlsx")
        cells = (str(cell) for sheet in book for row in sheet.values for cell in row)
        paths = (path for kind in ("tex", "html", "md") for path in folder.glob(f"**/*.{kind}"))
        # The command that repeats the run must still keep a later vintage out.
        return " ".join([*cells, *(p.read_text() for p in paths)]).replace("--vintage bundled", "")

    assert "Data: your own files" in do("run")
    assert "the author's own files" in read()
    assert "bundled" not in read()
    recorded = json.loads((folder / "reports/manifest.json").read_text())
    assert recorded["vintage"] == recorded["exhibits"]["mine_table1"]["vintage"] == "bundled"

    (folder / "config/studies/mine.yaml").write_text(
        "simulations: [{name: size, process: {length: 30}, tests: [{method: adf, lags: 0}],"
        " replications: 100}]"
    )
    assert "Data: simulated" in do("run")
    assert "bundled" not in read()
