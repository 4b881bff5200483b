"""Deciding what each column of a policy file is read as, and what must be asked about it."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from enum import IntEnum
from functools import cache, partial
from pathlib import Path

from canact.errors import CanactError
from canact.files.policies import answers
from canact.files.policies.fields import (
    EXTRACT_FIELDS,
    FIELDS,
    ON_REQUEST,
    SOURCES,
    main_field,
    meaning_of,
    policy_schema,
)
from canact.files.policies.headings import (
    fields_named,
    has_any,
    possible_fields,
    right_field,
    words_of,
)
from canact.files.policies.layout import with_layout
from canact.files.policies.licat_fields import ANNUITY_FIELDS
from canact.files.policies.samples import MOST, Sample, is_terminated, sample_columns, whole_column
from canact.files.tables.blocks import Source
from canact.files.tables.cells import is_blank
from canact.files.tables.header import columns_named, find_tables, no_column
from canact.files.tables.questions import Question, Subject
from canact.files.tables.schema import ReadOptions, key
from canact.files.tables.table import quoted
from canact.language import Text, _

_EVERY_FIELD = policy_schema(ON_REQUEST)
# The lone words that always need an answer, unless other columns state all that they could mean.
_ALWAYS_ASKED = ("age", "duration", "duree", "amount", "montant")
_LISTED = 12  # columns whose values fit a field

_OR = _(", or ")
_OR_ELSE = {
    "issue_age": _("issue_age (or birth_date)"),
    "policy_year": _("policy_year (or issue_date)"),
}


class Match(IntEnum):
    """How a column came to be read as its field, from the least sure to the surest."""

    LIKELY = 0  # by its heading's words and its values
    WORDS = 1
    HEADING = 2  # one of the usual headings of canact's own layout
    TOLD = 3  # by the user


class ColumnPlan:
    """The table of a policy file, and how to read it. It can be read once it has no questions.

    Attributes:
        headings: Each column's heading, or its number if it has values and no heading.
        columns: The index of each field's column, from left to right.
        constants: The value of each field that is set for every row.
        sources: For each key of `SOURCES`, the fields that give it, the preferred first.
        questions: All that must be answered first.
    """

    def __init__(
        self,
        data: Path | Source,
        options: ReadOptions,
        *,
        also: Collection[str],
        has_date: bool,
        has_duration: bool,
    ) -> None:
        """`also` names the fields to read among those that are read only on request."""
        self._own_ignore, options = options.ignore, with_layout(options)
        answers.check_fields(options)
        self.options, self.has_date, self._has_duration = options, has_date, has_duration
        self.schema = policy_schema(also)
        self.table, self.questions = find_tables(data, _EVERY_FIELD, options, _meanings)
        self.headings, self.samples = self.table.names, sample_columns(self.table)
        self._values = cache(self._whole_column)
        self.fields = answers.with_codes(self.schema.fields, options)
        self.constants = answers.constants(self.fields, options)
        self.columns: dict[str, int] = {}
        self._matches = dict.fromkeys(self.constants, Match.TOLD)
        self.ignored = self._ignored()
        self.settled = set(self.ignored)  # columns that need no warning if they are not read
        self._read_mapped()
        self._read_recognised()
        self._ask_about_ambiguous()
        self._drop_unusable()
        self._ask_about_missing()
        self.columns = dict(sorted(self.columns.items(), key=lambda item: item[1]))
        self.sources = {main: self._sources(main) for main in SOURCES}
        self._ask_for_date()

    @property
    def given(self) -> set[str]:
        """The fields that have a column or a constant."""
        return self.columns.keys() | self.constants.keys()

    @property
    def known(self) -> set[str]:
        """The fields that are given, and those that can be worked out from them."""
        return self.given | set(map(main_field, self.given))

    @property
    def unread(self) -> list[int]:
        """The columns that are not read, and that nothing has settled."""
        taken = {*self.settled, *self.columns.values()}
        return [i for i, heading in enumerate(self.headings) if heading and i not in taken]

    @property
    def required(self) -> list[str]:
        """With its own rates and a duration, a file needs nothing from a mortality table."""
        names = [] if "payment" in self.given else ["face"]
        if not ("q" in self.given and self._has_duration):
            return [*names, "sex", "issue_age", "policy_year"]
        has_term = any(map(self.is_certain, SOURCES["term"]))
        return [*names, "policy_year"] if has_term else names

    @property
    def premium_is_per_payment(self) -> bool:
        """It is, unless its heading says that it is a year's or a month's."""
        heading = self.heading("premium") if "premium" in self.columns else ""
        return not has_any(words_of(heading), "annual, month")

    def is_certain(self, name: str) -> bool:
        """Whether the field's column is certainly its own, so that any bad value stops the run."""
        return self._matches.get(name, Match.LIKELY) >= Match.HEADING and name in self.given

    def heading(self, name: str) -> str:
        return self.headings[self.columns[name]]

    def all_values(self, name: str) -> Sample:
        """The values of a field's column, without those of totals and terminated policies."""
        return self._values(self.columns[name], *map(self.columns.get, ("sex", "status")))

    def date_question(self, name: str) -> Question:
        shown = quoted(self.heading(name)) if name in self.columns else name
        text = _(
            "{table}: the column {shown} needs the valuation date; give the valuation date: "
            "--date YYYY-MM-DD",
            table=self.table.name,
            shown=shown,
        )
        return Question(Subject.DATE, text)

    def _ignored(self) -> set[int]:
        """A layout may ignore a column that this quarter's file no longer has."""
        present = set(map(key, self.headings))
        headings = (h for h in self.options.ignore if h in self._own_ignore or key(h) in present)
        return {index for heading in headings for index in columns_named(self.table, heading)}

    def _read_mapped(self) -> None:
        for name, heading in self.options.columns.items():
            index = self._only_column(heading)
            right = right_field(name, self.headings[index])
            if right != name:
                self._ask_about_unit(index, name, right)
            elif name in self.fields:
                # A layout lists every column that is read, which must not change how it is read.
                self._read(name, index, dict(self._recognised(index)).get(name, Match.TOLD))
            self.settled.add(index)

    def _only_column(self, heading: str) -> int:
        index, *others = columns_named(self.table, heading)
        if others:
            message = _(
                "{table} has more than one column {heading}; rename all but one",
                table=self.table.name,
                heading=quoted(self.headings[index]),
            )
            raise CanactError(message)
        return index

    def _ask_about_unit(self, index: int, name: str, right: str) -> None:
        """`right` is the field whose unit the heading has, if there is one."""
        text = _(
            "{table}: the heading {heading} is not in the unit of {name}; map a column that holds "
            "{meaning}",
            table=self.table.name,
            heading=quoted(self.headings[index]),
            name=name,
            meaning=meaning_of(name),
        )
        if not right:
            raise CanactError(text)
        text += _(", or read this one with {option}", option=_map_option(right))
        self.questions.append(Question(Subject.COLUMN, text, right, index, (right,)))

    def _read_recognised(self) -> None:
        taken = self.settled - {self.columns.get("life_id")}
        found: dict[str, dict[int, Match]] = {}
        for index in range(len(self.headings)):
            if index not in taken and (surest := next(self._recognised(index), None)):
                name, match = surest
                found.setdefault(name, {})[index] = match
        # A frequency is that of premiums or of annuities, whichever the file has.
        present = {*found, *self.given}
        for other, name, payments in (
            ("frequency", "premium_mode", "payment"),
            ("premium_mode", "frequency", "premium"),
        ):
            if other in found and payments not in present and present & {"payment", "premium"}:
                found.setdefault(name, {}).update(dict.fromkeys(found.pop(other), Match.WORDS))
        if "payment" in present:  # an annuity's « période de garantie » is not its term
            for name in found.keys() & SOURCES["term"]:
                for index in [i for i in found[name] if "garanti" in key(self.headings[i])]:
                    del found[name][index]
        certain = {n for n, matches in found.items() if Match.HEADING in matches.values()}
        has_answer = set(map(main_field, certain | self.given))
        for name, matches in found.items():
            # Another command's field needs no warning, except a frequency with no payments.
            is_bare = name in ("premium_mode", "frequency") and not present & {"payment", "premium"}
            if name not in self.fields and not is_bare:
                self.settled.update(matches)
            if matches and name in self.fields and name not in self.given:
                self._choose(name, matches, is_spare=main_field(name) in has_answer)

    def _recognised(self, index: int) -> Iterator[tuple[str, Match]]:
        """The fields that a column could be read as without being told, the surest first."""
        heading = self.headings[index]
        if name := _EVERY_FIELD.field_of(heading):
            yield name, Match.WORDS if name in EXTRACT_FIELDS else Match.HEADING
            return
        for name, is_sure in sorted(fields_named(heading), key=lambda found: not found[1]):
            if name == "count" and self._holds_policy_numbers(index):
                yield "policy_id", Match.LIKELY
            elif (is_sure and name != "policy_id") or self._fits(index, name):
                yield name, Match.WORDS if is_sure else Match.LIKELY

    def _holds_policy_numbers(self, index: int) -> bool:
        """Whether a column that is headed like a count numbers the policies instead."""
        if key(self.headings[index]) in ("policynb", "polnb", "contractnb"):
            return True
        first_rows = self.samples[index].counts
        return len(first_rows) == first_rows.total() > 20 and self._values(index).is_serial

    def _choose(self, name: str, matches: Mapping[int, Match], *, is_spare: bool) -> None:
        """Read the best of a field's columns. A spare one only backs up another column."""
        match = max(matches.values())
        best = [index for index in matches if matches[index] == match]
        if match < Match.HEADING and len(best) > 1:
            best = [index for index in best if self._fits(index, name)] or best
        if match < Match.HEADING and is_spare and not self._can_back_up(best[0], name):
            return
        is_vital = main_field(name) in ("face", "sex", "issue_age", "policy_year", "term")
        must_ask = match == Match.HEADING or (is_vital and not is_spare)
        if len(best) == 1 or not must_ask or self.fields[name].lenient:
            own = words_of(name)
            self._read(name, max(best, key=lambda i: len(own & words_of(self.headings[i]))), match)
            return
        text = _(
            "{table}: both {first} and {second} could be {name}; choose with {choices}",
            table=self.table.name,
            first=self.table.column_name(self._only_column(self.headings[best[0]])),
            second=self.table.column_name(best[1]),
            name=name,
            choices=_map_option(name),
        )
        self.questions.append(Question(Subject.COLUMN, text, name, best[0], (name,), (*best[1:],)))
        self.settled.update(best)

    def _can_back_up(self, index: int, name: str) -> bool:
        """Whether half its values fit. Few rows use a spare column, so a good start is enough."""
        start = self.samples[index]
        starts_well = bool(start.counts) and start.fit(self.fields[name], share=1)
        return starts_well or self._fits(index, name, share=0.5)

    def _ask_about_ambiguous(self) -> None:
        """Ask about headings such as "Age" or "Reserve ($000)", unless other columns serve."""
        for index in self.unread:
            heading = self.headings[index]
            scaled = _EVERY_FIELD.in_other_unit(heading)
            names = [
                name
                for name in ([scaled] if scaled else possible_fields(heading))
                if name in self.fields
                and not self.fields[name].lenient
                and main_field(name) not in self.known
            ]
            is_needed = any(main_field(name) in self.required for name in names)
            if is_needed and names == ["months_in_force"]:
                self._read("months_in_force", index, Match.LIKELY)
            elif scaled and names:
                self._ask_meaning(index, [right_field(scaled, heading) or scaled], is_needed)
            elif is_needed or key(heading) in _ALWAYS_ASKED:
                fitting = [name for name in names if self._fits(index, name, share=1)]
                if fitting:
                    self._ask_meaning(index, fitting, is_needed)

    def _ask_meaning(self, index: int, names: list[str], is_needed: bool) -> None:
        heading, choices = self.headings[index], [*map(_map_option, names)]
        if not is_needed:
            choices.append(Text.of(ignore_option(heading)))
        text = _(
            "{table}: the heading {heading} leaves its meaning or its unit open; say what the "
            "column holds with {choices}",
            table=self.table.name,
            heading=quoted(heading),
            choices=Text.join(_OR, choices),
        )
        self.questions.append(Question(Subject.COLUMN, text, names[0], index, tuple(names)))
        self.settled.add(index)

    def _drop_unusable(self) -> None:
        """Leave out the columns that mean nothing without another."""
        if "premium" not in self.given:
            self.constants.pop("premium_mode", None)
            self.columns.pop("premium_mode", None)
        elif not self.premium_is_per_payment:  # the mode then only says when premiums fall
            self._drop_unless_good("premium_mode")
        if "payment" not in self.given:
            for name in ANNUITY_FIELDS:
                self.columns.pop(name, None)
        if "sex" not in self.required and not self.is_certain("smoker"):  # beside its own rates
            self._drop_unless_good("smoker")
        if "issue_year" not in self.given:  # the month then only says when anniversaries fall
            if not ("premium" in self.fields and self.has_date):
                self.columns.pop("issue_month", None)
            self._drop_unless_good("issue_month")
        is_unsure = self._matches.get("termination_date") == Match.LIKELY
        if not self.has_date and (is_unsure or "status" in self.given):
            self.columns.pop("termination_date", None)
        if "policy_year" not in {*self.known, *self.required}:
            for name in SOURCES["term"]:
                self.columns.pop(name, None)
        if "ceded_face" in self.given:
            self.columns.pop("ceded_share", None)

    def _drop_unless_good(self, name: str) -> None:
        """A column that a run can do without is left unread, rather than let it stop the run."""
        if name in self.columns and not self.all_values(name).fit(self.fields[name], share=1):
            del self.columns[name]

    def _ask_about_missing(self) -> None:
        asked = {main_field(question.field or "") for question in self.questions}
        for name in (name for name in self.required if name not in self.known | asked):
            names = list(SOURCES.get(name, [name]))
            if name == "face" and not self.fields["payment"].lenient:
                names.append("payment")
            fitting = {each: self._fitting(each) for each in names}
            offers = [_map_option(n, found) for n, found in fitting.items() if found or n == name]
            if name == "policy_year":
                offers.append(_("add --set policy_year=1 if every policy is new"))
            if "q" in self.given and not self._has_duration and name != "face":
                offers.append(_("give a duration (the basis's, or --duration of canact capital)"))
            remedy = _("name it with {options}", options=Text.join(_OR, offers))
            text = no_column(self.table, [_OR_ELSE.get(name, name)], remedy)
            self.questions.append(Question(Subject.MISSING, text, name))

    def _fitting(self, name: str) -> list[str]:
        """The headings of the unread columns that could be mapped to the field."""
        samples = {self.headings[index]: self.samples[index] for index in self.unread}
        return [
            heading
            for heading, sample in samples.items()
            if sample.counts
            and right_field(name, heading) == name
            and sample.fit(self.fields[name])
            and (name not in ("face", "payment") or sample.largest > 1)
        ]

    def _sources(self, main: str) -> list[str]:
        def rank(name: str) -> tuple[bool, bool]:
            is_chosen = name in self.constants or (name in EXTRACT_FIELDS and self.is_certain(name))
            return not is_chosen, not self.is_certain(name)

        return sorted((name for name in SOURCES[main] if name in self.given), key=rank)

    def _ask_for_date(self) -> None:
        """Without the valuation date, leave out the sources that need it. Ask if none is left."""
        if self.has_date:
            return
        dated = {"issue_date", "issue_year"}
        if "issue_date" not in self.given:
            dated |= {"birth_date", "expiry_date"}
        questions = []
        for main, sources in self.sources.items():
            self.sources[main] = [name for name in sources if name not in dated]
            is_needed = main in self.required or (
                main == "policy_year" and self.is_certain("issue_date")
            )
            if sources and not self.sources[main] and is_needed:
                questions.append(self.date_question(sources[0]))
        self.questions += questions[:1]

    def _read(self, name: str, index: int, match: Match) -> None:
        self.columns[name], self._matches[name] = index, match

    def _fits(self, index: int, name: str, share: float = MOST) -> bool:
        return self._values(index).fit(self.fields.get(name, FIELDS[name]), share)

    def _whole_column(
        self, index: int, sex: int | None = None, status: int | None = None
    ) -> Sample:
        """A column is judged on all its values, so that the order of the rows decides nothing.

        Given the columns of sex and status, it leaves out rows with no sex, and terminated ones.
        """
        if (sample := self.samples[index]).is_whole:
            return sample
        left_out: dict[int, Callable[[object], bool]] = {}
        if sex is not None:
            left_out[sex] = is_blank
        if status is not None:
            left_out[status] = partial(is_terminated, self.fields["status"])
        return whole_column(self.table, index, left_out)


def _map_option(name: str, fitting: Sequence[str] = ()) -> Text:
    """The option's form, with the field's meaning. Only the user can choose the column."""
    about = meaning_of(name)
    if fitting:
        columns = Text.join(", ", map(quoted, fitting[:_LISTED]))
        about += _("; columns whose values fit: {columns}", columns=columns)
    return _("--map {name}=HEADING ({about})", name=name, about=about)


def ignore_option(heading: str) -> str:
    return f'--ignore "{heading}"'


def _meanings(heading: str) -> tuple[str, ...]:
    """What a heading's words could mean, to help to find the header."""
    named = tuple(name for name, is_sure in fields_named(heading) if is_sure)
    return named or possible_fields(heading)
