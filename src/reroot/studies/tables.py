"""What the table of an entry of `tests` has in common with that of a simulation."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

from reroot.exhibits.printed import Explanation, Inference, Printed
from reroot.exhibits.tables import Cell, Heading, Table
from reroot.studies.groups import Names
from reroot.studies.layout import Layout, column_key
from reroot.studies.printed import Claimed
from reroot.studies.quantities import DECISIONS, Quantity


@dataclass(frozen=True, kw_only=True)
class StudyTable:
    """A table before it is filled, with what a paper printed for it and what the author says."""

    names: Names
    table: str  # its name
    figure: str = ""  # the name of its figure, if it has one
    label: str  # its number in the report
    title: str
    text: str
    layout: Layout
    stars: tuple[float, ...] = ()  # the levels at which a rejection earns a star
    printed: list[Claimed]
    printed_replications: int | None
    explanations: list[Explanation]
    inferences: list[Inference]
    attachments: dict[str, bytes]  # the user's code and files of printed numbers, by relative path

    def to_score(self) -> list[Printed]:
        """Return the printed numbers. Where some have stars, their absence is a claim too."""
        starred = {DECISIONS.get(one.quantity) for one in self.printed if one.stars} - {None}
        return [
            Printed(
                self.table,
                *self.layout.keys(one.run, one.quantity),
                one.value,
                one.stars,
                self.printed_replications,
                levels=self.stars if DECISIONS.get(one.quantity) in starred else (),
            )
            for one in self.printed
        ]

    def filled(
        self,
        cells: Mapping[tuple[int, str], Cell],
        shown: Mapping[str, Quantity],
        *,
        is_headed: bool,
        **fields: Any,
    ) -> Table:
        """Put each cell in the place of its run and its quantity.

        Unless the table `is_headed`, its columns have only the headers of their groups.
        """
        # A column is at least as precise as what is printed for it.
        digits = {key: quantity.digits for key, quantity in shown.items()}
        for one in self.printed:
            digits[one.quantity] = max(digits[one.quantity], one.digits)
        is_grouped = any(quantity.over for quantity in shown.values())
        columns = []
        for group, (key, quantity) in product(self.layout.groups, shown.items()):
            own = (quantity.over, quantity.label) if is_grouped else (quantity.label,)
            labels = group.labels + own if is_headed else group.labels
            columns.append(Heading(column_key(group, key), labels))
        placed = []
        for (run, key), cell in cells.items():
            row, column = self.layout.keys(run, key)
            placed.append(replace(cell, row=row, column=column, digits=digits[key]))
        return Table(
            name=self.table,
            number=self.label,
            stub=tuple(self.layout.stub),
            rows=list(self.layout.rows),
            columns=columns,
            cells=placed,
            **fields,
        )
