import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from canact import InputError
from canact.lapse import Method, Renewal, mortality_by_year, persisters_rate, persisters_run_off
from canact.mortality import published_table

EXAMPLE = Renewal(0.85, 0.05, 0.8625)


def new_policy(age):
    return published_table("CIA9704 M NS ANB").lifetime_rates(age)


def test_section_9_example():
    assert persisters_rate(Method.DTE2, 1, 0.4, EXAMPLE) == pytest.approx(3.07, abs=0.005)
    assert persisters_rate(Method.DTE2_REVISED, 1, 0.4, EXAMPLE) == pytest.approx(3.76, abs=0.005)
    leavers = EXAMPLE.leavers(Method.DTE2_REVISED)
    assert leavers[:2] == pytest.approx((0.7263, 0.1158), abs=0.00005)


@pytest.mark.parametrize(
    ("share", "selective", "average"),
    [(0.75, 0.615, 0.205), (0.85, 0.697, 0.123), (0.95, 0.779, 0.041)],
)
def test_table_7(share, selective, average):
    leavers = Renewal(0.875, 0.055, share).leavers(Method.DM1)
    assert (leavers.select, leavers.original) == pytest.approx((selective, average), abs=0.0005)


def test_table_8():
    """Its mortality table is not given, so DM1's first cell gives q_select, and the rest follow."""
    q_select = 1 - (4.283 - 1) * 0.125 / 0.615
    printed = {
        Method.DM1: (4.283, 4.721, 5.159),
        Method.DM2: (2.244, 2.875, 4.132),
        Method.DTE2: (3.280, 3.584, 3.888),
    }
    for method, row in printed.items():
        found = [
            persisters_rate(method, 1, q_select, Renewal(0.875, 0.055, p))
            for p in (0.75, 0.85, 0.95)
        ]
        assert found == pytest.approx(row, abs=0.001)  # the rounding of two printed cells


def test_table_17():
    base, select = new_policy(40)[10:20], new_policy(50)[:10]
    revised, original = (
        persisters_run_off(method, base, select, EXAMPLE)
        for method in (Method.DTE2_REVISED, Method.DTE2)
    )
    printed = [1.22, 1.21, 1.20, 1.19, 1.19, 1.18, 1.17, 1.16, 1.15, 1.14]
    assert revised / original == pytest.approx(printed, abs=0.005)


@pytest.mark.parametrize(
    ("from_year_16", "printed"),
    [
        (0.78, [101, 83, 75, 69, 65, 70, 65, 60, 55, 50, 37, 32, 27, 23, 18, 0]),
        (0.65, [101, 83, 75, 69, 65, 51, 44, 38, 32, 26, 10, 4, -2, -7, -13, 0]),
    ],
    ids="AB",
)
def test_the_gap_to_table_4(from_year_16, printed):
    """Table 3's calibrations do not give table 4 to its rounding. The gap is pinned as it is."""

    def calibrated(age):
        return new_policy(age)[:26] * np.repeat([0.67, 0.72, from_year_16], [10, 5, 11])

    rates = mortality_by_year(Method.DTE2, calibrated, 40, {10: Renewal(0.7, 0.05, 0.9)})
    excess = 100 * (rates / calibrated(40) - 1)[10:]
    assert round(abs(excess - printed).max(), 1) == 1.2


def test_grace_follows_the_printed_formula_and_not_table_9():
    """For DM1 at 85%, section 7's formula adds 27.0 points. Table 9 adds 30.1."""
    without, with_grace = (
        persisters_rate(Method.DM1, 1, 0.3327, Renewal(0.875, 0.055, 0.85, days))
        for days in (0, 30)
    )
    assert with_grace - without == pytest.approx((0.697 * 0.3327 + 0.178) * 30 / 365 / 0.125)
    assert round(100 * (with_grace - without), 1) == 27.0


@pytest.mark.parametrize(
    ("method", "per_thousand"),
    [
        (Method.DM1, (3.04850, 10.85344)),
        (Method.DM2, (2.76027, 8.61280)),
        (Method.DTE2, (2.81729, 9.43828)),
        (Method.DTE2_REVISED, (3.04850, 10.28561)),
    ],
)
def test_two_renewals_against_an_independent_calculation(method, per_thousand):
    renewals = {10: Renewal(0.7, 0.05, 0.9), 20: Renewal(0.6, 0.05, 0.7)}
    rates = mortality_by_year(method, new_policy, 40, renewals, years=25)
    assert 1000 * rates[[10, 20]] == pytest.approx(per_thousand, abs=0.000005)


@given(
    st.lists(st.tuples(st.floats(1e-4, 0.005), st.floats(0.1, 1)), min_size=2, max_size=12),
    st.floats(0.1, 0.85),
    st.floats(0, 0.1),
    st.floats(0, 1),
)
def test_deaths_are_conserved(years, total, underlying, share):
    base = np.array([q for q, _ in years])
    select = base * [ratio for _, ratio in years]
    renewal = Renewal(total, underlying, share)
    rates = persisters_run_off(Method.DTE2_REVISED, base, select, renewal)
    selective = (total - underlying) * share
    parts = (1 - total, rates), (selective, select), (total - selective, base)
    alive = sum(weight * np.cumprod(1 - q) for weight, q in parts)
    assert alive == pytest.approx(np.cumprod(1 - base), abs=1e-13)
    assert rates[0] == pytest.approx(
        persisters_rate(Method.DTE2_REVISED, base[0], select[0], renewal)
    )
    assert rates == pytest.approx(persisters_run_off(Method.DM1, base, select, renewal))


def test_grace_falls_in_the_first_year_alone():
    plain, graced = (
        persisters_run_off(
            Method.DTE2, [0.002, 0.003], [0.001, 0.002], Renewal(0.7, 0.05, 0.9, days)
        )
        for days in (0, 30)
    )
    assert graced - plain == pytest.approx([(0.585 * 0.001 + 0.065 * 0.002) * 30 / 365 / 0.35, 0])


@pytest.mark.parametrize(
    ("base", "select", "message"),
    [
        ([0.1, 0.2, 0.3], [0.01, 0.01, 0.01], "persisters run out in year 2"),
        ([0.001, 0.001], [0.01, 0.01], "more deaths than the whole cohort"),
        ([1.5, 2], [0.4, 0.5], "probabilities"),
        ([0.001, 0.002], [0.001], "length of q_select is 1; give 2"),
    ],
)
def test_an_impossible_run_off_says_why(base, select, message):
    with pytest.raises(InputError, match=message):
        persisters_run_off(Method.DTE2_REVISED, base, select, EXAMPLE)
