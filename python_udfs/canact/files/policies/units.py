"""The unit in which a column states its field, from its heading and all its values."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace

from canact.files.policies.columns import ColumnPlan, ignore_option
from canact.files.policies.fields import MODES
from canact.files.policies.headings import has_any, words_of
from canact.files.tables.cells import Number
from canact.files.tables.schema import Field, Schema
from canact.files.tables.words import NO, SMOKING, YES
from canact.language import NO_TEXT, Text, _

_THOUSANDS = re.compile(r"000|k ?\$|\$ ?k|thousand|millier|[ _]k$", re.I)
_PERCENT = re.compile(r"%|pct|p(er|our) ?cent", re.I)
_NON_SMOKER = re.compile(r"(is.?)?non[^/]*", re.I)  # a heading under which yes means no
_NOT_SMOKING = replace(
    SMOKING,
    meanings=SMOKING.meanings | dict.fromkeys(YES.split(), "NS") | dict.fromkeys(NO.split(), "SM"),
)
_AMOUNTS = ("face", "ceded_face", "reserve", "premium", "payment")
_PERIODS = ("remaining_term", "guarantee", "guarantee_left", "deferral", "deferral_left")


def in_file_units(plan: ColumnPlan) -> tuple[Schema, list[Text]]:
    """The schema by which to read the plan's columns, and warnings of how some were read."""
    fields, warnings = dict(plan.fields), list(_heading_warnings(plan))
    for name, index in plan.columns.items():
        fields[name], warning = _in_unit(plan, name)
        if warning and name not in plan.options.codes:
            warnings.append(warning.fill(column=plan.table.column_name(index)))
    identifying = ("sex",) if "sex" in plan.columns else ("q",)
    return replace(plan.schema, fields=fields, identifying=identifying), warnings


def _in_unit(plan: ColumnPlan, name: str) -> tuple[Field, Text]:
    """The field as its column states it, and any warning, which has the {column} to fill in."""
    field, words = plan.fields[name], words_of(plan.heading(name))
    is_monthly = "month" in words and "annual" not in words
    match name:
        case "rating":
            return _rating(plan)
        case "q" if "thousand" in words:
            return _scaled(field, 0.001), _("The column {column} was read as rates per 1,000.")
        case "premium" | "payment" if is_monthly:
            warning = _("The column {column} was read as a monthly amount, and multiplied by 12.")
            return replace(field, factor=12), warning
        case "premium" if has_any(words, "modal, mode") and "annual" not in words:
            if "premium_mode" not in plan.given:
                return field, _(
                    "The column {column} was read as a yearly premium, since the file has no "
                    "premium mode. If it is not, give one with --set premium_mode=MODE."
                )
        case "premium_mode" if set(plan.all_values(name).numbers) - {1, 2, 4, 12, 24, 26, 52}:
            # Among numbers such as 3 and 6, a 12 is likelier the months between payments.
            spelt = {word: times for word, times in MODES.meanings.items() if not word.isdigit()}
            field = replace(field, kind=replace(MODES, meanings=spelt))
        case "ceded_share" | "survivor_share":
            return _share(plan, name)
        case "indexing" if "percent" in words and plan.all_values(name).largest > 0.2:
            field = _scaled(field, 0.01)  # but a cell formatted as 2% holds 0.02
        case "term" if len(plan.sources["term"]) > 1:  # 0 then defers to another column
            field = replace(field, codes={"0": None, **field.codes})
        case "smoker" if _NON_SMOKER.fullmatch(plan.heading(name)):
            field = replace(field, kind=_NOT_SMOKING)
        case _ if name in _PERIODS and "month" in words:
            field = _scaled(field, 1 / 12)
    return field, NO_TEXT


def _share(plan: ColumnPlan, name: str) -> tuple[Field, Text]:
    """A column of shares is in percent if it has a number above 1.

    If the first rows show decimals such as 0.6, that saves a pass over the file, and a later 60 is
    refused as a bad value.
    """
    field, first = plan.fields[name], plan.samples[plan.columns[name]]
    if first.largest <= 1 and any(0 < number < 1 for number in first.numbers):
        return field, NO_TEXT
    values = plan.all_values(name)
    if values.largest <= 1:
        return field, NO_TEXT
    if _PERCENT.search(plan.heading(name)) or not any(0 < x <= 1 for x in values.numbers):
        return _scaled(field, 0.01), NO_TEXT
    return _scaled(field, 0.01), _(
        "The column {column} has numbers above 1, so all of it was read in percent, and 0.6 is "
        "0.6%. If its small numbers are decimals, give all its shares in one unit."
    )


def _rating(plan: ColumnPlan) -> tuple[Field, Text]:
    """Bare numbers may be percentages, multiples, extra mortality, or the numbers of tables."""
    field, words = plan.fields["rating"], words_of(plan.heading("rating"))
    values = plan.all_values("rating")
    numbers, texts = values.numbers, values.texts
    assert isinstance(field.kind, Number)
    needs_codes = replace(field, kind=replace(field.kind, low=math.inf)), NO_TEXT

    has_fractions = any(0 < number < 1 for number in numbers)
    is_below_standard = has_fractions or any(re.fullmatch(r"\d\d? ?%", text) for text in texts)
    if any(text.startswith("+") for text in texts) or ("extra" in words and is_below_standard):
        return needs_codes  # they are what is added to standard mortality
    least = min(numbers, default=0)
    if (least >= 100 or (least > 20 and 100 in numbers)) and "extra" not in words:
        return _scaled(field, 0.01), _(
            "The column {column} was read in percent, so that 150 is 1.5 times the basis's "
            "mortality."
        )
    if values.largest >= 1 and all(number.is_integer() for number in numbers):
        if 0 in numbers or not values.fit(field, share=1) or ("table" in words and least > 1):
            return needs_codes
        if values.largest > 1 and has_any(words, "table, class, code"):
            return field, _(
                "The column {column} was read as multiples of mortality, so that 2 is 200%. If it "
                "holds table numbers, say what each means with --code rating:VALUE=MULTIPLE."
            )
    if "extra" in words:
        return field, _(
            "The column {column} was read as the whole of a life's mortality, so that 100% is "
            "standard. If it holds only the extra, say what each value means with --code "
            "rating:VALUE=MULTIPLE."
        )
    return field, NO_TEXT


def _heading_warnings(plan: ColumnPlan) -> Iterator[Text]:
    """About columns that are read as they stand, though their headings may say otherwise."""
    amounts = {name: plan.heading(name) for name in _AMOUNTS if name in plan.columns}
    scaled = [heading for heading in amounts.values() if _THOUSANDS.search(heading)]
    if 0 < len(scaled) < len(amounts):
        yield _(
            "By their headings, some amounts are in thousands ({scaled}) and others are not. "
            "All were read as they stand, and must be in one unit.",
            scaled=", ".join(scaled),
        )
    elif scaled:
        yield _(
            "By their headings, the amounts are in thousands ({scaled}). They were read as "
            "they stand, so the results are in thousands too. With --form, add --unit file.",
            scaled=", ".join(scaled),
        )
    for name, heading in amounts.items():
        words, column = words_of(heading), plan.table.column_name(plan.columns[name])
        is_total = has_any(words, "?total, ?tot, ?totale, ?aggregate")
        if is_total and "count" in plan.columns and plan.all_values("count").largest > 1:
            yield _(
                "The column {column} was read as an amount per policy, and multiplied by the "
                "count. If it is the total of its row's policies, map a column of amounts per "
                "policy instead.",
                column=column,
            )
        if name == "payment" and "indexing" in plan.given and has_any(words, "initial, ?first"):
            yield _(
                "The column {column} was read as today's payment. If it is the first payment, map "
                "a column that includes the indexing to date instead.",
                column=column,
            )
    if "life_id" in plan.columns and "life_id" not in plan.options.columns:
        yield _(
            "Rows with the same value in the column {column} were taken for coverages of one life, "
            "and added up before A. Confirm it with {map_option}, or else add {ignore_option}.",
            column=plan.table.column_name(plan.columns["life_id"]),
            map_option=f'--map life_id="{plan.heading("life_id")}"',
            ignore_option=ignore_option(plan.heading("life_id")),
        )


def _scaled(field: Field, factor: float) -> Field:
    kind = field.kind
    assert isinstance(kind, Number)
    kind = replace(kind, low=kind.low / factor, high=kind.high / factor, is_rate=False)
    return replace(field, kind=kind, factor=factor)
