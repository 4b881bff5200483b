"""The detail file ties to the form, and is written whole or not at all."""

import json
import random

import pandas as pd
import pytest

from canact.mortality import published_table
from support.reading import in_blocks_of

KEY = ["line", "coverage", "product", "adjustable"]
HEADER = "policy_id,product,sex,issue_age,policy_year,term,face\n"


@pytest.fixture(scope="module")
def policies():
    """Expired rows fill the first batches, and adjustable reinsurance starts halfway."""
    draw = random.Random(5)
    return pd.DataFrame(
        {
            "policy_id": f"P{number}",
            "product": draw.choice(["Temporaire à 10", "W"]),
            "line": draw.choice(["individual", "group"]),
            "adjustable": draw.random() < 0.3,
            "adjustable_reinsurance": number > 200 and draw.random() < 0.3,
            "sex": draw.choice("MF"),
            "issue_age": draw.randint(20, 70),
            "policy_year": 25 if number < 80 else draw.randint(1, 22),
            "term": 20,
            "count": draw.choice([0, 1, 1, 40]),
            "face": draw.randint(100, 999) * 1000,
            "ceded_face": draw.choice([0, 90_000]),
            "rating": draw.choice([1, 1, 2]),
        }
        for number in range(400)
    )


@pytest.mark.parametrize(
    ("command", "name"), [("capital", "d.csv"), ("capital", "d.parquet"), ("simulate", "d.CSV")]
)
def test_every_row_has_a_line_and_each_group_ties(
    canact, policies, tmp_path, monkeypatch, command, name
):
    in_blocks_of(monkeypatch, 2500)
    policies.to_csv(tmp_path / "p.csv", index=False)
    found = json.loads(
        canact(command, tmp_path / "p.csv", "--json", "--detail", tmp_path / name).out
    )
    lines = (pd.read_parquet if "parquet" in name else pd.read_csv)(tmp_path / name)

    assert lines["row"].tolist() == list(range(2, 402))
    assert lines["policy_id"].tolist() == policies["policy_id"].tolist()
    counts = {status: tally["rows"] for status, tally in found["rows"].items() if tally["rows"]}
    assert lines["status"].value_counts().to_dict() == counts
    sums = lines.groupby(KEY)[["expected_claims", "variance"]].sum()
    assert len(sums) == len(found["groups"]) == 8
    for group in found["groups"]:
        wanted = [group["C"], group["A"] ** 2]
        assert sums.loc[tuple(map(group.get, KEY))].tolist() == pytest.approx(wanted, rel=1e-12)

    used = lines[lines["status"] == "used"]
    rates = [
        p.rating * published_table(f"CIA9704 {p.sex} ANB").select_rate(p.issue_age, p.policy_year)
        for p in policies.loc[used.index].itertuples()
    ]
    assert used["q"].tolist() == pytest.approx(rates)
    averaged = used["unreinsured_benefit"].notna()
    own = used.eval("policies * q * (1 - q) * benefit**2")
    assert used["variance"][~averaged].tolist() == pytest.approx(own[~averaged].tolist())
    assert averaged.any() and (used["variance"] > own)[averaged].all()


def test_no_text_becomes_a_formula(capital, tmp_path):
    texts = ["=1+1", "+A1", "-2", "@SUM(A1)", "a;=1+1", "plain-text"]
    rows = "".join(f'"{text}","{text}",M,40,1,10,1000\n' for text in texts)
    for name in ("d.csv", "d.parquet"):
        assert capital(HEADER + rows, "--detail", tmp_path / name)["rows_used"] == len(texts)
    guarded = ["'=1+1", "'+A1", "'-2", "'@SUM(A1)", "a;'=1+1", "plain-text"]
    for column in ("policy_id", "product"):
        assert pd.read_csv(tmp_path / "d.csv")[column].tolist() == guarded
        assert pd.read_parquet(tmp_path / "d.parquet")[column].tolist() == texts


@pytest.mark.parametrize("name", ["d.csv", "d.parquet"])
def test_a_run_that_stops_leaves_the_old_file(capital, tmp_path, name):
    good, detail = HEADER + "1,T,M,40,1,10,1000\n", tmp_path / name
    detail.write_text("last quarter's")
    assert "already exists" in capital(good, "--detail", detail)
    for bad in ("2,T,X,40,1,10,1000\n", "2,T,M,99,1,10,1000\n"):
        assert "row 3" in capital(good + bad, "--detail", detail, "--force")
    assert detail.read_text() == "last quarter's"
    assert {path.name for path in tmp_path.iterdir()} == {name, "policies.csv"}


def test_a_file_that_cannot_be_the_detail_is_refused(canact, capital, tmp_path):
    good = HEADER + "1,T,M,40,1,10,1000\n"
    assert "end its name in .csv or .parquet" in capital(good, "--detail", tmp_path / "d.xlsx")
    assert "also an input" in capital(good, "--detail", tmp_path / "policies.csv", "--force")
    case = canact("simulate", "--portfolio", 1, "--detail", tmp_path / "d.csv")
    assert "--detail is only for a policy file" in case.err


def test_no_detail_stays_behind_a_run_that_fails_after_it(capital, tmp_path):
    totals = tmp_path / "totals.csv"
    totals.write_text("product,lives,face,expected_claims,guarantee_years\nT,100,100000,200,1\n")
    good = HEADER + "1,T,M,40,1,10,1000\n"
    options = "--set", "line=group", "--group-totals", totals, "--detail", tmp_path / "d.csv"
    assert "both in the policy file and in the group totals" in capital(good, *options)
    assert not (tmp_path / "d.csv").exists()
