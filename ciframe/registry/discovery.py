"""Loading installed plugins, one at a time, so that none can stop the rest."""

import os
import threading
from importlib import metadata

import attrs

from ciframe.defaults import RESERVED_NAMES
from ciframe.model import InputError
from ciframe.model.errors import describe_failure, warn
from ciframe.registry.catalog import Catalog, Plugin
from ciframe.registry.hooks import PROJECT
from ciframe.registry.installed import Listed, plugins_of, third_parties
from ciframe.registry.loans import Loan, borrowed
from ciframe.registry.offers import offers_of

DISABLE_VARIABLE = "CIFRAME_DISABLE_PLUGINS"


class Registry:
    """A catalog that loads no more than a question needs.

    No plugin can take a reserved name, so looking one up loads nobody else's code. Any other
    name may be a third party's. A plugin may use the built-in methods while it is being imported.
    """

    def __init__(self) -> None:
        self._catalog = Catalog()
        self._lock = threading.RLock()
        self._waiting: dict[str, Listed] | None = None
        self._others_loaded = False

    def knowing(self, method: str) -> Catalog:
        """The catalog, with this method in it if any plugin has it."""
        if ("method", method) not in RESERVED_NAMES:
            return self.complete()
        if method not in self._catalog.entries["method"]:
            self._load_own(method)
        if method not in self._catalog.entries["method"]:
            self._load_own()
        return self._catalog if method in self._catalog.entries["method"] else self.complete()

    def complete(self) -> Catalog:
        """The catalog, with every installed plugin in it."""
        with self._lock:
            if self._others_loaded:
                return self._catalog
            self._load_own()
            self._others_loaded = True
            plugins = self._catalog.plugins
            plugins.sort(key=lambda plugin: plugin.name)
            if os.environ.get(DISABLE_VARIABLE, "0") in {"", "0"}:
                for listed in third_parties():
                    self._load(*listed)
            skipped = [plugin for plugin in plugins if plugin.problem]
        for plugin in skipped:
            what = "was partly skipped" if plugin.offers_anything else "was skipped"
            warn(f"{plugin} {what}: {plugin.problem}")
        return self._catalog

    def loan(self) -> Loan:
        """The names that another process needs, to know all that this one does."""
        with self._lock:
            entries = self._catalog.registered() | borrowed()
        return Loan.of(entries)

    def _load_own(self, only: str | None = None) -> None:
        """Load ciframe's own plugins, or only the one of this name."""
        with self._lock:
            if self._waiting is None:
                own = plugins_of(metadata.distribution(PROJECT))
                self._waiting = {plugin.name: (plugin, point) for plugin, point in own}
            for name in sorted(self._waiting) if only is None else [only]:
                if listed := self._waiting.pop(name, None):
                    self._load(*listed)

    def _load(self, plugin: Plugin, point: metadata.EntryPoint | None) -> None:
        if point is None:
            self._catalog.add(plugin, [])
            return
        try:
            offers = offers_of(point.load())
            if offers is None:
                raise InputError(f"{point.value} has no function marked @ciframe.hookimpl")
        except KeyboardInterrupt:
            raise
        except BaseException as error:
            cause = str(error) if isinstance(error, InputError) else describe_failure(error)
            plugin, offers = attrs.evolve(plugin, problem=cause), []
        self._catalog.add(plugin, offers)


REGISTRY = Registry()
