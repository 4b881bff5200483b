"""Built-in functions over arrays give in the headless engine what they give in LibreOffice."""

import openpyxl
import pytest
import xlsxwriter

from canact.files.package import Package
from canact.hosts.headless import evaluate, is_built_in, recalculate
from canact.udfs import CellError, ErrorCode, call
from canact.xlsx.arrays import SCALAR_ARGUMENTS

# Each of these stands for three cells in a column.
COLUMNS = {
    "p": [0.25, 0.5, 0.9],
    "n": [1, 2, 3],
    "x": [-2.345, 1.5, 1234.567],
    "d": [44255.25, 45351.5, 46012.875],
    "t": ["Term 10", " whole  life", "ul"],
    "any": ["a", None, 2],
    "bad": ["=1/0", "=NA()", 1],
    "written": ["12", "0.5", "1e3"],
    "day": ["2024-02-29", "2025-12-31", "2001-01-01"],
    "hour": ["06:30", "12:00", "23:15"],
    "accented": ["Vie entière", "ÉTÉ À L’EAU", "è"],
}
ADDRESSES = {
    name: f"{'ABCDEFGHIJK'[index]}1:{'ABCDEFGHIJK'[index]}3" for index, name in enumerate(COLUMNS)
}
# The arguments of each function. A leading underscore marks one that is newer than Excel 2007.
SWEEP = {
    "{p}": "ACOS ASIN ATAN ATANH COS COSH ERF ERFC EXP FISHER FISHERINV _GAMMA GAMMALN LN LOG10 "
    "NORMSDIST NORMSINV _NORM.S.INV SIN SINH SQRT TAN TANH",
    "{x}": "ABS ASINH DEGREES EVEN INT ODD RADIANS SIGN TRUNC",
    "{n}": "ACOSH FACT ISEVEN ISODD",
    "{n}+64": "CHAR _UNICHAR",
    "{n}-1": "NOT",
    "{d}": "DAY HOUR _ISOWEEKNUM MINUTE MONTH SECOND WEEKDAY WEEKNUM YEAR",
    "{t}": "CLEAN CODE LEN LOWER PROPER T TRIM _UNICODE UPPER",
    "{accented}": "LEN LOWER UPPER",
    '"È",{accented}': "SEARCH",
    '"t?",{accented},2': "SEARCH",
    "{any}": "ISBLANK ISLOGICAL ISNONTEXT ISNUMBER ISTEXT N",
    "{bad}": "ABS ISERR ISERROR ISNA ISNUMBER",
    "{written}": "VALUE",
    '{written},"."': "_NUMBERVALUE",
    "{day}": "DATEVALUE",
    "{hour}": "TIMEVALUE",
    "{x},{n}": "ATAN2 FIXED MOD POWER QUOTIENT ROUND ROUNDDOWN ROUNDUP _CEILING.MATH _FLOOR.MATH",
    "{d},{n}": "CEILING EDATE EOMONTH FLOOR MROUND",
    "INT({d}),47000": "_DAYS DAYS360 YEARFRAC",
    '{d},47000,"Y"': "DATEDIF",
    "{n}+4,{n}+1": "ADDRESS COMBIN LOG PERMUT",
    "{p},{n}": "CHIDIST CHIINV _CHISQ.DIST.RT _CHISQ.INV _CHISQ.INV.RT EFFECT NOMINAL TINV _T.INV",
    "{p},TRUE": "_NORM.S.DIST",
    "{p},{n},TRUE": "_CHISQ.DIST _EXPON.DIST EXPONDIST _T.DIST",
    "{n},{p},TRUE": "POISSON _POISSON.DIST",
    "{p},{n},2": "BETADIST BETAINV _BETA.INV GAMMAINV _GAMMA.INV LOGINV _LOGNORM.INV LOGNORMDIST "
    "NORMINV _NORM.INV STANDARDIZE TDIST",
    "{p},{n},2,TRUE": "_BETA.DIST GAMMADIST _GAMMA.DIST _LOGNORM.DIST NORMDIST _NORM.DIST WEIBULL "
    "_WEIBULL.DIST",
    "{n},5,{p},TRUE": "BINOMDIST _BINOM.DIST",
    "9,{p},0.6": "_BINOM.INV CRITBINOM",
    "{p}/10,{n},100": "FV _PDURATION PMT PV",
    "{p}/10,{n},5,100": "IPMT PPMT",
    "{p}/10,9,100,{n},5,0": "CUMIPMT CUMPRINC",
    "{p}/10,-20,100": "NPER",
    "{n}+5,-20,100": "RATE",
    "{n}+5,20,100": "_RRI SLN TIME",
    "100,10,5,{n}": "SYD",
    "2024,{n},31": "DATE",
    "{t},{n}": "CONCATENATE LEFT REPT RIGHT",
    "{t},2,{n}": "MID",
    '{t},{n},1,"-"': "REPLACE",
    '{t},"l","L"': "SUBSTITUTE",
    '{t},"ul"': "EXACT",
    '"l",{t}': "FIND SEARCH",
    '{x},"0.00"': "TEXT",
    "{n},{x},7,{p}": "CHOOSE",
    "{n}>2,{p},TRUE,{x}": "_IFS",
    "{n},1,{p},2,{x},0": "_SWITCH",
    "{n}+0.5,{n}": "LOOKUP MATCH",
    "{p},{n}+0": "NPV",
    "{x},{x}": "RANK _RANK.EQ _XMATCH",
    "{n},{n},{x}": "_XLOOKUP",
    "{n},B1:C3,2,FALSE": "VLOOKUP",
    "0.25,A1:B3,{n},FALSE": "HLOOKUP",
    "{x},4-{n}": "INDEX LARGE QUARTILE SMALL",
    "{x},{p}/2+0.25": "PERCENTILE _PERCENTILE.EXC _PERCENTILE.INC",
    '{n},">="&{n}': "AVERAGEIF COUNTIF COUNTIFS SUMIF",
    '{x},{n},">="&{n}': "AVERAGEIFS _MAXIFS _MINIFS SUMIFS",
    "B1:B3": "ROW",
}
CALLS = [
    f"{name.replace('_', '_xlfn.')}({arguments.format(**ADDRESSES)})"
    for arguments, names in SWEEP.items()
    for name in names.split()
]
# In cells that are not array formulas.
ORDINARY = [
    "LOOKUP(2,1/ISTEXT(F1:F3),B1:B3)",
    "ROUND(Down,0)+LEN(L4:L6)+ISNUMBER(L4:L6)+(Down*2)+IF(Down>1,SUM(Down),0)",  # row 5 of each
    'UPPER(K1)&LOWER(K2)&UPPER(A1)&SEARCH("È",K1)&FIND("r",K1)&SEARCH("~*","a*")',
    "SUMPRODUCT(--ISNUMBER(F1:F3))",
    "SUMPRODUCT(ABS(Amounts),ROW(A1:A3))",
    "SUMPRODUCT(COLUMN(B1:D1)*1)",
    "SUMPRODUCT(1/COUNTIF(B1:B3,B1:B3))",
    "SUMPRODUCT(LEN(INDEX(A1:E3,0,5)))",
    "SUM(ROUND({1.26,2.5},1))",
    "ROUND(One,1)+SUM(B1:INDEX(B1:B3,2))",
    "SUMPRODUCT(--_xlfn.ISFORMULA(G1:G3))",
    "_xlfn.ISFORMULA(G1)+2*_xlfn.ISFORMULA(One)",
]


@pytest.fixture(scope="module")
def results(office, tmp_path_factory):
    """For each formula, its cells in the headless engine and in LibreOffice."""
    path, places = tmp_path_factory.mktemp("arrays") / "arrays.xlsx", {}
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet("S")
        book.define_name("Amounts", "=S!$C$1:$C$3")
        book.define_name("Down", "=S!$L$4:$L$6")
        sheet.write_column("L4", [1.25, 22.5, 333])
        book.define_name("One", "=S!$A$1")
        for column, values in enumerate(COLUMNS.values()):
            sheet.write_column(0, column, values)
        for column, formula in enumerate([*CALLS, *ORDINARY], start=len(COLUMNS) + 1):
            if formula in CALLS:
                sheet.write_array_formula(4, column, 6, column, f"={formula}")
            else:
                sheet.write_formula(4, column, f"={formula}")
            places[formula] = [(5 + row, column + 1) for row in range(3 if formula in CALLS else 1)]
    ours = recalculate(Package.open(path))
    theirs = openpyxl.load_workbook(*office.convert(path), data_only=True).active

    def in_libreoffice(cell):
        return CellError(ErrorCode(cell.value)) if cell.data_type == "e" else cell.value

    return {
        formula: (
            [ours["S", at] for at in cells],
            [in_libreoffice(theirs.cell(*at)) for at in cells],
        )
        for formula, cells in places.items()
    }


def test_the_engine_agrees_with_libreoffice(results):
    def agree(ours, theirs):
        return ours == (pytest.approx(theirs, rel=1e-6) if type(theirs) in (int, float) else theirs)

    differences = [f"{f}: {pair}" for f, pair in results.items() if not all(map(agree, *pair))]
    assert not differences, "\n".join(differences)


def test_the_sweep_covers_every_function_that_is_made_element_by_element():
    swept = {name.lstrip("_") for names in SWEEP.values() for name in names.split()}
    assert set(SCALAR_ARGUMENTS) - swept == {"ERROR.TYPE"}  # LibreOffice's takes no array
    assert evaluate("=ERROR.TYPE(1/{0,0})") == [[2, 2]]
    assert all(map(is_built_in, SCALAR_ARGUMENTS))


def test_a_built_in_takes_the_array_that_canact_gives():
    rates = call("MORT_Q", "CPM2014 M", [[65], [66]])
    rounded = evaluate('=ROUND(1000*MORT_Q("CPM2014 M",{65;66}),2)')
    assert rounded == [[8.44], [round(1000 * rates[1][0], 2)]]


def test_formulas_that_differ_only_in_a_position_keep_their_own_results():
    grid = "{1.4,2.4;3.4,4.4}"
    found = [evaluate(f"ROUND(INDEX({grid},2,{column}),0)") for column in (1, 2, 0, 1)]
    assert found == [[[3]], [[4]], [[3, 4]], [[3]]]


def test_true_is_not_taken_for_an_earlier_1():
    assert evaluate("ISNUMBER({1,1})-ISNUMBER({1,TRUE})") == [[0, 1]]


def test_a_column_against_a_row_gives_a_grid():
    assert evaluate("=ROUND({1.26;2.44},{0,1})") == [[1, 1.3], [2, 2.4]]


def test_each_error_keeps_its_own_reason():
    ((first, second, third),) = evaluate("=SQRT(CAPITAL_B({-1,-2,4})-9)")
    assert ("is -1" in first.reason, "is -2" in second.reason) == (True, True)
    assert third.code == "#NUM!" and "duration" not in third.reason


@pytest.mark.parametrize("formula", ["=MMULT({1},{2})", "=MAP({1},LAMBDA(x,x))", "={1,2}+{1,2,3}"])
def test_what_the_engine_cannot_do_is_canacts_limit(formula):
    assert "the limit is canact's" in evaluate(formula)[0][0].reason


def test_a_misspelt_function_is_not():
    assert 'did you mean "MORT_Q"' in evaluate("=MORTQ(1,2)")[0][0].reason
