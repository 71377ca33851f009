"""Importing only as much of supriya as a render needs: its requests, and none of its 400 UGens or its SynthDefs."""

import sys
from importlib import import_module
from importlib.util import find_spec, module_from_spec


def defer_supriya() -> None:
    """For a process that is ours. It takes the import from about 0.2 s to a third of that."""
    if "supriya" not in sys.modules:
        _defer("supriya")
        _defer("supriya.contexts")
        _defer("supriya.ugens", first_in="supriya.ugens.core")


def _defer(name: str, first_in: str | None = None) -> None:
    """Run a package's `__init__` only once a name is wanted that is no module of it, nor in the module `first_in`."""
    spec = find_spec(name)
    if not (spec and spec.loader):
        return
    loader, package = spec.loader, module_from_spec(spec)

    def look_up(attribute: str) -> object:
        if first_in and hasattr(import_module(first_in), attribute):
            return getattr(import_module(first_in), attribute)
        if find_spec(f"{name}.{attribute}"):
            return import_module(f"{name}.{attribute}")
        del vars(package)["__getattr__"]
        loader.exec_module(package)
        return getattr(package, attribute)

    vars(package)["__getattr__"] = look_up
    sys.modules[name] = package
    if name != "supriya":
        setattr(sys.modules["supriya"], name.removeprefix("supriya."), package)
