"""Whatever a user reads exists in English and in French.

mypy holds every error and warning to the type Text. These tests hold the texts themselves.
"""

import ast
import re
from string import Formatter

import pytest

from canact import cli
from canact.errors import InputError
from canact.language import Language, Text, in_language, user_language
from support import ROOT

SOURCES = {
    path.relative_to(ROOT).as_posix(): ast.parse(path.read_text("utf-8"))
    for path in sorted(ROOT.glob("python_udfs/**/*.py"))
}
ENGLISH = re.compile(
    r"(?<![\w'’\"-])(the|and|is|are|with|use|of|has|was|this|that|from)(?![\w'’\"-])"
)


def calls_to(*names):
    for path, tree in SOURCES.items():
        for node in ast.walk(tree):
            if isinstance(node, ast.Call) and ast.unparse(node.func).split(".")[-1] in names:
                yield f"{path}:{node.lineno}", node


def literal(node):
    """The words of a string or an f-string, with {} for each value in it."""
    if isinstance(node, ast.JoinedStr):
        return "".join(literal(part) or "{}" for part in node.values)
    return node.value if isinstance(node, ast.Constant) and isinstance(node.value, str) else None


def values_taken(text):
    try:
        fields = [name for _, name, *_ in Formatter().parse(text) if name is not None]
    except ValueError:
        return None
    return {name or str(number) for number, name in enumerate(fields)}


def fault_of(english, french):
    if bool(english.strip()) != bool(french.strip()):
        return "one language is missing"
    if values_taken(english) != values_taken(french):
        return "the two take different values"
    if ENGLISH.search(re.sub(r"«.*?»|Society of Actuaries", "", french)):
        return "the French has English in it"
    if "persistant" in french:
        return "the CIA's term is assurés restants"
    return None


@pytest.mark.parametrize(
    ("english", "french", "is_faulty"),
    [
        ("use {} or {}", "utilisez {1} ou {0}", False),
        ("use {}", "", True),
        ("use {}", "utilisez ceci", True),
        ("the file is empty", "the file is empty", True),
    ],
)
def test_a_faulty_pair_is_told_from_a_sound_one(english, french, is_faulty):
    assert bool(fault_of(english, french)) is is_faulty


def test_every_text_has_both_languages():
    pairs = {place: list(map(literal, call.args)) for place, call in calls_to("Text")}
    pairs = {place: pair for place, pair in pairs.items() if len(pair) == 2 and None not in pair}
    assert len(pairs) > 1000
    assert {place: fault for place, pair in pairs.items() if (fault := fault_of(*pair))} == {}


def test_no_message_is_a_bare_string():
    bare = [
        place
        for place, call in calls_to("print", "print_text", "of", "CanactError")
        if call.args and re.search(r"[a-z]{2} [a-z]{2,} [a-z]{2}", literal(call.args[0]) or "")
    ]
    assert bare == []


def test_every_command_and_option_has_help_in_both_languages():
    def helps(name, command):
        yield name, command.help
        yield from ((f"{name} {p.name}", p.help) for p in command.params)
        for child_name, child in getattr(command, "commands", {}).items():
            yield from helps(f"{name} {child_name}", child)

    def help_in(language):
        with in_language(language):
            return dict(helps("canact", cli.application()))

    english, french = map(help_in, Language)
    assert len(english) > 100
    faults = {
        name: "no translation" if text == french[name] else fault_of(text or "", french[name] or "")
        for name, text in english.items()
    }
    assert {name: fault for name, fault in faults.items() if fault} == {}


def test_messages_follow_the_option_then_the_environment(canact, monkeypatch):
    assert "there is no template" in canact("new", "nothing").err
    assert "erreur\xa0: il n’y a pas de modèle" in canact("new", "nothing", "--lang=fr").err
    monkeypatch.setenv("CANACT_LANG", "fr")
    assert user_language() is Language.FR
    assert "il n’y a pas de modèle" in canact("new", "nothing").err
    assert "there is no template" in canact("new", "nothing", "--lang", "en").err


@pytest.mark.parametrize(
    "arguments",
    [
        ["--help"],
        ["portable", "--help"],
        ["nothing"],
        ["portable"],
        ["portable", "a", "b", "c"],
        ["portable", "a", "b", "--forse"],
        ["new", "-o"],
        ["freeze", "a", "b", "--values", "all"],
        ["capital", "a", "--duration", "long"],
        ["simulate", "--lives", "1.5"],
        ["capital", "a", "--dat", "2025-12-31"],
        ["bundle", "a", "--wheels", "no such folder"],
    ],
    ids=" ".join,
)
def test_clicks_own_words_are_in_french(canact, monkeypatch, arguments):
    english = canact(*arguments)
    monkeypatch.setenv("CANACT_LANG", "fr")
    french = canact(*arguments)
    assert french.code == english.code == (0 if "--help" in arguments else 2)
    own_words = (
        r"Usage|Error|Try|Show this|Commands|[Mm]issing|No such|requires|required|not |Did you"
    )
    assert re.search(own_words, english.out + english.err)
    assert not re.search(own_words, french.out + french.err)


def test_an_error_keeps_its_released_attributes_in_either_language():
    error = InputError("age", 60.5, Text("use a whole age", "utilisez un âge entier"))
    assert (error.argument, error.value, error.remedy) == ("age", 60.5, "use a whole age")
    with in_language(Language.FR):
        assert str(error) == "age vaut 60,5; utilisez un âge entier"
    assert (
        str(InputError("age", None, "a program's own words"))
        == "age is blank; a program's own words"
    )
