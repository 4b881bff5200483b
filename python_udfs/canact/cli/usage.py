"""click's own words, around the help and in a usage error, put into French.

click comes with no translations, and gettext would have to be set up for the whole process.
"""

import io
import re

import click

from canact.language import Language, user_language

_FRENCH = {
    r"^Usage: ": "Utilisation\xa0: ",
    r"^Commands:$": "Commandes\xa0:",
    r"^Positional arguments:$": "Arguments\xa0:",
    r"^Options:$": "Options\xa0:",
    r"Show\s+this\s+message\s+and\s+exit\.": "Afficher cette aide.",
    r"\[required\]": "[obligatoire]",
    r"(?<=[\[\s])default:(?=\s)": "par défaut\xa0:",
    r"\[env\s+var:": "[variable\xa0:",
    r"^Try '(.*)' for help\.": "Pour de l’aide, tapez «\xa0\\1\xa0».",
    r"^Error: ": "erreur\xa0: ",
    r"No such option ('.*?')\.": r"l’option \1 n’existe pas.",
    r"No such command ('.*?')\.": r"la commande \1 n’existe pas.",
    r"Did you mean (?:one of: )?(.*)\?": r"Vouliez-vous dire \1?",
    r"Missing argument ": "il manque l’argument ",
    r"Missing option ": "il manque l’option ",
    r"Missing command": "il manque une commande",
    r"Got unexpected extra argument\S* ": "arguments en trop ",
    r"Option (\S+) requires an argument": r"l’option \1 exige une valeur",
    r"Option (\S+) does not take a value": r"l’option \1 ne prend pas de valeur",
    r"Invalid value for (.*?): ": "valeur non valide pour \\1\xa0: ",
    r" is not one of ": " ne fait pas partie de ",
    r"Directory (.*) (?:does not exist|is a file)": r"le dossier \1 n’existe pas",
}


class Command(click.Command):
    def get_help(self, ctx: click.Context) -> str:
        return _translated(super().get_help(ctx))

    def get_short_help_str(self, limit: int = 0) -> str:
        """The whole first sentence, which click would cut to fit one line."""
        return super().get_short_help_str(len(self.help or ""))


class Group(Command, click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        """In the order declared."""
        return list(self.commands)


def usage_error(error: click.UsageError) -> str:
    """What click would print of one of its own errors, in the user's language."""
    error.show(printed := io.StringIO())
    return _translated(printed.getvalue().rstrip())


def _translated(text: str) -> str:
    for english, french in _FRENCH.items() if user_language() is Language.FR else ():
        text = re.sub(english, french, text, flags=re.M)
    return text
