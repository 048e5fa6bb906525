"""The standard analysis: every standard plugin that fits the project."""

import logging
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from graphsvc.errors import GraphsvcError, InputError, NotApplicable, PastLimit
from graphsvc.model.state import State
from graphsvc.model.step import Step
from graphsvc.plugin.contract import Plugin
from graphsvc.plugin.registry import Registry
from graphsvc.plugin.runner import Runner, Watcher
from graphsvc.progress import Progress
from graphsvc.project.second_hand import SecondHand

log = logging.getLogger("graphsvc")

Settings = Mapping[str, Mapping[str, Any]]  # plugin -> parameter -> value


def run_standard_steps(
    state: State,
    settings: Settings,
    registry: Registry,
    progress: Progress,
    watcher: Watcher | None = None,
    hand: SecondHand | None = None,
) -> State:
    """Standard plugins start from their defaults, so the same command gives the same result."""
    if not len(state.graph):
        raise InputError("There are no concepts to analyse. Give a thesaurus (-t) as well.")
    standard = [name for name, plugin in registry.plugins.items() if plugin.standard]
    runner = Runner(replace(state, chosen=()), registry, progress, watcher=watcher)
    for name in standard:
        runner.request(name, {}, choose=False)
    for name, params in settings.items():
        runner.request(name, params, choose=True)
    apart = [name for name in standard if _stands_apart(registry[name])] if hand else []
    loaded = State(state.dataset, state.checksum)
    for name in apart:
        assert hand is not None
        task = hand.offer(loaded, _step_alone, name, dict(settings.get(name, {})))
        runner.expect(name, partial(hand.result, task, name))
    for name in settings:
        if name not in apart:
            runner.step(name)

    passed_over: dict[str, list[str]] = {}
    failed: dict[str, list[str]] = {}
    for name in runner.in_turn(standard):
        try:
            runner.step(name)
        except PastLimit:
            raise
        except GraphsvcError as error:
            if name in settings:
                raise
            reasons = passed_over if isinstance(error, NotApplicable) else failed
            reasons.setdefault(str(error), []).append(name)
    for level, reasons in ((logging.INFO, passed_over), (logging.WARNING, failed)):
        for reason, names in reasons.items():
            log.log(level, "Skipped %s. %s", ", ".join(sorted(names)), reason)
    return runner.finish()


def _stands_apart(plugin: Plugin) -> bool:
    """It gives findings from the loaded data alone, so it can run beside the map's steps."""
    return bool(plugin.kinds) and not (
        plugin.needs or plugin.uses or plugin.follows or plugin.provides
    )


def _step_alone(
    state: State, registry: Registry, progress: Progress, name: str, params: Mapping[str, Any]
) -> Step:
    runner = Runner(state, registry, progress)
    runner.request(name, params, choose=False)
    return runner.step(name)
