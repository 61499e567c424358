import pytest

from reroot.exhibits.tables import Cell
from reroot.report.scoring.scorecard import reproduces


@pytest.mark.parametrize(
    ("cell", "printed", "replications", "expected"),
    [
        (Cell(-8.8499), "-8.9", None, False),
        (Cell(-8.851), "-8.9", None, True),
        (Cell(0.204), "0.20", None, True),
        (Cell(0.204), "0.200", None, False),
        # 0.5 + 3.5·√(1 + 1) = 5.45
        (Cell(35.4, 1.0, 5000), "30", 5000, True),
        (Cell(35.5, 1.0, 5000), "30", 5000, False),
        # With four times our count the paper's error is half of ours: 0.5 + 3.5·√1.25 = 4.41
        (Cell(34.4, 1.0, 5000), "30", 20_000, True),
        (Cell(34.5, 1.0, 5000), "30", 20_000, False),
    ],
)
def test_the_rule_worked_by_hand(cell, printed, replications, expected):
    assert reproduces(cell, printed, replications) is expected
