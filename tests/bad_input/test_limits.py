"""Past a limit comes a message, within the cap on memory and time. benchmarks/limits.py tries each at its limit."""

import pytest

from tests.bad_input.sizes import LIMITS, run_capped


@pytest.mark.parametrize("what", LIMITS)
def test_a_file_past_a_limit_is_refused(tmp_path, what):
    limit = LIMITS[what]
    done = run_capped(limit.arguments(tmp_path, round(limit.most * 1.01)))
    (message,) = done.stderr.splitlines()
    assert done.returncode == 1 and limit.name in message and "limit of" in message


def test_yaml_aliases_cannot_multiply_a_song_past_the_limit(tmp_path):
    (tmp_path / "a.yaml").write_text(f"parts:\n- &p {{notes: {'C4 ' * 20_000}}}\n" + "- *p\n" * 100_000)
    done = run_capped(["show", tmp_path / "a.yaml"])
    assert done.returncode == 1 and "limit of 500,000 notes" in done.stderr
