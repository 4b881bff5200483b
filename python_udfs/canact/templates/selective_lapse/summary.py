"""The first page: what selective lapse costs, what drives that, and what was assumed."""

from collections.abc import Sequence

from canact.language import Text, _
from canact.lapse import Method
from canact.templates.kit import Book, Sheet, down, pages, styles, words
from canact.templates.kit.answer import ASSUMED, NO_RESULT, sentence, write_across
from canact.templates.kit.charts import Axis, Series, column_chart, xy_chart
from canact.templates.selective_lapse import block, inputs
from canact.templates.selective_lapse.inputs import CASES, MOST_YEARS, RATIO, RATIO_TO_BASE
from canact.templates.selective_lapse.policy import shown

_FIRST = 8  # the row of the base case; the methods come below it
_RECOMMENDED = _FIRST + list(CASES).index(inputs.RECOMMENDED)
_CHARTS = _FIRST + len(CASES) + 1
_ASSUMED = _CHARTS + 17
_CHECKS = _ASSUMED + 7
_BENEFITS = _("Benefits at issue, ratio to base")


def start_summary(book: Book) -> Sheet:
    """Add the sheet, so that it comes first. `write_summary` fills it from the others."""
    sheet = Sheet(book, words.SUMMARY, [26] + [16] * 6, wide=False, one_page=True)
    sheet.title(
        book.title,
        _(
            "What it costs when healthy lives leave at a term renewal, by the methods of the CIA's "
            "note 217019. Start on Inputs. Instructions are at the foot of this sheet."
        ),
    )
    pages.set_heights(sheet, range(2, 3), 32)
    return sheet


def write_summary(
    sheet: Sheet, workings: Sheet, ratios: Sequence[Series], about: pages.Sections
) -> None:
    _write_answer(sheet)
    _write_methods(sheet)
    _draw(sheet, workings, ratios)
    _write_assumptions(sheet)
    pages.write_checks_and_about(sheet, _CHECKS, about)


def _write_answer(sheet: Sheet) -> None:
    def adds(text: Text, column: str) -> str:
        """A formula for the text, with the percentage that the ratio in `column` adds."""
        added = f"ROUND(100*({column}{_RECOMMENDED}-1),0)"
        return f'IFERROR({sentence(sheet.book, text, percent=added)}&" ","")'

    policy = _(
        "By VTP2 revised, the method that the note recommends, selective lapse adds {percent}% to "
        "the value of the policy's benefits at issue."
    )
    renewal = _("It adds {percent}% to mortality in the year after renewal.")
    claims = _("It adds {percent}% to the value of the block's claims.")
    of_block = f'IF({block.IS_EXAMPLE},"",{adds(claims, "G")})'
    answer = f"{adds(policy, 'D')}&{adds(renewal, 'B')}&{of_block}"
    none = sheet.book.literal(NO_RESULT)
    has_answer = f"AND(ISNUMBER(D{_RECOMMENDED}),NOT(No_select_rates))"
    style = styles.SECTION | styles.PARAGRAPH
    sheet.formula(sheet.across_page(5), f"=IF({has_answer},{answer},{none})", style, "Answer")
    pages.set_heights(sheet, range(5, 6), 50)


def _write_methods(sheet: Sheet) -> None:
    literal, top = sheet.book.literal, _FIRST - 2
    sheet.write(f"B{top}:D{top}", _("One policy"), styles.HEADING)
    example, own = map(literal, (_("The block (invented example)"), _("The block")))
    sheet.formula(f"E{top}:G{top}", f"=IF({block.IS_EXAMPLE},{example},{own})", styles.HEADING)
    headings = [
        words.METHOD,
        _("Mortality after renewal, ratio to base"),
        _("Benefits at issue, per 1,000"),
        RATIO_TO_BASE,
        _("Present value of claims"),
        _("Added by selective lapse"),
        RATIO_TO_BASE,
    ]
    sheet.headings(top + 1, headings)
    pages.set_heights(sheet, range(top + 1, top + 2), 47)
    money, none = styles.CELL | styles.AMOUNT, literal(inputs.NOT_AVAILABLE)
    for index, case in enumerate(CASES, start=1):
        row = _FIRST + index - 1
        inputs.write_case(sheet, row, case)
        results = (
            (f"INDEX(Comparison,{index},6)", RATIO),
            (f"INDEX(Comparison,{index},9)", styles.CELL | styles.RIGHT | styles.FACTOR),
            (f"INDEX(Comparison,{index},10)", RATIO),
            (f"ROUND(Block_value_claims_{case},0)", money),
            (f"E{row}-E${_FIRST}", money),
            (f"E{row}/E${_FIRST}", RATIO),
        )
        for letter, (formula, style) in zip("BCDEFG", results, strict=True):
            sheet.formula(f"{letter}{row}", f"=IFERROR({formula},{none})", style)


def _draw(sheet: Sheet, workings: Sheet, ratios: Sequence[Series]) -> None:
    top, bottom = MOST_YEARS + 5, _ASSUMED - 2
    for index, method in enumerate(Method):
        workings.write(f"F{top + index}", inputs.SHORT_NAMES[method])
        ratio = sheet.address(f"D{_FIRST + 1 + index}")
        workings.formula(f"G{top + index}", f"=IFERROR({ratio}+0,0)")
    methods, values = (down(letter, top, len(Method)) for letter in "FG")
    column_chart(
        sheet,
        f"A{_CHARTS}:B{bottom}",
        _("Benefits, ratio to base"),
        methods,
        [Series(_BENEFITS, values)],
        (Axis(), Axis(number_format="0%", low=0, step=1)),
        data=workings,
        labels="0%;;",
        sideways=True,
    )
    axes = Axis(inputs.POLICY_YEAR, "0", low=0), Axis(number_format="0%")
    title = _("Mortality, ratio to base")
    xy_chart(sheet, f"C{_CHARTS}:G{bottom}", title, "", ratios, axes, data=workings)


def _write_assumptions(sheet: Sheet) -> None:
    yes, no = map(sheet.book.literal, (words.YES, words.NO))
    sheet.write(f"A{_ASSUMED}", ASSUMED, styles.SECTION)
    policy = [
        (_("Select table"), "Mortality_table", styles.PLAIN),
        (_("Calibration"), f"IF(COUNT(Calibration)>0,{yes},{no})", styles.PLAIN),
        (inputs.ISSUE_AGE, "Issue_age", styles.WHOLE),
        (_("Years of cover"), "Years_of_cover", styles.WHOLE),
        (_("Renewals"), "COUNT(Renewals_year)", styles.WHOLE),
        (inputs.GRACE, "Grace_days", styles.WHOLE),
        (words.INTEREST, "Interest_rate", styles.RATE),
    ]
    renewal = [
        (_("Renewal shown, at year"), "Year_shown", styles.WHOLE),
        (inputs.TOTAL_LAPSE, shown("total"), styles.RATE),
        (inputs.UNDERLYING_LAPSE, shown("underlying"), styles.RATE),
        (inputs.SELECTIVE_SHARE, shown("share"), styles.RATE),
        (inputs.R, shown("r"), styles.RATE),
        (_("Lapse in other years"), "Other_lapse", styles.RATE),
        (_("Years valued"), "Years_valued", styles.WHOLE),
    ]
    for top, values in ((_ASSUMED + 1, policy), (_ASSUMED + 3, renewal)):
        write_across(sheet, top, values)
        pages.set_heights(sheet, range(top, top + 1), 30)
    label = sheet.book.literal(_("The block"))
    sheet.formula(f"A{_ASSUMED + 5}", f'={label}&"  |  "&Block_description')
