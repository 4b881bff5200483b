"""Text in both of the users' languages."""

from enum import StrEnum
from typing import NamedTuple


class Language(StrEnum):
    EN = "en"
    FR = "fr"


class Text(NamedTuple):
    en: str
    fr: str

    def __call__(self, language: Language) -> str:
        return self.fr if language == Language.FR else self.en
