"""What a run calls the user's series and data, in the files that people read."""

import csv
import re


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
