"""Write the example study of `reroot init`."""

from pathlib import Path

import pandas as pd

from reroot import files
from reroot.data.store.stored import as_csv
from reroot.errors import RerootError

_EXAMPLE = Path(__file__).with_name("example")


def write_example(folder: Path) -> list[Path]:
    """Return the files written. A config.yaml that is already there is kept."""
    study = folder / "config" / "studies" / "gdp.yaml"
    gdp, macro = folder / "data" / "us_gdp.csv", folder / "data" / "us_macro.csv"
    if taken := [path for path in (study, gdp, macro) if path.exists()]:
        raise RerootError(
            f"{taken[0]} exists already.", "Choose another folder, or remove the file."
        )
    data = _macrodata()
    contents = {
        study: (_EXAMPLE / "gdp.yaml").read_text("utf-8"),
        gdp: as_csv(data[["realgdp"]]),
        macro: as_csv(data),
    }
    if not (config := folder / "config" / "config.yaml").exists():
        contents[config] = (_EXAMPLE / "config.yaml").read_text("utf-8")
    for path, text in contents.items():
        files.write_text(path, text)
    return list(contents)


def _macrodata() -> pd.DataFrame:
    from statsmodels.datasets import macrodata  # slow to import

    data = macrodata.load().data
    quarters = pd.PeriodIndex.from_fields(
        year=data.year.astype(int), quarter=data.quarter.astype(int), freq="Q"
    )
    return data.drop(columns=["year", "quarter"]).set_axis(quarters)
