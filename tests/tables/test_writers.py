"""The writers of a table. pdflatex itself judges whether one fits its page."""

import csv
import io
import re
import shutil
import subprocess
from dataclasses import replace

import numpy as np
import openpyxl
import pandas as pd
import pytest

import reroot
from reroot.report.rendering import latex as report
from reroot.report.rendering.document import Display
from reroot.tables import csv as csv_writer
from reroot.tables import excel, latex, numbers, text
from reroot.tables.model import Entry, Grid, Row

NAMES = [
    "Gross domestic product at market prices, chain-linked volumes, seasonally adjusted, euro area",
    "EUROSTAT_NAMQ_10_GDP_Q_CLV10_MEUR_SCA_B1GQ_EA19_WWW_MMM_AND_SO_ON_WITHOUT_ANY_SPACE_AT_ALL_2024",
    "实际国内生产总值（季节调整）",
    "[50%] & $more_",
]


def grid(rows, columns, stub=1, printed=None):
    entry = Entry.number(-1234.5678, 3, stars="***", printed=printed, differs=bool(printed))
    return Grid(
        stub=tuple(f"Setting {k}" for k in range(stub)),
        columns=[(NAMES[k // 5 % 4], f"lags = {k}") for k in range(columns)],
        rows=[
            Row(
                tuple(NAMES[(k + j) % 4] for j in range(stub)), [entry] * columns, NAMES[k // 9 % 2]
            )
            for k in range(rows)
        ],
        notes=[" ".join(NAMES)] * 3,
    )


@pytest.fixture(scope="module")
def sources():
    """Return each kind of table that we write, as it would stand in a user's paper."""
    days = pd.bdate_range("2001-01-01", periods=80)
    data = pd.DataFrame(np.random.default_rng(0).standard_normal((80, 40)).cumsum(0), days)
    named = data.iloc[:, :4].set_axis(NAMES, axis=1)
    results = [test(named[name], trend="ct") for name in NAMES for test in (reroot.pp, reroot.kpss)]
    bare = [
        reroot.integration_order(data.iloc[:, :4], bootstrap=0).to_latex(),
        reroot.integration_order(named, max_order=3, bootstrap=0).to_latex(),
        reroot.integration_order(data, bootstrap=0).to_latex(),
        results[0].to_latex(),
        reroot.to_latex(results * 2),
    ]
    floats = [rf"\begin{{table}}\centering\caption{{Tests}}{each}\end{{table}}" for each in bare]
    paper = Entry("−1234.56", stars="**")
    for each in (grid(2, 22), grid(30, 3), grid(3, 6, stub=7), grid(12, 6, printed=paper)):
        display = Display(anchor="a", label="Table 1", title=NAMES[1], grid=each, notes=each.notes)
        floats.append(str(report.table(display)))
    return [*bare, *floats]


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
@pytest.mark.filterwarnings("ignore::reroot.RerootWarning")
@pytest.mark.parametrize(
    ("size", "paper"), [(10, "a4paper"), (11, "letterpaper"), (12, "a4paper"), (12, "letterpaper")]
)
def test_every_latex_table_fits_an_article(sources, paper, size, tmp_path):
    # Without graphicx, nothing can shrink a table that is too wide.
    preamble = rf"\documentclass[{size}pt,{paper}]{{article}}\usepackage[margin=1in]{{geometry}}"
    body = "\n\\clearpage\n".join(sources)
    (tmp_path / "paper.tex").write_text(
        rf"{preamble}\usepackage{{booktabs}}\begin{{document}}{body}\end{{document}}"
    )
    command = ["pdflatex", "-interaction=batchmode", "-halt-on-error", "paper.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, check=False)
    log = (tmp_path / "paper.log").read_text("latin-1")
    assert re.findall(r"^!.*|Overfull.*|.*too large.*", log, re.MULTILINE) == []
    assert done.returncode == 0


@pytest.mark.filterwarnings("ignore::reroot.RerootWarning")
def test_a_table_that_is_cut_loses_no_entry_and_states_its_sample(sources):
    assert sources[2].count("I(") >= 40
    assert sources[-4].count("1234.568") == 2 * 22
    assert sources[-3].count("1234.568") == 30 * 3
    for source in sources[:5]:
        assert "2001-01-01" in source
        assert "2001-04-20" in source


def test_latex_stacks_columns_sooner_than_cut_a_word():
    rows = [Row((name,), [Entry.number(-1.234, 3)] * 13) for name in ("M-CADF-GLS", "a", "b")]
    wide = Grid(stub=("Test",), columns=[(str(k),) for k in range(13)], rows=rows)
    assert "M-CADF-GLS &" in latex.written(wide)


def test_a_terminal_stacks_groups_of_columns_and_splits_none_that_fits():
    columns = [(group, f"test {k}") for group in ("Level", "Change") for k in range(5)]
    wide = Grid(stub=("y",), columns=columns, rows=[Row(("a",), [Entry.number(-1e6, 2)] * 10)])
    lines = text.lines(wide)
    assert max(map(len, lines)) <= text.WIDTH
    assert [line.count("−1000000.00") for line in lines] == [0, 0, 5, 0, 0, 0, 5]


@pytest.mark.parametrize("name", ["=1+1", "+A1", "-2+3", "@SUM(A1)", " =1+1", "\t=1+1"])
def test_a_name_that_looks_like_a_formula_stays_text(name, tmp_path):
    table = Grid(stub=(name,), columns=[(name,)], rows=[Row((name,), [Entry.number(-1.2345, 2)])])
    lines = list(csv.reader(io.StringIO(csv_writer.written(table).removeprefix("\ufeff"))))
    assert lines == [[f"'{name}", f"'{name}"], [f"'{name}", "-1.2345"]]
    excel.write(replace(table, notes=[name]), tmp_path / "t.xlsx")
    cells = [cell for row in openpyxl.load_workbook(tmp_path / "t.xlsx").active for cell in row]
    assert [cell.data_type for cell in cells if cell.value == name] == ["s"] * 4
    assert cells[3].value == -1.2345


def test_a_pvalue_is_never_shown_as_zero():
    shown = [Entry.probability(pvalue).text for pvalue in (0.0, 0.00049, 0.0005, 0.0009)]
    assert shown == ["<0.001", "<0.001", "0.001", "0.001"]
    assert [numbers.significant(pvalue) for pvalue in (0.0, 1.234e-20)] == ["<1e-10", "1.23e-20"]
