from pathlib import Path

from patricia.server.synthdefs.__main__ import all_synthdefs

COMPILED = Path(__file__).parents[2] / "synthdefs"


def test_the_compiled_copies_match_the_graphs():
    """If not: python -m patricia.server.synthdefs synthdefs"""
    copies = {path.stem: path.read_bytes() for path in COMPILED.glob("*.scsyndef")}
    assert copies == {graph.name: graph.compile() for graph in all_synthdefs()}
