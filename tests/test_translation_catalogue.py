"""Every message is marked for translation, and has one that can take its place."""

import ast
import re
from string import Formatter

import pytest

from patricia.translation import CATALOGUES, catalogue
from scripts.update_messages import MARKS, OURS, ROOT, messages_in_source, read_catalogue, untranslated

SOURCES = {path.relative_to(ROOT / "patricia").as_posix(): path for path in ROOT.glob("patricia/**/*.py")}
ENGLISH = re.compile(r"\b(the|is|are|was|of|not|with|and|has|have|it|its|from|cannot|Use|Give|Check|There|No|Wrote)\b")
UNMARKED = {
    "cli/ui/keystrokes.py": "names of events",
    "cli/ui/panels.py": "the names of colours",
    "io/writing/files.py": "a tag in stored files",
    "lyrics/sheet/markup.py": "what messengers write",
    "lyrics/sheet/non_lyrics.py": "what pages of lyrics say",
    "score/underlay/lines.py": "words of lyrics",
    "server/child.py": "a program",
    "server/offline.py": "what scsynth writes",
    "voice/building/own_voice.py": "a stored file",
    "web/server.py": "Portuguese, as the whole page is",
}
"""Files with English that is no message. What they raise or tell is checked all the same."""
FOR_DEVELOPERS = ("__init__.py", "voice/building/leticia.py")
TELLING = re.compile(r"(.*Error|(.*\.)?_?(notify|notices|warn|tell|complain|echo)|.*warnings\.append)")


def forms_of(text):
    return [text] if isinstance(text, str) else list(text)


def blanks_in(text):
    return {(name, spec, how) for _, name, spec, how in Formatter().parse(text) if name is not None}


def unmarked_texts(node, is_told=False):
    """Each string that is not a docstring, a pattern or a marked message, and whether it is raised or told."""
    if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
        return
    children = list(ast.iter_child_nodes(node))
    if isinstance(node, ast.Call):
        name = ast.unparse(node.func)
        if name.startswith("re."):
            return
        if name in MARKS:
            children = [each for each in children if not isinstance(each, ast.Constant)]
        is_told = is_told or bool(TELLING.fullmatch(name))
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        yield node, is_told
    for child in children:
        yield from unmarked_texts(child, is_told)


def english_in(source, only_if_told=False):
    return [
        node.value
        for node, is_told in unmarked_texts(ast.parse(source))
        if (is_told and re.search("[a-z]{2} [a-z]{2}", node.value))
        or (not only_if_told and " " in node.value and ENGLISH.search(node.value))
    ]


def test_every_message_has_a_translation():
    ours = read_catalogue(OURS)
    wanted = {message for message, _ in messages_in_source()}
    assert len(wanted) > 700
    assert wanted == {message.id for message in ours if message.id}, "run ./run messages"
    assert untranslated(ours) == []


def test_no_message_is_left_unmarked():
    found = {
        name: english_in(path.read_text("utf-8"), only_if_told=name in UNMARKED)
        for name, path in SOURCES.items()
        if name not in FOR_DEVELOPERS
    }
    assert {name: texts for name, texts in found.items() if texts} == {}


@pytest.mark.parametrize(
    "code",
    ['raise InputError(f"{path}: too long")', 'said = "The tune is over."', 'tr("{why}", why="it is silent")'],
)
def test_an_unmarked_message_would_be_found(code):
    assert english_in(code)


def test_a_translation_has_the_blanks_and_the_option_names_of_its_message():
    for message in filter(lambda each: each.id, read_catalogue(OURS)):
        for english, portuguese in zip(forms_of(message.id), forms_of(message.string), strict=True):
            assert blanks_in(portuguese) == blanks_in(english), english
            assert set(re.findall("--[a-z-]+", portuguese)) == set(re.findall("--[a-z-]+", english)), english


def test_each_call_fills_the_blanks_of_its_message():
    trees = (ast.parse(path.read_text("utf-8")) for path in SOURCES.values())
    calls = [node for tree in trees for node in ast.walk(tree) if isinstance(node, ast.Call)]
    for call in (each for each in calls if ast.unparse(each.func) in MARKS.keys() - {"tr_later"}):
        template, *plural = call.args[MARKS[call.func.id]]
        is_worded = call.func.id.endswith("Error") and not call.keywords  # an error may be made of other messages
        assert is_worded or not isinstance(template, ast.JoinedStr), "it would be filled in before it is looked up"
        if isinstance(template, ast.Constant):
            blanks = {name for name, _, _ in blanks_in(template.value)}
            given = {each.arg for each in call.keywords}
            optional = {"count"} if plural else {"place", "correction"} if call.func.id == "doubt" else set()
            assert blanks - optional == given - optional, ast.unparse(call)


@pytest.mark.parametrize("domain", ["patricia", "click"])
def test_the_compiled_catalogue_is_up_to_date(domain):
    compiled = catalogue(domain)
    for message in filter(lambda each: each.id, read_catalogue(CATALOGUES / f"{domain}.po")):
        if message.pluralizable:
            assert [compiled.ngettext(*message.id, count) for count in (1, 2)] == list(message.string)
        else:
            assert compiled.gettext(message.id) == message.string, "run ./run messages"
