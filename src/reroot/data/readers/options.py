"""What a user can say about a file that does not explain itself."""

from typing import Literal

from pydantic import ConfigDict

from reroot.schema import Strict

DateOrder = Literal["dmy", "mdy"]
DecimalMark = Literal[".", ","]


class ReadOptions(Strict):
    """Each option settles one doubt. None leaves it to the file."""

    # YAML loads `sheet: 2020` as a number.
    model_config = ConfigDict(coerce_numbers_to_str=True)

    column: str | None = None
    date_column: str | None = None
    sheet: str | None = None
    date_order: DateOrder | None = None
    decimal: DecimalMark | None = None
    encoding: str | None = None
