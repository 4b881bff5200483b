"""The Human Mortality Database files from which MI-2017 is reconstructed."""

from pathlib import Path

import numpy as np
import pandas as pd

from canact.checks import Floats
from canact.errors import CanactError
from canact.mortality.mi2017 import extension
from canact.mortality.sex import Sex

DEATHS, EXPOSURES, VINTAGE_RATES = "Deaths_1x1.txt", "Exposures_1x1.txt", "Mx_1x1_2017_vintage.csv"


def read_population(folder: Path, sex: Sex) -> extension.Population:
    return extension.Population(
        vintage_central_rates=_grid(folder / VINTAGE_RATES, sex, extension.LAST_VINTAGE_YEAR),
        deaths=_grid(folder / DEATHS, sex, extension.LAST_DATA_YEAR),
        central_exposures=_grid(folder / EXPOSURES, sex, extension.LAST_DATA_YEAR),
    )


def _grid(path: Path, sex: Sex, last_year: int) -> Floats:
    """One sex's column, with a row per age and a column per year."""
    if not path.is_file():
        raise CanactError(
            f"{path} is missing; give the folder that holds {DEATHS}, {EXPOSURES} "
            f"and {VINTAGE_RATES}"
        )
    layout = {} if path.suffix == ".csv" else {"sep": r"\s+", "skiprows": 2}
    years = range(extension.FIRST_DATA_YEAR, last_year + 1)
    wanted = f"it must have Year, Age, Female and Male columns for {years[0]} to {last_year}"
    try:
        frame = pd.read_csv(path, dtype={"Age": str}, na_values=".", **layout)
        frame["Age"] = frame["Age"].str.rstrip("+").astype(int)
        grid = frame.pivot(index="Age", columns="Year", values=sex.name.title())
        values: Floats = grid.loc[range(111), years].to_numpy(dtype=np.float64)
    except (KeyError, ValueError) as error:
        raise CanactError(f"{path} cannot be read; {wanted}") from error
    if not (values[: extension.LAST_DATA_AGE + 1] > 0).all():
        raise CanactError(f"{path} has gaps below age {extension.LAST_DATA_AGE + 1}; {wanted}")
    return values
