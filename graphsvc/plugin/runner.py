"""Running plugins in the right order, and leaving no result stale."""

import logging
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from copy import copy
from dataclasses import replace
from typing import Any

from graphsvc.errors import GraphsvcError, InputError, NotApplicable, PluginError
from graphsvc.model.graph import ConceptGraph
from graphsvc.model.state import State
from graphsvc.model.step import Step
from graphsvc.plugin.contract import Plugin, View
from graphsvc.plugin.execution import execute
from graphsvc.plugin.parameters import validate
from graphsvc.plugin.registry import Registry
from graphsvc.progress import Progress, portion

log = logging.getLogger("graphsvc")

LOADED_DATA = "data"
MAP_PROPERTIES = ("x", "cluster")

#: Called between steps once the map is made, with a way to get the state so far, and whether only
#: the plugins with findings are left, which take longest.
Watcher = Callable[[Callable[[], State], bool], None]


class _NotYet(Exception):
    """A step would have to be run."""


class Runner:
    """One pass over a state. Each step is brought up to date once, after those that it needs.

    A step is up to date when the checksums that it recorded are those of its inputs now. One
    that no longer fits them rests: its result goes, and its parameters wait for inputs that fit.
    """

    def __init__(
        self,
        state: State,
        registry: Registry,
        progress: Progress,
        *,
        stored_only: bool = False,
        watcher: Watcher | None = None,
    ) -> None:
        self._watcher = watcher
        self._is_peeking = False
        self._stored_only = stored_only
        self._state = state
        self._registry = registry
        self._progress = progress
        self._stored = {step.plugin: step for step in state.steps}
        self._earlier = {**state.resting, **{step.plugin: step.params for step in state.steps}}
        self._chosen = list(state.chosen)
        self._requested: dict[str, Mapping[str, Any]] = {}
        self._elsewhere: dict[str, Callable[[Progress], Step]] = {}
        self._outcomes: dict[str, Step | GraphsvcError] = {}
        self._waiting: list[str] = []
        self._executed = 0
        self._is_finishing = False
        self._refused_for_settings: list[GraphsvcError] = []
        self._network_from = "a file" if state.dataset.network else ""

    def request(self, name: str, params: Mapping[str, Any], *, choose: bool) -> None:
        """Have a plugin run afresh in this pass. A chosen one wins over others of its kind."""
        validate(self._registry[name], params)
        self._requested[name] = params
        if choose:
            self._chosen = [*(other for other in self._chosen if other != name), name]

    def expect(self, name: str, fetch: Callable[[Progress], Step]) -> None:
        """Take the step of a requested plugin from another runner, which is at work on it."""
        self._elsewhere[name] = fetch

    def step(self, name: str) -> Step:
        """The up-to-date step of a plugin, which is run if need be."""
        if name in self._waiting:
            raise PluginError(f"Plugins need each other: {' → '.join([*self._waiting, name])}.")
        if name not in self._outcomes:
            self._waiting.append(name)
            try:
                self._outcomes[name] = self._as_only_network(self._up_to_date(name))
            except GraphsvcError as error:
                self._outcomes[name] = error
            finally:
                self._waiting.pop()
        outcome = self._outcomes[name]
        if isinstance(outcome, GraphsvcError):
            raise outcome
        return outcome

    def inputs_of(self, user: Plugin | View) -> dict[str, Step]:
        """The steps that a plugin or view needs or uses, with those that they read in turn."""
        found: dict[str, Step] = {}
        known = {*self._earlier, *self._requested, *self._outcomes}
        followed = [name for name in getattr(user, "follows", ()) if name in known]
        for need in (*user.needs, *user.uses, *followed):
            try:
                supplier = self._supplier(need)
            except InputError as refusal:
                is_spared = need in user.uses and isinstance(refusal, NotApplicable)
                if need in user.needs or not (is_spared or need in followed):
                    raise
                continue
            if supplier is not None:
                earlier = supplier.inputs.keys() - {LOADED_DATA}
                found |= {name: self.step(name) for name in sorted(earlier)}
                found[supplier.plugin] = supplier
        return found

    def in_turn(self, names: Collection[str]) -> Iterator[str]:
        """The plugins in the order in which a user waits for them: the map first, findings last."""
        plugins = self._registry.plugins
        makers = [plugin.name for key in MAP_PROPERTIES for plugin in self._registry.providers(key)]
        slow = {name for name in names if name in plugins and plugins[name].kinds}
        yield from (name for name in dict.fromkeys(makers) if name in names)
        for name in sorted((name for name in names if name not in makers), key=slow.__contains__):
            if self._watcher and name not in self._outcomes and not self._peek()._has_step(name):
                self._watcher(self._so_far, name in slow)
            yield name

    def _has_step(self, name: str) -> bool:
        with suppress(GraphsvcError, _NotYet):
            return bool(self.step(name))
        return False

    def _peek(self) -> "Runner":
        """A copy that runs no plugin."""
        peek = copy(self)
        peek._outcomes, peek._is_peeking = dict(self._outcomes), True
        return peek

    def _so_far(self) -> State:
        """With just the steps that are up to date by now."""
        peek = self._peek()
        done = [
            peek.step(name) for name in {*self._stored, *self._outcomes} if peek._has_step(name)
        ]
        return replace(self._state, steps=self._weakest_first(done))

    def finish(self) -> State:
        """The new state. A stored step that cannot be brought up to date loses its result."""
        self._is_finishing = True
        for name in self.in_turn(self._stored):
            try:
                self.step(name)
            except GraphsvcError as error:
                fate = "removed until it fits again" if self._rests(name) else "removed"
                log.warning("The result of %s was out of date and is %s. %s", name, fate, error)
        if self._executed or not self._stored:  # else the resting have the inputs that they had
            for name in sorted(self._state.resting.keys() & self._registry.plugins.keys()):
                try:
                    self.step(name)
                except GraphsvcError as error:
                    if not self._rests(name):
                        log.warning("%s could not be brought back. %s", name, error)
        steps = {name: step for name, step in self._outcomes.items() if isinstance(step, Step)}
        # Only a standard plugin, asked for with its defaults, gets this far after a refusal.
        asked: dict[str, Any] = self._earlier | {name: {} for name in self._requested}
        resting = {name: params for name, params in asked.items() if self._rests(name)}
        chosen = tuple(name for name in self._chosen if name in steps or name in resting)
        ordered = self._weakest_first(steps.values())
        before = self._state
        if (ordered, chosen, resting) == (before.steps, before.chosen, before.resting):
            return before
        return replace(before, steps=ordered, chosen=chosen, resting=resting)

    def _rests(self, name: str) -> bool:
        outcome = self._outcomes.get(name)
        if outcome is None or name not in self._registry.plugins:
            return name in self._state.resting
        if not isinstance(outcome, InputError):
            return False
        return name in self._earlier or outcome in self._refused_for_settings

    def _up_to_date(self, name: str) -> Step:
        stored = self._stored.get(name)
        if stored is not None and name not in self._registry.plugins:
            return self._without_its_plugin(stored)
        if stored is None and self._stored_only:
            raise NotApplicable(f"This needs a result of {name}. Run it first.")
        plugin = self._registry[name]
        inputs = self.inputs_of(plugin)
        checksums = self._checksums(inputs)
        if stored is not None and name not in self._requested and stored.inputs == checksums:
            return stored
        if self._is_peeking:
            raise _NotYet
        if name in self._elsewhere:
            return self._elsewhere[name](self._next_portion(""))
        # A run that was asked for starts afresh, so that the same command gives the same result.
        previous = None if name in self._requested else stored
        graph = ConceptGraph(self._state.dataset, self._weakest_first(inputs.values()), previous)
        progress = self._next_portion(name)

        def run_with(params: Mapping[str, Any]) -> Step:
            return execute(plugin, validate(plugin, params), graph, checksums, progress)

        try:
            step = run_with(self._requested.get(name, self._earlier.get(name, {})))
        except InputError as refusal:
            if isinstance(refusal, NotApplicable) and inputs.keys() & set(self._chosen):
                self._refused_for_settings.append(refusal)
            if self._is_finishing or name in self._requested or name not in self._state.resting:
                raise
            step = run_with({})  # resting parameters must not block what is asked for now
        for note in step.notes:
            log.info("%s: %s", name, note)
        return step

    def _without_its_plugin(self, stored: Step) -> Step:
        """A result outlives its plugin for as long as its inputs stay the same."""
        inputs = {name: self.step(name) for name in stored.inputs if name != LOADED_DATA}
        read = ConceptGraph(self._state.dataset, self._weakest_first(inputs.values()))
        before = self._state.graph.vertex_properties
        replaced = any(
            before.get(name) is values and self._supplier(name) not in inputs.values()
            for name, values in read.vertex_properties.items()
        )
        if replaced or stored.inputs != self._checksums(inputs):
            raise InputError("Its plugin is not installed; install it or give --plugins-dir.")
        return stored

    def _as_only_network(self, step: Step) -> Step:
        """Edge numbers hold for one network only, so the first that a pass reaches is kept."""
        if step.cooccurrences is not None:
            if self._network_from:
                raise NotApplicable(f"The project's network comes from {self._network_from}.")
            self._network_from = f"the plugin {step.plugin}"
        return step

    def _supplier(self, need: str) -> Step | None:
        """The step that meets a need, or None where loading has met it."""
        if need == "weight" and self._state.dataset.network is not None:
            return None
        providers = [plugin.name for plugin in self._registry.providers(need)]
        providers += [
            name
            for name, step in self._stored.items()
            if name not in self._registry.plugins
            and need in (*step.vertex_properties, *step.edge_properties)
        ]
        chosen = [name for name in reversed(self._chosen) if name in providers]
        # A plugin may refine a property that it needs itself.
        candidates = [name for name in chosen + providers if name not in self._waiting]
        first_refusal = None
        for name in candidates:
            try:
                return self.step(name)
            except InputError as refusal:
                asked_for = name in self._requested and name in chosen
                outdated = name in self._earlier and name not in self._requested
                if asked_for or not (outdated or isinstance(refusal, NotApplicable)):
                    raise
                first_refusal = first_refusal or refusal
        if first_refusal is not None:
            raise first_refusal
        return self.step(need)

    def _checksums(self, inputs: Mapping[str, Step]) -> dict[str, str]:
        read = {name: inputs[name].checksum for name in sorted(inputs)}
        return {LOADED_DATA: self._state.checksum} | read

    def _weakest_first(self, steps: Iterable[Step]) -> tuple[Step, ...]:
        def precedence(step: Step) -> tuple[int, int, str]:
            plugin = self._registry.plugins.get(step.plugin)
            choice = self._chosen.index(step.plugin) if step.plugin in self._chosen else -1
            return choice, plugin.priority if plugin else 0, step.plugin

        return tuple(sorted(steps, key=precedence))

    def _next_portion(self, name: str) -> Progress:
        done, self._executed = self._executed, self._executed + 1
        expected = max(len(self._requested), self._executed + len(self._waiting) - 1)
        return portion(self._progress, done / expected, self._executed / expected, name)
