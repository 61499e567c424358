"""config/config.yaml, and the settings of one run."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, NonNegativeInt, PositiveFloat

from reroot import files, schema
from reroot.schema import Name, Strict, listed

QUICK_SCALE = 0.05


class Replications(Strict):
    scale: PositiveFloat = Field(default=1.0, allow_inf_nan=False)
    counts: dict[str, Annotated[int, Field(ge=10)]] = Field(default_factory=dict)


class Config(Strict):
    """The defaults stand here and, with their explanations, in the packaged config.yaml."""

    format: int = 1
    seed: NonNegativeInt = 1
    vintage: Name = "latest"
    papers: Annotated[tuple[str, ...], BeforeValidator(listed)] = ("all",)
    gaps: Literal["interpolate", "truncate", "refuse"] = "interpolate"
    replications: Replications = Replications()


class Settings(Config):
    """The config, with what `reroot run` or `snakemake --config` adds for one run."""

    quick: bool = False
    offline: bool = False
    strict: bool = False
    only: Name = ""


def load_settings(workdir: Path, overrides: Mapping[str, Any]) -> Settings:
    config = schema.load(files.config(workdir), Config)
    return schema.validate({**config.model_dump(), **overrides}, Settings, "the command line")
