"""Finding plugins: through the entry-point group, and in folders that the user names."""

import hashlib
import importlib.util
import logging
import re
import sys
from collections.abc import Callable, Iterable
from functools import partial
from importlib.metadata import EntryPoint, entry_points
from pathlib import Path

from graphsvc.errors import InputError, PluginError, unknown_name
from graphsvc.plugin.contract import Params, Plugin, View

log = logging.getLogger("graphsvc")

ENTRY_POINT_GROUP = "graphsvc.plugins"
VALID_NAME = re.compile(r"[a-z][a-z0-9_-]*")


class Registry:
    """The plugins that loaded, by name. One that fails is noted in `failures`."""

    def __init__(self, folders: Iterable[Path] = ()) -> None:
        self.plugins: dict[str, Plugin] = {}
        self.failures: dict[str, str] = {}
        self.views: dict[str, View] = {}
        self.folders = tuple(folders)
        entries = entry_points(group=ENTRY_POINT_GROUP)
        for entry in sorted(entries, key=_built_in_first):
            self._add(entry.name, entry.load)
        for folder in self.folders:
            for file in _modules_in(folder):
                self._add(str(file), partial(_import_file, file))
        self.plugins = dict(sorted(self.plugins.items()))
        self.views = dict(sorted(self.views.items()))

    def __getitem__(self, name: str) -> Plugin:
        if name in self.plugins:
            return self.plugins[name]
        if name in self.failures:
            raise PluginError(f"The plugin '{name}' could not be loaded: {self.failures[name]}")
        raise unknown_name("plugin", name, self.plugins)

    def view(self, name: str) -> View:
        if name not in self.views:
            raise unknown_name("view", name, self.views)
        return self.views[name]

    def reporting_failures(self) -> "Registry":
        for origin, cause in self.failures.items():
            log.warning("The plugin %s could not be loaded. %s", origin, cause)
        return self

    def providers(self, property_name: str) -> list[Plugin]:
        """The plugins that give a property, the preferred one first."""
        giving = [plugin for plugin in self.plugins.values() if property_name in plugin.provides]
        return sorted(giving, key=lambda plugin: -plugin.priority)

    def _add(self, origin: str, load: Callable[[], object]) -> None:
        try:
            for plugin in _declared_in(load()):
                self._check(plugin)
                self.plugins[plugin.name] = plugin
                self.views = {view.name: view for view in plugin.views} | self.views
        except (Exception, SystemExit) as error:
            self.failures[origin] = f"{type(error).__name__}: {error}"

    def _check(self, plugin: Plugin) -> None:
        for name in (plugin.name, *(view.name for view in plugin.views)):
            if not VALID_NAME.fullmatch(name) or name == "data":
                raise ValueError(f"'{name}' cannot be a name; use lower-case letters and hyphens")
        if self.plugins.get(plugin.name, plugin) is not plugin:
            raise ValueError(f"another plugin is already called '{plugin.name}'")
        others = (other for other in self.plugins.values() if other is not plugin)
        taken = {kind.name for other in others for kind in other.kinds}
        for name in taken.intersection(kind.name for kind in plugin.kinds):
            raise ValueError(f"another plugin already has findings of the kind '{name}'")
        if not issubclass(plugin.params, Params):
            raise TypeError("its params must be a subclass of graphsvc.Params")
        if any(isinstance(names, str) for names in (plugin.needs, plugin.uses, plugin.provides)):
            raise TypeError("needs, uses and provides must be lists of names")


def _declared_in(loaded: object) -> list[Plugin]:
    if isinstance(loaded, Plugin):
        return [loaded]
    plugins = [value for value in vars(loaded).values() if isinstance(value, Plugin)]
    if not plugins:
        raise ValueError("it declares no graphsvc.Plugin")
    return plugins


def _modules_in(folder: Path) -> list[Path]:
    if not folder.is_dir():
        raise InputError("there is no such folder of plugins.", file=folder)
    found = [*folder.glob("[!_.]*.py"), *folder.glob("[!_.]*/__init__.py")]
    return sorted(found)


def _import_file(file: Path) -> object:
    name = "graphsvc_plugin_" + hashlib.sha256(bytes(file.resolve())).hexdigest()[:12]
    spec = importlib.util.spec_from_file_location(name, file)
    assert spec is not None and spec.loader is not None
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def _built_in_first(entry: EntryPoint) -> tuple[bool, str]:
    """So that no other plugin can take the name of a built-in one, or of its view."""
    return not entry.value.startswith("graphsvc_plugins."), entry.name
