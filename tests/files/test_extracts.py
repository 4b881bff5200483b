"""Other people's extracts give what the same policies give in canact's own layout."""

import json
import re
import shlex

import pandas as pd
import pyarrow as pa
import pytest

from canact.files.policies import OpenQuestionError, ReadOptions, value_policy_file
from canact.files.policies.headings import fields_named
from canact.files.policies.reader import Ids
from support.reading import in_blocks_of

AT = "--date", "2025-12-31"
OWN = {
    "sex": ["M", "F", "M"],
    "issue_age": [40, 52, 35],
    "policy_year": [11, 4, 1],
    "term": [20, 10, 30],
    "face": [250000, 400000, 150000],
}
ISSUED = ["2015-03-02", "2022-07-15", "2025-01-20"]


def table(without="", **columns):
    """The three policies, with some columns dropped and others added."""
    kept = {name: values for name, values in OWN.items() if name not in without.split()}
    return pd.DataFrame(kept | columns).to_csv(index=False)


def gross(found):
    assert isinstance(found, dict), found
    return pytest.approx(found["gross"], rel=1e-12)


def warned(found):
    return "\n".join(found["warnings"])


def remedies(message):
    """Each option that a message offers ready-made."""
    found = re.findall(r'--(?:map|code|set|ignore) (?:[^\s",]*"[^"]*"|[^\s",;]+)', message)
    return [shlex.split(option) for option in found if not re.search("HEADING|VALUE", option)]


@pytest.fixture(scope="module")
def own():
    return pytest.approx(value_policy_file(pd.DataFrame(OWN)).gross, rel=1e-12)


@pytest.mark.parametrize(
    ("without", "columns"),
    [
        ("policy_year", {"DURATIONIF_M": [129, 41, 0]}),
        ("policy_year", {"Durée (mois)": [120, 47, 11]}),
        ("policy_year", {"Années révolues": [10, 3, 0]}),
        ("policy_year", {"Years in force": [10.8, 3.5, 0.9]}),
        ("policy_year", {"ISS_YR": [2015, 2022, 2025]}),
        (
            "policy_year",
            {"Année d’émission": [2015, 2022, 2025], "Mois d’émission": ["mars", "juil", "1"]},
        ),
        ("policy_year", {"Date d'entrée en vigueur": ISSUED}),
        ("policy_year", {"policy_year": [11, "", ""], "MTHS_IF": ["?", 41, 0]}),
        ("issue_age", {"Âge atteint": [50, 55, 35]}),
        ("issue_age", {"issue_age": [39.5, 52.49, 35]}),
        (
            "issue_age policy_year",
            {"BIRTH_DT": ["1975-01-01", "1970-09-01", "1990-07-01"], "EFF_DT": ISSUED},
        ),
        (
            "issue_age policy_year",
            {"DOB": ["1975-01-01", "1970-09-01", "1990-07-01"], "duration_mth": [129, 41, 11]},
        ),
        ("term", {"Expiry Age": [60, 62, 65]}),
        ("term", {"POL_TERM_M": [240, 120, 360]}),
        ("term", {"Remaining term": [9.2, 7, 30]}),
        ("term", {"Years to maturity": [10, 7, 30]}),
        ("term", {"Months to expiry": [120, 84, 349]}),
        ("term", {"OS_TERM_M": [109, 73, 360]}),
        ("term", {"Maturity Date": ["2035-03-02", "2032-07-15", "2055-01-20"]}),
        (
            "term policy_year",
            {"IssDate": ISSUED, "Date d’échéance": ["01-Mar-35", "31-Jul-32", "19-Jan-55"]},
        ),
        ("term", {"term_y": [20, 0, 30], "expiry_age": [0, 62, 0]}),
        ("face", {"Montant de couverture": OWN["face"], "POLICY_NB": [7, 8, 9]}),
        ("", {"Expiry date": ["soon", "later", "never"], "Status": ["A"] * 3, "Rating": [0] * 3}),
        ("", {"Termination date": ["9999-12-31", "1900-01-01", "2026-01-01"]}),
    ],
    ids=lambda value: "-".join(value) if isinstance(value, dict) else "",
)
def test_every_way_to_state_age_duration_and_expiry(capital, own, without, columns):
    assert capital(table(without, **columns), *AT)["gross"] == own


@pytest.mark.parametrize(
    "columns",
    [
        {"term": [9999, 999, "life"]},
        {"expiry_age": [999, "", 0]},
        {"expiry_date": ["9999-12-31", "31/12/9999", ""]},
    ],
)
def test_cover_for_life(capital, columns):
    assert capital(table("term", **columns), *AT)["gross"] == gross(capital(table("term")))


@pytest.mark.parametrize(
    ("field", "headings"),
    {
        "face": "SUMASSURED_AMT|CurrFaceAmt|Capital décès|MNT_ASSURE|Coverage amount ($)",
        "count": "INIT_POLS_IF|pols_if_init|No. of policies|NB_POL|POL_CNT",
        "term": "POL_TERM_Y|Benefit term (yrs)|Durée de la garantie",
        "smoker": "SMOKER_STAT|Tobacco use|Statut tabagique|SMK_CD",
        "status": "POL_STAT_CD|Statut de la police|État du contrat",
        "termination_date": "Date de résiliation|CANCEL_DT",
        "issue_date": "DATE_START_OF_COVER|Date d’effet|commencementDate",
        "rating": "Table Rating|rating_factor|Facteur de mortalité",
        "flat_extra": "Flat extra (per 1,000)|Surprime (‰)",
        "premium_mode": "PremFreq|Mode de paiement",
        None: "Premium term|payment_term|MaxPolicyTerm|joint_age|Marital status|Non smoker|"
        "Agent start date|Cash value|Account|Country|Paid to date|Face ($000)",
    }.items(),
)
def test_headings_by_their_words(field, headings):
    for heading in headings.split("|"):
        assert next((name for name, _ in fields_named(heading)), None) == field, heading


def test_terminated_rows_are_set_aside_whatever_else_they_hold(capital, own):
    text = table(
        Statut=["En vigueur", "Libérée", "Déchue"], termination_date=["", "", "2026-01-15"]
    )
    text += "F,x,,20,,Lapsed - non payment,\nM,30,2,20,7,Décès,\nM,30,2,20,9,Active,2025-12-31\n"
    found = capital(text, *AT)
    assert found["gross"] == own
    assert found["rows"]["terminated"] == {"rows": 3, "policies": 3, "face": 16}
    assert "has passed, set aside: 1" in warned(found) and "taken as in force: 1" in warned(found)


def test_months_before_issue_and_dates_of_expiry_set_rows_aside(capital):
    ends = ["2025-12-31", "2026-01-01", "2040-01-01"]
    rows = capital(table("policy_year term", duration_mth=[130, 40, -1], expiry_date=ends), *AT)[
        "rows"
    ]
    assert [rows[status]["face"] for status in ("expired", "used", "not_yet_issued")] == OWN["face"]


@pytest.mark.parametrize(
    ("columns", "options"),
    [
        ({"Table Rating": ["200%", "", "STD"]}, []),
        ({"Rating": [200, 100, 100]}, []),
        ({"rating": [2, 1, 1]}, []),
        ({"Table rating": [4, 0, 0]}, ["--code", "rating:4=200%", "--code", "rating:0=1"]),
        ({"Cote": ["D", "", ""]}, ["--map", "rating=Cote", "--code", "rating:d=2"]),
    ],
)
def test_ratings(capital, columns, options):
    q = [value_policy_file(pd.DataFrame(OWN)[n : n + 1]).largest[0].q for n in range(3)]
    (group,) = capital(table(**columns, flat_extra=[0, 2.5, ""]), *options)["groups"]
    assert group["C"] == pytest.approx(250000 * 2 * q[0] + 400000 * (q[1] + 0.0025) + 150000 * q[2])


@pytest.mark.parametrize(
    "extras", [{"Extra mortality": ["100%", "", "50%"]}, {"Cote": ["+100%", "", "+50%"]}]
)
def test_extra_mortality_is_never_taken_for_the_whole(capital, extras):
    text, options = table(**extras), ["--map", f"rating={next(iter(extras))}"]
    whole, __, half = next(iter(extras.values()))
    assert f'not understood: "{whole}", "{half}"' in capital(text, *options)
    options += [f"--code=rating:{whole}=2", f"--code=rating:{half}=150%"]
    assert capital(text, *options)["gross"] == gross(capital(table(rating=[2, 1, 1.5])))


def test_yes_under_non_smoker_is_a_non_smoker(capital):
    found = capital(table(NONSMOKER_IND=["Y", "N", "SM"]), "--map", "smoker=NONSMOKER_IND")
    assert found["gross"] == gross(capital(table(smoker=["NS", "SM", "SM"])))


def test_table_numbers_are_never_taken_for_multiples(capital):
    message = capital(table(Rating=[4, 0, 2]), "--code", "rating:0=100%")
    assert 'not understood: "4", "2"' in message


@pytest.mark.parametrize(
    "columns",
    [
        {"premium": [100, 300, 1200], "premium_mode": ["monthly", "Trimestriel", ""]},
        {"Modal prem": [100, 600, 1200], "PREM_FREQ": [12, 2, 1]},
        {"premium": [100, 600, 1200], "Frequency": ["M", "semi-annual", "A"]},
        {"Annualised premium": [1200] * 3, "Billing mode": ["M", "?", "Q"]},
        {"premium_mth": [100] * 3, "premium_mode": ["monthly"] * 3},
    ],
)
def test_premiums_are_made_yearly(canact, tmp_path, columns):
    def mortality(text):
        (tmp_path / "policies.csv").write_text(text)
        return json.loads(canact("licat", tmp_path / "policies.csv", "--json").out)["mortality"]

    assert mortality(table(**columns)) == pytest.approx(mortality(table(premium=[1200] * 3)))


def test_the_frequency_of_payments_is_an_annuity_s_where_there_are_no_premiums(canact, tmp_path):
    (path := tmp_path / "p.csv").write_text(table("face", payment=[9] * 3, PaymentMode=[12] * 3))
    assert json.loads(canact("licat", path, "--json").out)["columns"]["frequency"] == "PaymentMode"


def test_months_between_payments_are_not_taken_for_payments_a_year(canact, tmp_path):
    (path := tmp_path / "policies.csv").write_text(table(premium=[9] * 3, premium_mode=[1, 3, 12]))
    assert 'not understood: "1", "3", "12"' in canact("licat", path).err
    assert canact("capital", path).code == 0


@pytest.mark.parametrize(
    ("without", "heading", "values", "mistaken", "right"),
    [
        ("policy_year", "Duration", [10, 3, 0], None, "completed_years"),
        ("policy_year", "Dur", [129, 41, 5], None, "months_in_force"),
        ("policy_year", "dur_mth", [129, 41, 5], "policy_year", "months_in_force"),
        ("policy_year", "Issued_in_year", [2015, 2022, 2025], "policy_year", "issue_year"),
        ("policy_year", "Signed date", ISSUED, None, "issue_date"),
        ("term", "To age", [60, 62, 65], "term", "expiry_age"),
        ("term", "Cover mths", [240, 120, 360], "term", "term_months"),
        ("issue_age", "AttAge", [50, 55, 35], "issue_age", "attained_age"),
        ("issue_age", "Age", [50, 55, 35], None, "attained_age"),
        ("sex", "RiskClass", OWN["sex"], None, "sex"),
        ("face", "Amount", OWN["face"], None, "face"),
        ("", "Ceded %", [0, 0, 0], None, "ceded_share"),
    ],
)
def test_a_question_shows_the_form_of_the_right_option_and_chooses_no_column(
    capital, own, without, heading, values, mistaken, right
):
    text = table(without, **{heading: values})
    message = capital(text, *AT, *([f"--map={mistaken}={heading}"] if mistaken else []))
    assert f"--map {right}=HEADING" in message
    assert not [remedy for remedy in remedies(message) if remedy[0] in ("--map", "--code")]
    assert capital(text, *AT, f"--map={right}={heading}")["gross"] == own


def test_two_columns_that_could_be_the_face_are_both_named(capital):
    message = capital(table("face", SA=OWN["face"], **{"Dth ben": OWN["face"]}))
    assert 'both "SA" and "Dth ben" could be face; choose with --map face=HEADING' in message


@pytest.mark.parametrize(
    ("heading", "values"),
    [
        ("Benefit type", ["Base"] * 520 + ["CI"] * 400),
        ("State", ["active"] * 520 + ["ON"] * 400),
        ("Net reserve amount", [""] * 520 + ["see note"] * 400),
        ("contract_id", range(1, 921)),
        ("NB_CONTRAT", range(1, 921)),
        ("", [""] * 520 + [7] * 400),
    ],
)
def test_the_order_of_the_rows_does_not_decide_how_a_column_is_read(capital, heading, values):
    rows = [f"M,{value},40,{n % 9 + 1},1000\n" for n, value in enumerate(values)]
    first, *others = (
        capital(f"sex,{heading},issue_age,policy_year,face\n" + "".join(order))
        for order in (rows, rows[::-1], rows[::2] + rows[1::2])
    )
    for found in others:
        assert (found["columns"], found["warnings"]) == (first["columns"], first["warnings"])


def test_codes_are_asked_for_all_at_once_from_the_whole_file(capital, own, monkeypatch):
    in_blocks_of(monkeypatch, 1)
    text = table(sex=[1, 2, "01"], Status=["A", "A", "P U"]) + "2,30,2,20,7,L\n"
    message = capital(text)
    assert '"1", "2", "01"' in message and '"A", "P U", "L"' in message
    assert "--code status:VALUE=MEANING, where MEANING is in force or terminated" in message
    codes = (
        "sex:1=M",
        "sex:2=femme",
        "status:A=in_force",
        "status:p u=paid up",
        "status:L=terminated",
    )
    found = capital(text, *(f"--code={code}" for code in codes))
    assert (found["gross"], found["rows"]["terminated"]["rows"]) == (own, 1)
    assert {"field": "sex", "value": "1", "meaning": "M"} in found["codes"]
    assert capital(text, "--code=sex:1=M", "--code=sex:2=F", "--ignore=Status")["rows_used"] == 4


def test_a_code_may_exclude_rows_group_products_or_fill_blanks(capital, own):
    text = table(coverage=["Base"] * 3, product=["T10", "T20", ""]) + "F,,,,5,CI,T10\n"
    codes = "coverage:CI=excluded", "product:T10=Term", "product:T20=Term", "product:=Term"
    found = capital(text, *(f"--code={code}" for code in codes))
    assert (found["gross"], found["rows"]["excluded"]["face"]) == (own, 5)


def test_one_value_for_every_row(capital):
    text = table("policy_year sex")
    assert ["--set", "policy_year=1"] in remedies(capital(text, "--set", "sex=F"))
    found = capital(text, "--set", "policy_year=1", "--set", "sex=F", "--set", "term=9999")
    assert found["gross"] == gross(capital(table("term", policy_year=[1] * 3, sex=["F"] * 3)))
    assert 'not read: "term"' in warned(found) and found["set"]["sex"] == "F"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--set policy_year=0", '--set policy_year is "0"; use a whole number'),
        ("--set sexe=M", 'did you mean "sex"'),
        ("--set policy_id=1", "only names a row"),
        ("--set sex=M --map sex=sex", "keep one"),
        ("--code sex=M", "FIELD:VALUE=MEANING"),
        ("--code sex:1=X", '--code sex:1 is "X"; use M, F'),
        ("--code sex:1=M --code sex:1=F", "keep one"),
    ],
)
def test_bad_options(capital, options, message):
    assert message in capital(table(), *options.split())


@pytest.mark.parametrize(
    ("text", "options", "warning"),
    [
        (table(term=[5, 2, 30]), AT, "Most rows were set aside as expired: 2 of 3"),
        (table(q=[0.2, 0.4, 0.1]), AT, "expected claims are 28.1% of the face amount"),
        (table() + "F,30,1,20,5\n" * 4, [*AT], None),
        (table(policy_year=[2] * 3) + "F,30,2,20,5\n" * 4, AT, "is in policy year 2"),
        (table(Status=["A"] * 3), AT, 'holds "A" throughout'),
        (table(issue_age=[40.3, 52, 35]), AT, "an exact age"),
        (table(expiry_age=[85, 62, 65]), AT, "disagrees with their expiry_age: 1"),
        (
            table("policy_year", issue_year=[2015] * 3),
            ["--date", "2025-06-30"],
            "middle of the year: 3",
        ),
        (table(face=["250,000", "400,000", "1,000"]), AT, "separating thousands"),
    ],
    ids=range(9),
)
def test_what_an_actuary_would_check(capital, text, options, warning):
    found = capital(text, *options)
    assert warning in warned(found) if warning else len(found["warnings"]) == 1


@pytest.mark.parametrize(
    "columns", [{"termination_date": ["", "2020-01-01", ""]}, {"expiry_date": ["2040-01-01"] * 3}]
)
def test_dates_that_matter_ask_for_the_valuation_date(capital, columns):
    assert "--date YYYY-MM-DD" in capital(table("term", **columns))


def test_the_age_basis_of_the_table_rounds_an_exact_age():
    exact, whole = (
        pd.DataFrame(OWN | {"issue_age": ages}) for ages in ([40.9, 52, 35], [40, 52, 35])
    )
    basis = {"table": "CIA9704 ALB"}
    assert (
        value_policy_file(exact, basis=basis).gross == value_policy_file(whole, basis=basis).gross
    )


def test_a_product_s_basis_fills_what_the_file_leaves_blank():
    policies = pd.DataFrame(OWN | {"product": ["G", "G", "I"], "adjustable": [None, "no", None]})
    run = value_policy_file(
        policies, basis={"products": {"G": {"line": "group", "adjustable": True}}}
    )
    found = {(g.key.product, g.key.line, g.key.adjustable): g.face for g in run.groups}
    assert found == {
        ("G", "group", True): 250000,
        ("G", "group", False): 400000,
        ("I", "individual", False): 150000,
    }


@pytest.mark.parametrize(
    ("last_rows", "face", "reported"),
    [
        ("Total,M,42,5,20,800000,1", 800000, "Totals rows"),
        ("Total,M,42,5,20,1050000,1", 800000, "Totals rows"),
        ("Total,M,42,5,20,7,1", 800007, "do not add up"),
        ("Average,M,42,5,20,800000,1", 1600000, ""),
        ("Total,,,,,800000,\nAverage,M,42,5,20,266666.67,1", 800000, "not counted: 5, 6"),
        ("P4,M,42,5,20,800000,1", 1600000, ""),
        (",M,42,5,20,800000,1", 800000, "Totals rows"),
        ("All,M,42,5,20,800000,1", 800000, "Totals rows"),
        ("Count,,,,,3", 800000, "End markers"),
        ("##END##", 800000, "End markers"),
        ("*** FIN DU FICHIER ***", 800000, "End markers"),
        ("EOF,,3", 800000, "End markers"),
    ],
)
def test_totals_are_told_by_their_amount(capital, last_rows, face, reported):
    rows = pd.DataFrame({"Class": ["A", "B", "C"], **OWN, "count": [2, 1, 1]}).to_csv(index=False)
    found = capital(f"{rows}{last_rows}\n")
    assert found["groups"][0]["face"] == face + 250000 and reported in warned(found)


def test_a_total_with_an_average_rate_may_have_its_label_in_the_second_column(capital):
    found = capital(
        "id,class,q,face\n1,A,0.001,100\n2,B,0.003,100\n,Total,0.002,200\n", "--duration", 9
    )
    assert found["rows_used"] == 2


def test_a_class_named_average_is_a_policy(capital):
    text = "risk_class,q,face\nPreferred,0.001,100\nAverage,0.002,100\nAverage,0.002,200\n"
    assert capital(text, "--duration", 10)["groups"][0]["C"] == pytest.approx(0.7)


def test_a_dataframe_with_its_own_codes(own):
    policies = pd.DataFrame(OWN | {"sex": [1, 2, 1], "ceded_face": [None, "0", 0.0]})
    with pytest.raises(OpenQuestionError) as stop:
        value_policy_file(policies)
    assert stop.value.questions[0].values == ("1", "2")
    options = ReadOptions(codes={"sex": {1: "M", 2: "F"}})
    assert value_policy_file(policies, options=options).gross == own


def test_repeated_ids_are_counted_exactly():
    names = [f"{'é' * (n % 11)}{n}" for n in range(50_000)] + ["", "", "1\0"]
    ids = Ids()
    for batch in (names, names[3:30:3]):
        ids.add(pa.array(["dropped", *batch])[1:])
    repeats, examples = ids.repeats([pa.array(names)])
    assert repeats == 9 and len(examples) == 3 and set(examples) < set(names[3:30:3])


def test_a_duration_in_quarters_is_neither_offered_nor_taken(capital):
    text = table("policy_year", **{"Duration (quarters)": [9, 4, 1]})
    assert "--map policy_year=HEADING" in capital(text)
    assert "not in the unit" in capital(text, "--map", "policy_year=Duration (quarters)")


@pytest.mark.parametrize(
    ("name", "heading", "words"),
    [
        ("face", "Total face", "read as an amount per policy"),
        ("face", "FACE_K", "results are in thousands too"),
        ("flat_extra", "Flat extra", "unusually large"),
    ],
)
def test_an_amount_that_may_be_in_another_unit_is_pointed_out(capital, name, heading, words):
    text = table(name, count=[3, 1, 20], **{heading: [250, 400, 150]})
    assert words in warned(capital(text, "--map", f"{name}={heading}"))


@pytest.mark.parametrize(
    ("heading", "usual", "odd", "said"),
    [
        ("Table rating", "", "4,active", 'not understood: "4"'),
        ("Rating", "", "150,active", "read in percent"),
        ("Rating", "150", "0,lapsed", "read in percent"),
    ],
)
def test_a_unit_is_decided_from_the_whole_column(capital, heading, usual, odd, said):
    header = f"sex,issue_age,policy_year,face,{heading},status\n"
    rows, row = f"M,40,2,1000,{usual},active\n" * 600, f"F,40,3,1000,{odd}\n"
    for text in (header + rows + row, header + row + rows):
        assert said in (found if isinstance(found := capital(text), str) else warned(found))


def test_smoking_codes_cannot_stop_a_file_with_its_own_rates(capital):
    coded = capital("face,q,Smoker code\n1000,0.001,1\n2000,0.002,2\n", "--duration", 10)
    assert gross(coded) == capital("face,q\n1000,0.001\n2000,0.002\n", "--duration", 10)["gross"]


def test_a_last_policy_that_sums_the_others_is_counted_with_a_warning(capital):
    rows = "A,M,40,5,100000\nB,F,45,3,250000\nC,M,50,7,75000\nBlock,M,45,5,425000\n"
    found = capital(f"policy_id,sex,issue_age,policy_year,face\n{rows}")
    assert found["rows_used"] == 4
    assert any("Row 5 of policies.csv was counted" in text for text in found["warnings"])


@pytest.mark.parametrize("ids", [["P1", "P2", "P3", "P4"], list("ABCD")])
def test_a_few_round_amounts_may_add_up_by_chance(capital, ids):
    faces = [100000, 150000, 250000, 500000]
    policies = pd.DataFrame({"id": ids, "face": faces, "q": 0.001}).to_csv(index=False)
    assert not capital(policies, "--duration", 9, "--strict")["warnings"]


def test_shares_in_two_units_are_pointed_out_and_percentages_are_found_in_any_row(canact, tmp_path):
    def run(first, last, heading="ceded_share"):
        rows = [f"M,40,1,1000,{share}" for share in [first] * 600 + [last]]
        path = tmp_path / "shares.csv"
        path.write_text("\n".join([f"sex,issue_age,policy_year,face,{heading}", *rows, ""]))
        return canact("capital", path, "--map", f"ceded_share={heading}", "--json")

    assert "row 602" in run(0.6, 60).err
    for first, last in ((60, 0.6), (60, 1), (1, 60)):
        assert "0.6 is 0.6%" in warned(json.loads(run(first, last).out))
    for quiet in (run(60, 0), run(60, 0.6, "Ceded %")):
        assert "0.6 is 0.6%" not in warned(json.loads(quiet.out))
    assert json.loads(run(0, 60).out)["groups"][0]["face"] == pytest.approx(600_400)
    assert json.loads(run(60, 0).out)["groups"][0]["face"] == pytest.approx(241_000)
