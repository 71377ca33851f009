"""Every public name explains itself, with an example that runs on a real server."""

import doctest
import inspect

import pytest

import patricia
from tests.making import note_messages, write_midi
from tests.promises.test_interface import UNPROMISED


def public_names():
    for name in patricia.__all__:
        yield name, (value := getattr(patricia, name))
        for member, how in vars(value).items() if inspect.isclass(value) else ():
            is_code = inspect.isfunction(how) or isinstance(how, property)
            if is_code and not member.startswith("_") and f"{name}.{member}" not in UNPROMISED:
                yield f"{name}.{member}", how


PUBLIC = dict(public_names())


@pytest.mark.parametrize("name", PUBLIC)
def test_the_example_runs_and_each_argument_is_explained(name, jack_name, tmp_path, monkeypatch):
    value = PUBLIC[name]
    text = inspect.getdoc(value)
    if inspect.isfunction(value) or value is patricia.Singer:
        explanation = text.partition(">>>")[0]
        assert [each for each in inspect.signature(value).parameters if each not in f"self {explanation}"] == []
    monkeypatch.chdir(tmp_path)
    write_midi("solo.mid", note_messages([(i / 2, 0.5, key) for i, key in enumerate([67, 67, 64, 72])]))
    example = doctest.DocTestParser().get_doctest(text, {"patricia": patricia}, name, None, 0)
    failed, attempted = doctest.DocTestRunner().run(example)
    assert attempted and not failed
