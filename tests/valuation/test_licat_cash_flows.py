"""LICAT's cash flows to the month: against check figures, a plain calculation and lifelib."""

import json
from collections import Counter
from datetime import date
from importlib.util import find_spec
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from canact import valuation
from canact.capital import Assumptions, Basis
from canact.errors import CanactError
from canact.files.tables import parquet
from canact.licat import backlog, insurance, lapse
from canact.mortality import MortalityTable
from canact.valuation import detail
from canact.valuation.licat_run import TOTALS
from support import plain_licat, unavailable

DAY = date(2025, 12, 31)
PAID = ("claims", "surrenders", "maturities", "payments", "expenses", "reinsurance_premiums")
DEFAULT = {"multiple": 0.9, "improvement": "MI-2017", "base_year": 2020, "lapse": 0.04}
DEFAULT |= {"reinsurance_rate": 1.1, "expense": 55, "expense_inflation": 0.025}
PRODUCTS = {
    "Term": {"premium_steps": [[11, 3]]},
    "Endowment": {"cash_value": [[1, 0], [20, 1000]]},
    "Whole": {"cash_value": [[2, 40], [30, 850]], "premium_steps": [[16, 0]]},
    "Restarted": {"part_year": False, "cash_value": [[1, 0], [20, 500]]},
    "Union": {"guarantee_years": 2.4},
    "Employer": {"guarantee_years": 0.5},
}
BASIS = DEFAULT | {"products": PRODUCTS}
TERM = {"sex": "M", "issue_age": 45, "term": 20, "count": 1000, "face": 250_000, "premium": 900}
PENSION = {"sex": "F", "issue_age": 65, "policy_year": 3, "payment": 1200, "registered": True}


def valued(policies, basis=BASIS, day=DAY, **options):
    return valuation.licat(pd.DataFrame(policies), day, basis, **options)


def to_the_cent(expected):
    return pytest.approx(expected, abs=0.005)


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ({"policy_year": 15}, (23_392_582.69, 80_159.08, 3_980_526.77, 1_303_484.91, 107_039.24)),
        (
            {"issue_date": "2011-04-15"},
            (26_268_463.85, 84_761.50, 4_124_197.46, 1_373_141.37, 103_526.87),
        ),
        (
            {"issue_date": "2011-04-15", "premium": 187.5, "premium_mode": "monthly"},
            (26_589_575.23, 84_761.50, 4_106_631.46, 1_414_412.66, 103_526.87),
        ),
    ],
)
def test_check_figures_of_a_ceded_permanent_block(row, expected):
    """From a separate plain calculation."""
    basis = {"table": 1454, "multiple": 0.7, "improvement": 0.01, "base_year": 2020, "lapse": 0.01}
    basis |= {"reinsurance_rate": 1, "cash_value": [[10, 0], [55, 400]]}
    basis |= {"expense": 60, "expense_inflation": 0.02}
    run = valued([TERM | {"term": 55, "ceded_face": 200_000, "premium": 2250} | row], basis)
    found = run.best_estimate, run.sets[0].claims_sd, run.mortality, run.lapse_supported
    assert (*found, run.expense) == to_the_cent(expected)


def test_an_endowment_pays_everyone_at_maturity():
    row = TERM | {"smoker": "NS", "face": 100_000, "premium": 3300}
    basis = {"multiple": 0.8, "lapse": 0.03, "cash_value": [[1, 0], [20, 1000]]}
    run = valued([row | {"policy_year": year} for year in (5, 10, 15, 20)], basis)
    found = run.best_estimate, run.mortality, run.lapse_sensitive
    assert found == to_the_cent((190_961_484.43, 838_360.34, 6_886_064.65))


def test_cover_that_expires_in_a_fortnight():
    row = {"smoker": "NS", "issue_age": 40, "issue_date": "2006-01-15", "face": 500_000}
    run = valued([TERM | row], {"multiple": 0.8, "lapse": 0.05})
    assert (run.best_estimate, run.mortality) == to_the_cent((67_031.31, 494_903.96))


@pytest.mark.parametrize("premium", [900, None])
@pytest.mark.parametrize("months", range(12))
def test_a_rows_own_rate_counts_only_while_its_cover_lasts(months, premium):
    row = TERM | {"q": 0.004, "reserve": 0, "premium": premium}
    rows = [row | {"months_in_force": 12 * years + months} for years in (19, 18)]
    rows += [rows[0] | {"product": "Restarted"}, rows[0] | {"line": "group"}]
    run = valued(rows, detail=True)
    ending, *others = run.detail["q"]
    assert ending == pytest.approx(1 - 0.996 ** ((11.5 - months) / 12))
    assert others == [0.004] * 3
    claims = sum(one.expected_claims for one in run.sets)
    assert claims == pytest.approx(1000 * 250_000 * (ending + 3 * 0.004))


def test_a_short_guarantee_does_not_reduce_expense_risk():
    run = valued([TERM | {"policy_year": 1, "line": "group", "product": "Employer"}])
    assert run.expense == pytest.approx(1000 * 55 * 0.2)


def book(months):
    """Every product and mode, in the last policy year and before it."""
    rows = []
    for name, mode, year in product(PRODUCTS, (1, 2, 4, 12, 26), (10, 20)):
        row = TERM | {"product": name, "region": "Canada", "coverage": "basic", "policy_year": year}
        row |= {"line": "group" if name in ("Union", "Employer") else "individual"}
        row |= {"premium": (900, 9000)[len(rows) % 3 > 0] / mode, "premium_mode": mode}
        row |= {"months_in_force": 12 * (year - 1) + months, "ceded_face": 5000 * mode}
        if name == "Whole":
            row |= {"issue_age": 80, "term": None, "policy_year": year - 5, "rating": 1.5}
            row["months_in_force"] -= 60
        rows.append(row)
    return rows


@pytest.mark.parametrize("months", range(12))
def test_each_policy_and_each_cash_flow_against_a_plain_calculation(months):
    policies = book(months)
    run, expected, liabilities = valued(policies, detail=True), Counter(), []
    for p in policies:
        basis = DEFAULT | PRODUCTS[p["product"]]
        liabilities.append(p["count"] * plain_licat.insurance_value(p, basis))
        for t, _, name, amount in plain_licat.payments(p, basis):
            share = p["count"] * plain_licat.counted(p, basis, t)
            expected[p["product"], t + 1, name] += share * abs(amount)
    assert run.detail["best_estimate"].tolist() == pytest.approx(liabilities, rel=1e-9)
    found = run.cash_flows.set_index(["product", "year"])[["premiums", *PAID]].stack().to_dict()
    assert set(+expected) <= set(found)
    assert found == pytest.approx({key: expected[key] for key in found}, rel=1e-9, abs=1e-6)


@pytest.mark.parametrize("in_pieces", [False, True])
def test_every_risk_against_a_plain_calculation(monkeypatch, in_pieces):
    policies = [p for months in range(12) for p in book(months)[months::7]]
    # These share a model point with another row, but not always the direction of its lapse shock.
    policies += [p | {"count": 30, "face": 900_000, "ceded_face": 0} for p in policies[::3]]
    if in_pieces:
        monkeypatch.setattr(insurance, "_POINTS_AT_ONCE", 4)
        monkeypatch.setattr(lapse, "_ROWS_AT_ONCE", 3)
    sets, _, blocks = plain_licat.licat(policies, DEFAULT, PRODUCTS)
    run = valued(policies)
    for one in run.to_frame().to_dict("records"):
        expected = sets["Canada", "", one["product"], one["line"], "basic"]
        for name, x in expected.items():
            assert one[name] == (x if isinstance(x, str) else pytest.approx(x, rel=1e-8, abs=1e-4))
    assert [getattr(run, name) for name in TOTALS] == pytest.approx(
        [blocks["Canada", ""][name] for name in TOTALS]
    )


@pytest.mark.parametrize(
    ("day", "row", "months_in_force"),
    [
        ("2025-12-31", {"issue_date": "2020-12-31"}, 60),
        ("2025-12-31", {"issue_date": "2021-01-01"}, 59),
        ("2025-06-30", {"issue_date": "2020-03-31"}, 63),
        ("2025-06-29", {"issue_date": "2020-03-30"}, 62),
        ("2025-02-28", {"issue_date": "2020-02-29"}, 59),  # its anniversary is 1 March
        ("2025-03-01", {"issue_date": "2020-02-29"}, 60),
        ("2025-09-30", {"issue_year": 2020, "issue_month": 11}, 58),
        ("2025-09-10", {"issue_year": 2020, "issue_month": 9}, 59),
        ("2025-09-30", {"issue_date": "2020-11-20", "policy_year": 5}, 58),
    ],
)
def test_each_way_of_giving_the_month(day, row, months_in_force):
    expected = valued([TERM | {"months_in_force": months_in_force}], day=day).best_estimate
    assert valued([TERM | row], day=day).best_estimate == pytest.approx(expected)


@pytest.mark.parametrize("mode", [1, 2, 4, 12])
def test_a_liability_moves_from_month_to_month_by_that_months_cash_flows(mode):
    """Across anniversaries too, where it is the liability of those who stay."""
    row = TERM | {"count": 1, "premium": 9000 / mode, "premium_mode": mode, "ceded_face": 50_000}
    q, w, v, months = 0.01, 0.05, 1.053 ** (-1 / 12), range(200, 240)
    table = MortalityTable("flat", 0, [q] * 100 + [1])
    basis = Assumptions(table, lapse=w, reinsurance_rate=1, cash_value=[[0, 0], [20, 1000]])
    run = valued([row | {"months_in_force": m} for m in months], Basis(basis), detail=True)
    liability = [*run.detail["best_estimate"], 0]
    half = (1 - q) ** (1 / 24)  # survival to the day, halfway, on which the next month is complete
    for month, now, later in zip(months, liability, liability[1:], strict=False):
        on_the_day = v**0.5 * (half * later + (1 - half) * 200_000)
        on_the_day -= row["premium"] * ((month + 1) % (12 // mode) == 0)
        if (month + 1) % 12 == 0:
            leaving, cash_value = 1 if month == 239 else w, 250_000 * (month + 1) / 240
            on_the_day = leaving * cash_value + (1 - leaving) * (on_the_day + q * 50_000)
        # Claims fall in the middle of a part, not of a month, which moves them by a few cents.
        assert now == pytest.approx(v**0.5 * (half * on_the_day + (1 - half) * 200_000), abs=1)


def test_whole_years_are_kept_where_they_must_be_and_the_run_says_so():
    dated = TERM | {"issue_date": "2020-04-15", "policy_year": 6}
    rows = [dated | {"product": "Restarted"}, dated | {"line": "group"}, PENSION | {"count": 7}]
    rows += [TERM | {"policy_year": 6, "premium": 75, "premium_mode": 12}]
    with_months = valued([*rows, dated], detail=True)
    without = valued(pd.DataFrame([*rows, dated]).drop(columns="issue_date"), detail=True)
    same = np.isclose(with_months.detail["best_estimate"], without.detail["best_estimate"])
    assert same.tolist() == [True] * 4 + [False]
    (said,) = (text.en for text in with_months.warnings if "Whole years" in text.en)
    assert all(words in said for words in ("insurance (1,000)", "annuities (7)", "false (2,000)"))


@pytest.mark.parametrize("suffix", [".csv", ".parquet"])
def test_cash_flows_policies_and_sets_add_up_to_each_other(canact, tmp_path, monkeypatch, suffix):
    joint = PENSION | {"sex_2": "M", "age_2": 70, "survivor_share": 0.6, "guarantee": 10}
    rows = [*book(3), *book(8), PENSION, PENSION, joint | {"product": "=Joint", "count": 3}]
    rows = pd.DataFrame([*rows, TERM | {"policy_year": 30}]).sample(frac=1, random_state=1)
    rows.to_parquet(tmp_path / "policies.parquet")
    monkeypatch.setattr(parquet, "_BLOCK_CELLS", 200)
    monkeypatch.setattr(backlog, "MOST_NUMBERS", 200)
    monkeypatch.setattr(detail, "MOST_WAITING", 50)
    monkeypatch.setattr(insurance, "_POINTS_AT_ONCE", 2)
    (tmp_path / "basis.toml").write_text("expense = 40\nlapse = 0.05\ncash_value = [[1, 100]]")
    files = {name: tmp_path / f"{name}{suffix}" for name in ("cash-flows", "detail")}
    options = [word for name, path in files.items() for word in (f"--{name}", path)]
    options += "--basis", tmp_path / "basis.toml", "--json"
    found = json.loads(canact("licat", tmp_path / "policies.parquet", *options).out)

    flows, lines = map(pd.read_csv if suffix == ".csv" else pd.read_parquet, files.values())
    escaped = "'=Joint" if suffix == ".csv" else "=Joint"
    expected = {
        one["product"].replace("=Joint", escaped): one["best_estimate"]
        for one in found["sets"] + found["annuities"]
    }
    assert sum(expected.values()) == pytest.approx(found["best_estimate"])
    for table, column in ((flows, "present_value"), (lines, "best_estimate")):
        sums = table[column].groupby(table["product"].fillna("")).sum(skipna=False)
        assert sums.to_dict() == pytest.approx(expected)
    assert flows.query("year == 1")["policies"].sum() == pytest.approx(120 * 1000 + 5)
    assert (flows[["policies", "premiums", *PAID]] >= 0).all(axis=None)


def test_an_annuitys_cash_flows_discount_to_their_present_values():
    flows = valued([PENSION | {"indexing": 0.02}]).cash_flows
    discounted = flows["payments"] / 1.053**0.5 + flows["expenses"]
    assert flows["present_value"].tolist() == pytest.approx(
        discounted / 1.053 ** (flows["year"] - 1)
    )
    assert 1190 < flows["payments"][0] < 1200 and flows["expenses"][0] == 55


def test_without_a_premium_there_is_no_best_estimate(tmp_path):
    rows = [TERM | {"policy_year": 3}, TERM | {"policy_year": 3, "premium": None}]
    run = valued(rows, detail=True, cash_flows=tmp_path / "flows.csv")
    assert run.best_estimate is None and pd.read_csv(tmp_path / "flows.csv").empty
    assert run.detail["best_estimate"].isna().tolist() == [False, True]


@pytest.mark.parametrize(
    ("name", "message"),
    [("policies.csv", "also an input"), ("detail.csv", "two outputs"), ("x.xlsx", "neither CSV")],
)
def test_the_cash_flows_replace_no_other_file_of_the_run(tmp_path, name, message):
    path, lines = tmp_path / "policies.csv", tmp_path / "detail.csv"
    pd.DataFrame([TERM | {"policy_year": 3}]).to_csv(path, index=False)
    before = path.read_bytes()
    with pytest.raises(CanactError, match=message):
        valuation.licat(path, detail=lines, cash_flows=tmp_path / name, force=True)
    assert list(tmp_path.iterdir()) == [path] and path.read_bytes() == before


@pytest.mark.parametrize(("multiple", "warned"), [(1.3, False), (-0.6, True), (0, True), (5, True)])
def test_a_reserve_far_from_the_best_estimate_is_pointed_out(multiple, warned):
    row = TERM | {"policy_year": 3, "premium": 2500}
    best_estimate = valued([row]).best_estimate
    run = valued([row | {"reserve": multiple * best_estimate / 1000}])
    (one,) = run.to_frame().to_dict("records")
    expected = multiple * best_estimate, best_estimate
    assert (one["reserve"], one["best_estimate"]) == pytest.approx(expected)
    assert any("reserve is far" in text.en for text in run.warnings) == warned


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_claims_beside_lifelibs_monthly_model():
    """BasicTerm_ME, on its own table and its policies in force, with no lapses in either."""
    if not (found := find_spec("lifelib")):
        unavailable("lifelib is not installed")
    import modelx

    model = modelx.read_model(Path(found.origin).parent / "libraries/basiclife/BasicTerm_ME")
    try:
        theirs = model.Projection
        points = theirs.model_point_table
        points = points[points["duration_mth"].between(1, 12 * points["policy_term"] - 1)]
        theirs.model_point_table = points
        theirs.lapse_rate.formula = "lambda t: 0"
        monthly = [theirs.claims(t).sum() for t in range(240)]
        rates = theirs.mort_table
    finally:
        model.close()
    expected = np.reshape(monthly, (20, 12)).sum(axis=1)

    # Its rates are by attained age from 18, with a column for each of five select years.
    rates = rates.to_numpy()
    select = np.transpose([rates[year : year + 50, year] for year in range(5)])
    table = MortalityTable("lifelib", 18, rates[:, 5], 18, select)
    run = valued(points.assign(premium=0).reset_index(), Basis(Assumptions(table)))
    claims = run.cash_flows["claims"]
    assert claims.sum() == pytest.approx(expected.sum(), rel=0.005)
    assert claims[:10].tolist() == pytest.approx(expected[:10], rel=0.007)
