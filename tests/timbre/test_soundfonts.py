import pytest

from scripts.soundfonts import notes_of


def test_a_missing_soundfont_is_named_with_its_package_instead_of_played_as_silence(tmp_path):
    with pytest.raises(FileNotFoundError, match=r"FluidR3_GM\.sf2 is missing.*apt install fluid-soundfont-gm"):
        notes_of(tmp_path / "FluidR3_GM.sf2", 40, [(60, 100, 1)])
