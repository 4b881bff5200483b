"""No row is lost or shifted in silence, and the file that is hashed is the one that was read."""

import os
from itertools import combinations

import pytest

from canact import valuation
from canact.errors import CanactError
from canact.files.basis import toml
from canact.files.policies.controls import Controls
from canact.valuation.matching import Matching
from support.reading import in_blocks_of

HEADER = "policy_id,agent,sex,issue_age,policy_year,face,count,note"
ROWS = [f"P{n},North,M,4{n},5,{n + 1}50000,10,x" for n in range(4)]


def text(*lines):
    return "".join(f"{line}\n" for line in lines)


WHOLE = text(HEADER, *ROWS)


@pytest.mark.parametrize("size", [40, 2**19])
@pytest.mark.parametrize("stray", ['"', '"x'])
def test_two_stray_quotes_never_join_rows(capital, monkeypatch, stray, size):
    in_blocks_of(monkeypatch, size)
    places = [(row, column) for row in range(3) for column in (0, 1, 7)]
    for pair in combinations(places, 2):
        rows = [row.split(",") for row in ROWS]
        for row, column in pair:
            rows[row][column] = stray
        found = capital(text(HEADER, *map(",".join, rows)))
        assert isinstance(found, str) or found["rows"] == capital(WHOLE)["rows"], pair


@pytest.mark.parametrize("mark", ['""""', "〃", "Idem"])
def test_a_ditto_mark_is_not_the_name_of_a_product(capital, mark):
    content = text("sex,issue_age,policy_year,face,product", "M,40,5,9,T10", f"F,40,5,8,{mark}")
    assert "in place of a ditto mark" in capital(content)


def test_ditto_marks_side_by_side_do_not_shift_a_row(capital):
    content = text("sex,issue_age,policy_year,a,b,face,count", "M,40,5,x,y,9,2", 'F,40,5,",",9,2')
    assert "row 3: it has ditto marks" in capital(content)


@pytest.mark.parametrize("address", ["Head office\n12 Main St, 4, a, b, c, d, Toronto, ON", "1\n2"])
def test_a_value_may_take_two_lines(capital, address):
    assert capital(WHOLE.replace("North", f'"{address}"'))["rows"] == capital(WHOLE)["rows"]


@pytest.mark.parametrize("title", ["a,b,c,d,e,f,g,h,final", "Extract,,,,,,,,final"])
def test_a_wide_title_does_not_hide_extra_values(capital, title):
    assert capital(text(title) + WHOLE)["rows_used"] == 4
    assert "more values than headings" in capital(text(title) + WHOLE.replace("50000", "50,000"))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_file_cut_off_before_its_last_column_is_refused_or_named_as_damaged(capital, encoding):
    for lost in range(len(",x\n"), len(ROWS[-1])):
        found = capital(WHOLE[:-lost].encode(encoding))
        assert isinstance(found, str) or "may be damaged" in found["warnings"][0], lost
    assert capital(WHOLE[:-1].encode(encoding))["rows_used"] == 4


@pytest.mark.parametrize("lost", range(8))
def test_a_file_cut_off_in_its_last_value_gets_a_warning(capital, lost):
    whole = text("sex,issue_age,policy_year,face,reserve", *["M,40,5,900000,250000"] * 3)
    warnings = capital(whole[: len(whole) - lost])["warnings"]
    assert any("cut off" in line for line in warnings) == (lost > 2)


def test_a_file_cut_off_within_quotes_is_refused(capital):
    assert "is not closed" in capital('sex,issue_age,policy_year,face\nM,40,5,"1000"\nM,40,5,"10')


def test_rows_that_leave_out_their_last_blanks_are_read_with_a_warning(capital):
    found = capital(WHOLE.replace(",x", "").rstrip())
    assert found["rows_used"] == 4
    assert any("last columns were taken as blank: 4." in line for line in found["warnings"])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-32"])
@pytest.mark.parametrize("count", [0, 4, 5000])
def test_nul_bytes_after_the_last_row_may_only_be_padding(capital, encoding, count):
    found = capital(WHOLE.encode(encoding) + bytes(count))
    assert found["rows_used"] == 4 and ("NUL bytes" in found["warnings"][0]) == (count > 0)


@pytest.mark.parametrize("content", [WHOLE[:-9] + "\0" * 7, text(HEADER, "\0" * 512 + ROWS[0])])
def test_nul_bytes_in_place_of_rows_are_damage(capital, content):
    assert "is damaged: it has NUL bytes" in capital(content)


def test_an_own_table_that_ends_in_nul_bytes_gets_the_warning_too(capital, tmp_path):
    rates = text("age,qx", *(f"{age},{0.0001 * 1.09**age:.6f}" for age in range(100)), "100,1")
    (tmp_path / "ours.csv").write_text(rates + "\0" * 9)
    (basis := tmp_path / "basis.toml").write_text('table = "ours.csv"')
    assert "ours.csv may be damaged" in str(capital(WHOLE, "--basis", basis)["warnings"])


def rewriting(monkeypatch, owner, name, path, content):
    """Have another program write the file just after each call of a function."""
    original = getattr(owner, name)

    def then_rewrite(*arguments):
        result, before = original(*arguments), path.stat()
        path.write_text(content)
        os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns + 10**9))
        return result

    monkeypatch.setattr(owner, name, then_rewrite)


@pytest.mark.parametrize("content", [text(HEADER, ROWS[0]), WHOLE.replace("150000", "950000")])
def test_a_policy_file_that_changes_stops_the_run(monkeypatch, tmp_path, content):
    (path := tmp_path / "policies.csv").write_text(WHOLE)
    rewriting(monkeypatch, Controls, "watch", path, content)
    with pytest.raises(CanactError, match=r"policies\.csv changed while it was being read"):
        valuation.capital(path, detail=tmp_path / "detail.csv")
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize("value", [valuation.capital, valuation.licat])
def test_an_earlier_file_that_changes_between_its_readings(monkeypatch, tmp_path, value):
    old, new = tmp_path / "old.csv", tmp_path / "new.csv"
    for path in (old, new):
        path.write_text(WHOLE)
    rewriting(monkeypatch, Matching, "start_new", old, WHOLE.replace("150000", "950000"))
    with pytest.raises(CanactError, match=r"old\.csv changed while it was being read"):
        value(new, "2025-12-31", since=old, since_date="2024-12-31")


def test_a_layout_that_changes_stops_the_run(capital, monkeypatch, tmp_path):
    (path := tmp_path / "layout.toml").write_text('ignore = ["note"]')
    rewriting(monkeypatch, Controls, "watch", path, 'ignore = ["count"]')
    assert "layout.toml changed while" in capital(WHOLE, "--layout", path)


def test_a_basis_that_changes_stops_the_run(capital, monkeypatch, tmp_path):
    (path := tmp_path / "basis.toml").write_text("multiple = 0.8")
    rewriting(monkeypatch, toml, "_read_text", path, "multiple = 0.9")
    assert "basis.toml changed while" in capital(WHOLE, "--basis", path)


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="Windows has no pipes among its files")
@pytest.mark.parametrize(
    "command",
    [
        *(f"{name} pipe" for name in ("capital", "licat", "simulate", "inspect")),
        *(f"capital p.csv --{name} pipe" for name in ("basis", "layout", "group-totals")),
        "capital p.csv --into pipe -o out.xlsx",
        "scenarios pipe --date 2025-12-31",
        "scale import pipe",
        "scale build pipe pipe",
        *(f"{name} pipe out.xlsx" for name in ("repair", "freeze", "portable")),
    ],
)
def test_a_pipe_is_refused_without_waiting_for_it(canact, monkeypatch, tmp_path, command):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "p.csv").write_text(WHOLE)
    os.mkfifo("pipe.csv")
    assert "is a pipe or a device" in canact(*command.replace("pipe", "pipe.csv").split()).err
