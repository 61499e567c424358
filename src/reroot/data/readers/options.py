"""What a user can say about a file that does not explain itself."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, ConfigDict, Field

from reroot.schema import Name, Strict, listed
from reroot.timeline.labels.parsing import DateOrder

DecimalMark = Literal[".", ","]
Frequency = Literal["annual", "quarterly", "monthly", "weekly", "daily"]
Dash = Literal["missing", "zero"]
Span = tuple[Any, Any]  # the first and last date of a sample; None leaves that side open
NONE = "none"  # as `date_column`, the rows have no dates; as `na`, no number is a code


class ReadOptions(Strict):
    """The options of the reader. Each settles one doubt, and None leaves it to the file."""

    # YAML loads `sheet: 2020` as a number.
    model_config = ConfigDict(coerce_numbers_to_str=True)

    column: Name | None = Field(
        default=None, description="The column to read, if there are several."
    )
    date_column: Name | None = Field(default=None, description="The column that holds the dates.")
    sheet: Name | None = Field(
        default=None, description="The sheet or table, by its name or by its number from 1."
    )
    frequency: Frequency | None = Field(
        default=None, description="Which, in a file that mixes them."
    )
    date_order: DateOrder | None = Field(default=None, description="How to read 01/02/1980.")
    decimal: DecimalMark | None = Field(default=None, description="The decimal mark.")
    na: Annotated[tuple[Name, ...], BeforeValidator(lambda v: () if v is None else listed(v))] = (
        Field(default=(), description="A further code for a missing value; repeatable.")
    )
    dash: Dash | None = Field(default=None, description="What a lone - means.")
    encoding: str | None = Field(default=None, description="The text encoding, such as cp1252.")

    @property
    def samples(self) -> tuple[Span, ...]:
        """Return the samples outside which a fault does not stop the reading."""
        return ()

    def within(self, *samples: Span) -> "ReadOptions":
        """Return these options for a series of which only some samples will be used.

        The series is not cut: it only loses the faulty rows that lie outside all the samples.
        """
        if not samples or (None, None) in samples:
            return self
        return _Sampled(**self.model_dump(include=set(ReadOptions.model_fields)), spans=samples)


class _Sampled(ReadOptions):
    """Options with their samples, which must not become a flag or a study's key."""

    spans: tuple[Span, ...]

    @property
    def samples(self) -> tuple[Span, ...]:
        return self.spans
