import numpy as np
import pytest

from patricia import PatriciaError
from patricia.io.folders import bundled
from patricia.voice.inventory import load_inventory

BUILT_IN = bundled("voices") / "patricia" / "inventory.npz"


def resaved(path, **changes):
    np.savez(path, **{**np.load(BUILT_IN), **changes})
    return path


def test_the_built_in_inventory_is_small():
    assert BUILT_IN.stat().st_size < 6_000_000


def test_saving_loses_nothing(tmp_path):
    load_inventory(BUILT_IN).save(tmp_path / "copy.npz")
    original, copy = np.load(BUILT_IN), np.load(tmp_path / "copy.npz")
    assert all(np.array_equal(original[name], copy[name]) for name in original)


def test_a_newer_format_asks_for_an_upgrade(tmp_path):
    with pytest.raises(PatriciaError, match=r"format 2 is newer.*Upgrade"):
        load_inventory(resaved(tmp_path / "new.npz", format=2))


@pytest.mark.parametrize(
    "changes",
    [
        {"frames": np.zeros((3, 39))},
        {"steady": np.full((12, 39), np.nan)},
        {"vowels": np.array(list("abcdefghijkl"))},
        {"pairs": np.array([{"a pickled": "object"}])},
    ],
)
def test_damaged_arrays_are_refused(tmp_path, changes):
    with pytest.raises(PatriciaError, match=r"bad\.npz: the inventory is damaged"):
        load_inventory(resaved(tmp_path / "bad.npz", **changes))


def test_a_cut_off_file_is_refused(tmp_path):
    (tmp_path / "cut.npz").write_bytes(BUILT_IN.read_bytes()[:100_000])
    with pytest.raises(PatriciaError, match="damaged"):
        load_inventory(tmp_path / "cut.npz")
