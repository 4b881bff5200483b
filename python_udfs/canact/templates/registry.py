"""The workbooks that a user can start from."""

from collections.abc import Callable
from typing import NamedTuple

from canact.errors import CanactError, did_you_mean
from canact.language import Language, Text
from canact.templates import capital_final, self_check


class Template(NamedTuple):
    label: Text
    build: Callable[[Language], bytes]


TEMPLATES = {
    "capital-final": Template(
        Text("Capital form, blank", "Formulaire de capital, vierge"), capital_final.blank
    ),
    "capital-final-example": Template(
        Text("Capital form, worked example", "Formulaire de capital, exemple"),
        capital_final.example,
    ),
    "self-check": Template(Text("Self-check", "Autovérification"), self_check.build),
}


def find_template(name: str) -> Template:
    if name not in TEMPLATES:
        raise CanactError(
            f'there is no template "{name}"; {did_you_mean(name, TEMPLATES)}'
            f"The templates are: {', '.join(TEMPLATES)}"
        )
    return TEMPLATES[name]
