"""Read config/config.yaml, and add the settings of one run."""

import re
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, NonNegativeInt, PositiveFloat

from reroot import files, schema
from reroot.errors import RerootWarning
from reroot.schema import Name, Strict, listed

QUICK_SCALE = 0.05


class Replications(Strict):
    scale: PositiveFloat = Field(default=1.0, allow_inf_nan=False)
    counts: dict[str, Annotated[int, Field(ge=10)]] = Field(default_factory=dict)


class Config(Strict):
    """The keys of config.yaml. The packaged file repeats their defaults, and explains them."""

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


def warn_of_misnamed(workdir: Path) -> None:
    """Name files such as config.yml or mine.yaml.txt, which a run would pass over in silence."""
    folder = workdir / "config"
    endings = re.compile(r"(\.ya?ml)?(\.txt)?$", re.IGNORECASE)
    shared = [
        path
        for path in folder.glob("*.*")
        if endings.sub("", path.name).lower() in ("config", "sources")
    ]
    for path in sorted([*shared, *folder.glob("studies/*.y*ml.txt")]):
        meant = endings.sub("", path.name.lower() if path in shared else path.name) + ".yaml"
        if not path.with_name(meant).exists():
            warnings.warn(f"{path} is not read. Name it {meant}.", RerootWarning, stacklevel=2)
