"""A reconstruction of the MI-2017 improvement scale (217044).

The rates under `data` are built by `extension`, `construction` and `anchoring`, in that order.
"""

from functools import cache
from pathlib import Path

import numpy as np

from canact.mortality.improvement import ImprovementScale
from canact.mortality.sex import Sex

NAME = "MI-2017 (reconstruction)"
FIRST_YEAR = 1970
DATA = Path(__file__).with_name("data")


def file_name(sex: Sex) -> str:
    return f"mi-2017-{sex.name.lower()}.csv"


@cache
def mi_2017(sex: Sex) -> ImprovementScale:
    """The reconstructed scale, for ages 0 to 120 and years from 1970.

    >>> round(float(mi_2017(Sex.MALE).rate(60, 2018)), 4)
    0.0178
    """
    rates = np.loadtxt(DATA / file_name(Sex(sex)), delimiter=",", skiprows=1)[:, 1:]
    rates.flags.writeable = False
    return ImprovementScale(NAME, FIRST_YEAR, rates)
