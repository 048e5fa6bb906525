"""The standard analysis: every standard plugin that fits the project."""

import logging
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from graphsvc.errors import GraphsvcError, InputError, NotApplicable, PastLimit
from graphsvc.model.state import State
from graphsvc.plugin.registry import Registry
from graphsvc.plugin.runner import Runner, Watcher
from graphsvc.progress import Progress

log = logging.getLogger("graphsvc")

Settings = Mapping[str, Mapping[str, Any]]  # plugin -> parameter -> value


def run_standard_steps(
    state: State,
    settings: Settings,
    registry: Registry,
    progress: Progress,
    watcher: Watcher | None = None,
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
    for name in settings:
        runner.step(name)

    passed_over: dict[str, list[str]] = {}
    failed: dict[str, list[str]] = {}
    for name in runner.in_turn(standard):
        try:
            runner.step(name)
        except PastLimit:
            raise
        except GraphsvcError as error:
            reasons = passed_over if isinstance(error, NotApplicable) else failed
            reasons.setdefault(str(error), []).append(name)
    for level, reasons in ((logging.INFO, passed_over), (logging.WARNING, failed)):
        for reason, names in reasons.items():
            log.log(level, "Skipped %s. %s", ", ".join(sorted(names)), reason)
    return runner.finish()
