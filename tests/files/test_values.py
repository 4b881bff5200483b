import math
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from canact.files.policies.fields import FIELDS
from canact.files.tables.blocks import Column
from canact.files.tables.cells import BadValueError, Context, Number
from canact.files.tables.dates import date_of, date_readings
from canact.files.tables.numbers import NumberReader, number_readings
from canact.files.tables.text_lines import detect_encoding
from canact.files.tables.values import quick_numbers, reader_of


@given(
    st.integers(-(10**13), 10**13),
    st.sampled_from(["", " ", "\u00a0", "\u202f", "other"]),
    st.sampled_from(".,"),
    st.sampled_from(["{}", "${}", "{} $", " {} "]),
    st.sampled_from(["-{}", "({})", "−{}"]),
)
def test_an_amount_reads_back_however_it_is_written(cents, thousands, mark, money, negative):
    thousands = thousands.replace("other", "," if mark == "." else ".")
    digits = f"{abs(cents) // 100:_}".replace("_", thousands) + f"{mark}{abs(cents) % 100:02}"
    text = (negative if cents < 0 else "{}").format(money.format(digits))
    assert number_readings(text) == {mark: pytest.approx(cents / 100, rel=1e-15)}


@pytest.mark.parametrize(
    "text",
    ["", "nan", "inf", "1e999", "1_000", "12 34", "1,2,3", "10²", "٣", "--1", "%5", "5%%", "1k"],
)
def test_what_is_not_a_number(text):
    assert number_readings(text) == {}


@pytest.mark.parametrize(
    "text",
    [
        "2015-08-03",
        "2015/8/3",
        "2015-08-03T00:00:00",
        "2015-08-03 11:59 PM",
        "20150803",
        "42219",
        "3 août 2015",
        "03-Aug-2015",
        "August 3rd, 2015",
        "3 AOUT 2015",
        "03AUG2015",
    ],
)
def test_dates_with_one_meaning(text):
    assert set(date_readings(text).values()) == {date(2015, 8, 3)}


@pytest.mark.parametrize(
    "text", ["2015", "03/04/15", "3-Aug-15", "2015-02-30", "3 jui 2015", "a b c"]
)
def test_what_is_not_a_date(text):
    assert date_readings(text) == {}


MONTHS = [
    "janv.",
    "févr.",
    "mars",
    "avr.",
    "mai",
    "juin",
    "juil.",
    "août",
    "sept.",
    "oct.",
    "nov.",
    "déc.",
]
DATE_STYLES = [
    *[
        "%Y-%m-%d",
        "%Y/%m/%d",
        "%Y%m%d",
        "%d/%m/%Y",
        "%m/%d/%Y",
        "%d.%m.%Y",
        "%d-%b-%Y",
        "%d%b%Y:00:00:00",
    ],
    *["%B %d, %Y", "%A, %B %d, %Y", "%Y-%m-%d-00.00.00.000000", "'%Y-%m-%d", "%m/%d/%Y 1:05 PM"],
    *["%d {month} %Y", "lundi %d {month} %Y 09 h 30", "{serial}", "{serial},5"],
]
SHORT_DATE_STYLES = ["%d-%b-%y", "%d-{month}-%y", "%m/%d/%y", "%d/%m/%y", "%y-%m-%d"]


def read_dates(days, style):
    texts = [
        day.strftime(style).format(
            month=MONTHS[day.month - 1], serial=(day - date(1899, 12, 30)).days
        )
        for day in days
    ]
    reader = reader_of(FIELDS["birth_date"].kind, Context(lambda: texts))
    return [date_of(reader.read(text)) for text in texts]


@settings(max_examples=300)
@given(st.lists(st.dates(date(1910, 1, 1), date(2100, 1, 1))), st.sampled_from(DATE_STYLES))
def test_a_column_of_dates_reads_back(days, style):
    days.append(date(1999, 12, 31))  # which tells the order
    assert read_dates(days, style) == days


@given(st.lists(st.dates(date(1960, 1, 1), date(2025, 1, 1))), st.sampled_from(SHORT_DATE_STYLES))
def test_two_digit_years_read_back(days, style):
    days.append(date(1999, 12, 31))
    assert read_dates(days, style) == days


@given(st.lists(st.integers(0, 10**9)), st.sampled_from([".,", ",.", ", ", ".\u202f"]))
def test_a_column_of_amounts_reads_back_whatever_cell_settles_it(amounts, marks):
    mark, thousands = marks
    texts = [*(f"{amount:_}".replace("_", thousands) for amount in amounts), f"0{mark}5"]
    reader = reader_of(FIELDS["face"].kind, Context(lambda: texts))
    assert list(map(reader.read, texts)) == [*amounts, 0.5]


PIECES = [
    *[
        "0",
        "1",
        "25",
        "000",
        "123",
        "1999",
        ".",
        ",",
        "-",
        "+",
        "(",
        ")",
        "$",
        "%",
        "e",
        "/",
        ":",
        "'",
        "=",
        '"',
        "M",
        "mars",
        "ans",
        "²",
        "٣",
    ],
    " ",
    "\u00a0",
]
NEARLY_VALUES = st.lists(st.sampled_from(PIECES), max_size=8).map("".join)


@settings(max_examples=500)
@given(NEARLY_VALUES | st.text() | st.floats() | st.datetimes() | st.times() | st.timedeltas())
def test_any_cell_gives_a_value_or_a_remedy(cell):
    for kind in filter(None, (field.kind for field in FIELDS.values())):
        try:
            value = reader_of(kind, Context(lambda: [cell])).read(cell)
        except BadValueError as fault:
            assert str(fault)
        else:
            assert value is None or not isinstance(kind, Number) or kind.low <= value <= kind.high


@settings(max_examples=200)
@given(st.lists(NEARLY_VALUES, min_size=30, max_size=30), st.sampled_from([None, ".", ","]))
def test_a_number_reads_in_its_column_as_it_would_alone(texts, mark):
    column = Column.of([*texts, "(1 250 $)", "1,000", "$1,000", "1.000,5", "2,150 %", "7-"])
    numbers = dict(zip(column.cells(), quick_numbers(column, mark, rates=True), strict=True))
    assert (numbers["(1 250 $)"], numbers["7-"]) == (-1250, -7)
    kind = Number(-math.inf, math.inf, "", is_rate=True)
    for text, number in numbers.items():
        for each in [mark] if mark else ".,":
            alone = NumberReader(kind, Context(tuple, decimal=each))
            assert math.isnan(number) or number == alone.read(text)


FRENCH = "Été;Vie entière;Réserve;Âge à l'émission;Garçons;Coût nivelé;1\u00a0000\u00a0$;Décès"


@given(
    st.lists(st.sampled_from(FRENCH.split(";")), min_size=1),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252", "mac_roman", "cp850"]),
)
def test_french_reads_back_in_every_encoding(tmp_path_factory, words, encoding):
    path, text = tmp_path_factory.getbasetemp() / "encoded.csv", ";".join(words)
    path.write_bytes(text.encode(encoding))
    assert path.read_text(detect_encoding(path)) == text
