"""Rebuild the built-in inventory: `python -m patricia.voice.building.leticia [OUT.npz]`."""

import sys
from pathlib import Path

from patricia.errors import PatriciaError
from patricia.io.folders import bundled
from patricia.io.writing.files import replacing
from patricia.voice.building.leticia.cut import cut_inventory

out = Path(sys.argv[1]) if len(sys.argv) > 1 else bundled("voices") / "patricia" / "inventory.npz"
try:
    with replacing(out) as draft:
        cut_inventory().save(draft)
except PatriciaError as error:
    sys.exit(f"patricia: {error}")
print(out)
