"""canact simulate, and above all a company's own file."""

import json

import pytest

from canact.mortality import published_table
from support.enumeration import cte, enumerated, mean, percentile

HEADINGS = "sex,issue_age,policy_year,term,face,ceded_face,count,premium,reserve,q"
POLICIES = [
    ("M", 70, 8, 10, 500_000, 100_000, 1, 15_000, 0, ""),
    ("F", 75, 4, 5, 130_000, 0, 2, 2_100, 0, ""),
    ("M", 60, 19, 20, 77_000, 0, 1, 0, 0, 0.2),
    ("M", 60, 19, 20, 310_000, 0, 1, "", 5_000, ""),
]
LAPSE = 0.1


def outcomes(policy, shock=1):
    """A policy's endings. A premium that is not given is the one that leaves its reserve."""
    sex, issue_age, year, term, face, ceded, _, premium, reserve, own_q = policy
    if premium == "":
        free, dear = (mean(outcomes((*policy[:7], p, 0, own_q))) for p in (0, 1))
        premium = (free - reserve) / (free - dear)
    rates = published_table(f"CIA9704 {sex} ANB").select_rate(issue_age, range(year, term + 1))
    rates[0] = shock * (own_q or rates[0])
    alive, paid, found = 1, 0, []
    for time, q in enumerate(rates):
        paid += premium / 1.05**time
        lapse = LAPSE if year + time < term else 1
        found.append((alive * q, (face - ceded) / 1.05 ** (time + 0.5) - paid))
        found.append((alive * (1 - q) * lapse, -paid))
        alive *= (1 - q) * (1 - lapse)
    return found


@pytest.fixture
def simulate(canact, tmp_path):
    def run(*options, headings=HEADINGS, rows=POLICIES, basis=f"lapse = {LAPSE}"):
        lines = [headings, *(",".join(map(str, row)) for row in rows)]
        (tmp_path / "policies.csv").write_text("\n".join(lines))
        (tmp_path / "basis.toml").write_text(f"format = 1\n{basis}")
        return canact(
            "simulate", tmp_path / "policies.csv", "--basis", tmp_path / "basis.toml", *options
        )

    return run


def test_a_tiny_file_agrees_with_full_enumeration(simulate):
    base, shocked = (
        enumerated([outcomes(policy, shock) for policy in POLICIES for _ in range(policy[6])])
        for shock in (1, 1.1)
    )
    expected = {
        "volatility": cte(base) - mean(base),
        "catastrophe": cte(shocked) - cte(base),
        "total": cte(shocked) - mean(base),
    }
    found = json.loads(simulate("--json", "--trials", 400_000).out)
    exact, sampled = found["transform"], found["monte_carlo"]
    assert exact["base"]["mean"] == pytest.approx(mean(base))
    for part, value in expected.items():
        assert exact[part] == pytest.approx(value, abs=1e-5 * expected["total"])
        assert sampled[part] == pytest.approx(value, abs=3.5 * sampled["standard_error"][part])
    for percent, value in exact["base"]["percentiles"].items():
        assert value == pytest.approx(percentile(base, int(percent)), abs=20)


def test_the_formula_is_that_of_canact_capital(simulate, canact, tmp_path):
    found = json.loads(simulate("--json").out)
    files = tmp_path / "policies.csv", "--basis", tmp_path / "basis.toml"
    capital = json.loads(canact("capital", *files, "--json").out)
    assert found["formula"]["total"] == capital["gross"]
    assert (found["rows_read"], found["monte_carlo"]) == (4, None)


def test_each_product_follows_its_own_basis(simulate):
    rows = [("M", 70, 9, 10, 1000, 0, product) for product in ("plain", "Rated", "other")]
    headings = "sex,issue_age,policy_year,term,face,premium,product"
    result = simulate(
        "--json", headings=headings, rows=rows, basis="[products.rated]\nmultiple = 2"
    )

    def claims(multiple):
        first, second = multiple * published_table("CIA9704 M ANB").select_rate(70, [9, 10])
        return 1000 * (first / 1.05**0.5 + (1 - first) * second / 1.05**1.5)

    found = json.loads(result.out)["transform"]["base"]["mean"]
    assert found == pytest.approx(2 * claims(1) + claims(2))


def test_premiums_follow_the_steps_of_the_basis(simulate):
    def mean_loss(year, premium):
        rows = [("M", 70, year, 10, 1000, 0, 1, premium, 0, "")]
        basis = "premium_steps = [[9, 3], [10, 0]]"
        return json.loads(simulate("--json", rows=rows, basis=basis).out)["transform"]["base"][
            "mean"
        ]

    q = published_table("CIA9704 M ANB").select_rate(70, [8, 10])
    assert mean_loss(8, 0) - mean_loss(8, 10) == pytest.approx(10 + 30 * (1 - q[0]) / 1.05)
    assert mean_loss(10, "") == pytest.approx(1000 * q[1] / 1.05**0.5)  # paid up


def test_what_is_assumed_is_said(simulate):
    headings = "sex,issue_age,policy_year,face,adjustable,line"
    result = simulate(headings=headings, rows=[("F", 40, 3, 1000, "yes", "group")])
    assert "no expenses or cash values" in " ".join(result.out.split())
    for words in ("Rows without a premium", "takes as guaranteed: 1", "Group or accidental"):
        assert words in result.err
    assert "without a premium" not in simulate(rows=POLICIES[:2]).err
    assert "taken as net of reinsurance premiums: 1." in simulate().err
    assert "net of reinsurance premiums" not in simulate(rows=POLICIES[1:]).err


def test_a_file_that_is_wholly_ceded_has_no_ratio(simulate, tmp_path):
    rows = [("M", 40, 1, 10, 1000, 1000, 1, 0, 0, "")]
    found = json.loads(simulate("--json", "--seed", 0, "-o", tmp_path / "out.xlsx", rows=rows).out)
    assert found["ratio"] is None
    assert found["transform"]["total"] == found["monte_carlo"]["total"] == 0


def test_rows_that_cannot_be_simulated_are_listed(simulate):
    rows = [("M", 40, 1, 10, 1000, 0, 2.5, 5, 0, ""), ("", 40, 1, 10, 1000, 0, 1, 5, 0, 0.01)]
    result = simulate(rows=rows)
    assert result.code == 1
    assert "whole policies" in result.err
    assert "row 3" in result.err


def test_one_case_and_part_of_the_study_agree(canact):
    case = "--portfolio", 18, "--product", "t10", "--reinsurance", "excess", "--json"
    alone = json.loads(canact("simulate", *case).out)
    study = json.loads(canact("simulate", "--study", *case).out)
    assert [each["lives"] for each in study["cases"]] == [50_000, 100_000]
    assert study["cases"][0].items() <= alone.items()
    assert study["fit"]["lives"]["50000"]["mean"] == alone["ratio"]
    assert f"simulation: {alone['ratio']:.2f}" in canact("simulate", *case[:-1]).out
    assert "YRT excess" in canact("simulate", "--study", *case[:-1]).out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("", "say what to simulate"),
        ("--portfolio 0", "from 1 to 20"),
        ("--portfolio 1 --trials 0", "trials is 0"),
        ("--portfolio 1 --seed -1", "seed is -1"),
        ("--study --basis basis.toml", "--basis is only for a policy file"),
        ("policies.csv --product t10", "--product is only for the cases of annex A"),
        ("--study -o study.csv", "end its name in .xlsx"),
    ],
)
def test_options_that_make_no_sense_are_refused(canact, arguments, message):
    result = canact("simulate", *arguments.split())
    assert (result.code, result.out) == (1, "")
    assert message in result.err


def test_a_workbook_is_not_replaced_without_force(canact, tmp_path):
    (path := tmp_path / "mine.xlsx").write_text("mine")
    assert "--force" in canact("simulate", "--study", "-o", path).err
    assert path.read_text() == "mine"
