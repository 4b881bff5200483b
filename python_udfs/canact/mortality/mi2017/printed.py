"""The MI-2017 rates that the CIA has printed, as {age: {year: rate}}."""

from canact.mortality.sex import Sex

Rates = dict[int, dict[int, float]]

ROUNDING = 0.00005  # they are printed to 0.01%


def _rates(years: tuple[int, ...], percents: dict[int, tuple[float, ...]]) -> Rates:
    return {
        age: {year: percent / 100 for year, percent in zip(years, row, strict=True)}
        for age, row in percents.items()
    }


_SAMPLE_YEARS = (2013, 2018, 2023, 2028, 2033)

# 217044, sections 1 and 7.1. For men in 2013 the two disagree at 65 and 75. These are section
# 1's figures: section 7.1's 2.08% at 75 does not lie on a cubic with the rest of its own row.
IN_217044 = {
    Sex.MALE: _rates(
        _SAMPLE_YEARS,
        {
            45: (2.15, 1.75, 1.12, 1.00, 1.00),
            55: (2.00, 1.80, 1.39, 1.05, 1.00),
            65: (2.08, 1.69, 1.34, 1.10, 1.00),
            75: (2.28, 1.76, 1.36, 1.09, 1.00),
            85: (1.90, 1.57, 1.29, 1.08, 1.00),
        },
    ),
    Sex.FEMALE: _rates(
        _SAMPLE_YEARS,
        {
            45: (1.29, 1.18, 1.03, 1.00, 1.00),
            55: (1.41, 1.31, 1.15, 1.02, 1.00),
            65: (1.78, 1.58, 1.32, 1.10, 1.00),
            75: (1.67, 1.33, 1.12, 1.03, 1.00),
            85: (1.39, 1.04, 0.94, 0.96, 1.00),
        },
    ),
}

# 217079, numerical example.
IN_217079 = {
    Sex.MALE: _rates(
        (2018, 2019, 2020),
        {
            60: (1.78, 1.72, 1.65),
            61: (1.77, 1.70, 1.64),
            62: (1.76, 1.69, 1.62),
            95: (0.77, 0.75, 0.74),
        },
    ),
    Sex.FEMALE: {},
}


def printed_rates(sex: Sex) -> Rates:
    return IN_217044[sex] | IN_217079[sex]
