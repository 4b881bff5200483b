import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from canact.mortality import Sex, mi_2017, published_table
from canact.mortality.graduation import whittaker_henderson
from canact.mortality.mi2017 import DATA, file_name
from canact.mortality.mi2017.anchoring import anchored_scale
from canact.mortality.mi2017.printed import printed_rates

MEASURED = json.loads((DATA / "provenance.json").read_text())["measured_in_percent"]


@pytest.mark.parametrize("sex", Sex)
def test_every_printed_rate_is_met_to_its_rounding(sex):
    for age, row in printed_rates(sex).items():
        assert mi_2017(sex).rate(age, list(row)) == pytest.approx(list(row.values()), abs=0.00005)


def survival(age):
    """A man on CPM2014 at 1 January 2018, as in 217044, section 7.2."""
    table, scale = published_table("CPM2014 M"), mi_2017(Sex.MALE)
    q = [
        table.ultimate_rate(x) * np.prod(1 - scale.rate(x, range(2015, 2018 + x - age + 1)))
        for x in range(age, 116)
    ]
    return np.cumprod([1, *(1 - np.array(q))])


# Section 7.2, which is never fitted. A reconstruction is not expected to meet the printed 0.005,
# so each gap is pinned as it stands, in hundredths; docs/mortality.md reports them.
@pytest.mark.parametrize(
    ("age", "annuity", "expectation", "gaps"),
    [
        (45, 19.94, 41.88, (0, 0)),
        (55, 17.51, 31.91, (0, 0)),
        (65, 14.35, 22.59, (-1, 0)),
        (75, 10.27, 13.97, (-1, 0)),
        (85, 5.89, 7.02, (0, 0)),
    ],
)
def test_gaps_to_the_printed_annuity_factors_and_expectations(age, annuity, expectation, gaps):
    alive = survival(age)
    months = np.arange(12 * (len(alive) - 1)) / 12
    factor = (np.interp(months, range(len(alive)), alive) * 1.04**-months).sum() / 12
    found = factor - annuity, alive[1:].sum() + 0.5 - expectation
    assert tuple(round(100 * gap) for gap in found) == gaps


@given(st.sampled_from(Sex), st.integers(2033, 9999))
def test_long_term_rates_hold_for_ever(sex, year):
    """Section 5.5.3's table."""
    rates = mi_2017(sex).rate([20, 40, 65, 85, 95, 100, 105, 120], year)
    assert rates == pytest.approx([0.01, 0.01, 0.01, 0.01, 0.006, 0.002, 0, 0])


@pytest.mark.parametrize("sex", Sex)
def test_young_ages_converge_in_ten_years(sex):
    assert (mi_2017(sex).rate(range(41), 2023) == 0.01).all()
    assert (mi_2017(sex).rate(range(41), 2022) != 0.01).all()


def test_anchoring_fades_out_over_ten_years_and_at_both_ends_of_life():
    flat = np.full((121, 44), 0.01)
    printed = {65: {2013: 0.02, 2023: 0.015}}  # a cubic that leaves 2013 flat is halfway by then
    shift = anchored_scale(flat, printed) - anchored_scale(flat, {})
    assert shift[65, [2003 - 1970, 2008 - 1970, 2013 - 1970]] == pytest.approx([0, 0.005, 0.01])
    assert abs(np.diff(shift[65])).max() < 0.0015  # a smooth step's steepest: 1.5 times the mean
    assert not shift[:36].any() and not shift[105:].any()


def test_section_8_1_check_figures():
    """Printed: 82.3 and 81.4 for men, 86.6 and 86.7 for women.

    Those over 65 rest on the confidential data, and come out 0.1 lower.
    """
    found = [list(MEASURED[sex]["mortality_2011_over_2003"].values()) for sex in ("male", "female")]
    assert found == [[82.3, 81.3], [86.6, 86.6]]


def test_a_rebuild_gives_the_committed_files(canact, data, tmp_path):
    assert canact("rebuild-mi-2017", data / "hmd", "-o", tmp_path).code == 0
    for sex in Sex:
        rebuilt, committed = (
            np.genfromtxt(f / file_name(sex), delimiter=",") for f in (tmp_path, DATA)
        )
        np.testing.assert_allclose(rebuilt, committed, rtol=0, atol=1.01e-8)  # the last digit kept
    assert (tmp_path / "provenance.json").read_text() == (DATA / "provenance.json").read_text()


def test_a_rebuild_names_a_missing_file(canact, tmp_path):
    assert (
        "Mx_1x1_2017_vintage.csv is missing"
        in canact("rebuild-mi-2017", tmp_path, "-o", tmp_path).err
    )


def test_graduation_minimises_its_sum():
    draw = np.random.default_rng(1)
    raw, weights = draw.normal(size=(6, 5)), draw.uniform(1, 9, (6, 5))

    def total(grid):
        fit = (weights / weights.mean() * (grid - raw) ** 2).sum()
        return fit + 3 * (np.diff(grid, 2, axis=0) ** 2).sum() + 7 * (np.diff(grid, 1) ** 2).sum()

    best = whittaker_henderson(raw, weights, [2, 1], [3, 7])
    for nudge in 1e-5 * np.eye(30).reshape(30, 6, 5):
        assert min(total(best + nudge), total(best - nudge)) > total(best)
