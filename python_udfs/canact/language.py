"""Messages in English and in French, and names as people type them.

A message is written in English where it is used, as `_("use at most {limit}", limit=100)`. Its
French is in locale/fr/LC_MESSAGES/canact.po. The result is a `Text`, which holds both languages, so
that one process can print in French and write English to its JSON.
"""

import gettext
import inspect
import locale
import os
import sys
import tomllib
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from enum import StrEnum
from functools import cache
from pathlib import Path
from typing import NamedTuple

DOMAIN, LOCALE_FOLDER = "canact", Path(__file__).with_name("locale")
_FRENCH = gettext.translation(DOMAIN, LOCALE_FOLDER, ["fr"])


class Language(StrEnum):
    EN = "en"
    FR = "fr"

    @classmethod
    def of_locale(cls, name: str) -> "Language":
        """French for any French locale, such as fr_CA.UTF-8 or fr-CA, and otherwise English."""
        return cls.FR if name.strip().lower().startswith("fr") else cls.EN


class Text(NamedTuple):
    """Words for a user, in English and in French. Printing a text gives the user's language.

    >>> _("Summary")(Language.FR)
    'Sommaire'
    """

    en: str
    fr: str

    def __call__(self, language: Language) -> str:
        return self.fr if language == Language.FR else self.en

    def __str__(self) -> str:
        return self(user_language())

    def __bool__(self) -> bool:
        return bool(self.en or self.fr)

    def __add__(self, other: "Text | str") -> "Text":  # type: ignore[override]
        return Text.join("", [self, other])

    @classmethod
    def of(cls, value: object) -> "Text":
        """A text as it is. Any other value, such as a name, reads the same in both languages."""
        return value if isinstance(value, Text) else cls(str(value), str(value))

    @classmethod
    def join(cls, separator: "Text | str", parts: Iterable[object]) -> "Text":
        """Join several texts or values into one text.

        >>> Text.join(", ", [_("Summary"), 2025])
        Text(en='Summary, 2025', fr='Sommaire, 2025')
        """
        between, texts = cls.of(separator), list(map(cls.of, parts))
        return cls(between.en.join(t.en for t in texts), between.fr.join(t.fr for t in texts))

    def map(self, change: Callable[[str], str]) -> "Text":
        """Make the same change to the words of each language.

        >>> _("Summary").map(str.lower)
        Text(en='summary', fr='sommaire')
        """
        return Text(change(self.en), change(self.fr))

    def fill(self, /, **fields: object) -> "Text":
        """Replace each {field} with its value. A value that is a Text follows the language.

        >>> Text.of("{sheet} {number}").fill(sheet=_("Summary"), number=2)
        Text(en='Summary 2', fr='Sommaire 2')
        """
        english = {name: v.en if isinstance(v, Text) else v for name, v in fields.items()}
        french = {name: v.fr if isinstance(v, Text) else v for name, v in fields.items()}
        return Text(self.en.format_map(english), self.fr.format_map(french))


NO_TEXT = Text("", "")


def _(message: str, /, **fields: object) -> Text:
    """An English message with its French. Give its fields here, or later with `Text.fill`.

    >>> _("the length of {name}", name="q").fr
    'la longueur de q'
    """
    text = Text(message, _FRENCH.gettext(message))
    return text.fill(**fields) if fields else text


def pgettext(context: str, message: str, /, **fields: object) -> Text:
    """Like `_`, for English that has several translations. The context tells them apart.

    >>> _("Group").fr, pgettext("group of policies", "Group").fr
    ('Collective', 'Groupe')
    """
    text = Text(message, _FRENCH.pgettext(context, message))
    return text.fill(**fields) if fields else text


def spellings(label: Text) -> tuple[str, ...]:
    """The ways in which a user's workbook may spell a label: today's, and each release's French.

    >>> spellings(_("Expense inflation"))
    ('Expense inflation', 'Inflation des dépenses', 'Inflation des frais')
    """
    return *label, *_released_french().get(label.en, ())


@cache
def _released_french() -> dict[str, list[str]]:
    return tomllib.loads((LOCALE_FOLDER / "fr" / "released.toml").read_text("utf-8"))


def paragraphs(docstring: str | None) -> list[str]:
    """The paragraphs of a docstring, each on one line, as the French catalogue lists them."""
    return [" ".join(part.split()) for part in inspect.cleandoc(docstring or "").split("\n\n")]


_chosen: ContextVar[Language | None] = ContextVar("language", default=None)


def user_language() -> Language:
    """The language of messages: the one chosen for this work, CANACT_LANG, or the computer's."""
    if chosen := _chosen.get():
        return chosen
    return Language.of_locale(os.environ.get("CANACT_LANG") or _system_locale())


@contextmanager
def in_language(language: Language) -> Iterator[None]:
    """Show messages in this language until the block ends.

    >>> with in_language(Language.FR):
    ...     print(_("Summary"))
    Sommaire
    """
    token = _chosen.set(language)
    try:
        yield
    finally:
        _chosen.reset(token)


def figure(number: float, style: str = ",.12g") -> Text:
    r"""A number as each language writes it. `style` is one of Python's format specifications.

    >>> figure(1234.5)
    Text(en='1,234.5', fr='1\xa0234,5')
    """
    english = format(number, style)
    french = english.replace(",", "\N{NO-BREAK SPACE}").replace(".", ",")
    return Text(english, french.replace("%", "\N{NO-BREAK SPACE}%"))


def fold(text: str) -> str:
    """Letters and digits alone, without case or accents.

    >>> fold("Âge à l'émission")
    'agealemission'
    """
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text.casefold())))


def is_spelling(text: str, label: Text) -> bool:
    """Whether a user's text is that label, whatever its language, case and accents.

    >>> is_spelling("annee de base", _("Base year"))
    True
    """
    return fold(text) in map(fold, spellings(label))


@cache
def _system_locale() -> str:
    if sys.platform == "win32":
        import ctypes

        return locale.windows_locale.get(ctypes.windll.kernel32.GetUserDefaultUILanguage(), "")
    return next(filter(None, map(os.environ.get, ("LC_ALL", "LC_MESSAGES", "LANG"))), "")
