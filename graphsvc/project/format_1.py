"""Format 1 lacks the documents' text, the steps' findings, and what the viewer gets of them."""

import logging
from dataclasses import replace
from typing import Any

from graphsvc.errors import GraphsvcError
from graphsvc.model.edit import Edit
from graphsvc.model.findings import Finding
from graphsvc.model.graph import ConceptGraph
from graphsvc.model.report import TEXT_NOT_KEPT
from graphsvc.model.state import State
from graphsvc.model.step import Step
from graphsvc.plugin.execution import execute, listed_findings
from graphsvc.plugin.parameters import validate
from graphsvc.plugin.registry import Registry
from graphsvc.progress import silent

log = logging.getLogger("graphsvc")


def upgraded(state: State) -> State:
    """Every stored result stays as it is, and gains its keys."""
    registry, graph = Registry(), ConceptGraph(state.dataset)

    def completed(step: Step) -> Step:
        if (plugin := registry.plugins.get(step.plugin)) is None:
            return step
        step = replace(step, viewer_arrays=dict(plugin.viewer_arrays))
        if step.plugin == "quality":  # only the first 1,000 were kept, and none had its edit
            try:
                again = execute(plugin, validate(plugin, step.params), graph, {}, silent)
            except GraphsvcError as error:
                log.warning("Run quality again to review its findings. %s", error)
                return step
            return replace(step, result=again.result, findings=again.findings)
        if step.plugin == "advice":
            suggestions = step.result["suggestions"]
            found = list(map(_as_finding, suggestions))
            keyed = [old | {"key": new.key} for old, new in zip(suggestions, found, strict=True)]
            note = step.result["corpus"]["statement"]
            kinds = [replace(kind, note=note) for kind in plugin.kinds]
            return replace(
                step,
                result=step.result | {"suggestions": keyed},
                findings=listed_findings(kinds, found, graph),
            )
        return step

    files = [report.file for report in state.dataset.reports if report.role == "corpus"]
    warnings = (*state.dataset.warnings, *(f"{file}: {TEXT_NOT_KEPT}" for file in files))
    dataset = replace(state.dataset, warnings=warnings)
    return replace(state, dataset=dataset, steps=tuple(map(completed, state.steps)))


def _as_finding(suggestion: dict[str, Any]) -> Finding:
    concepts, evidence = suggestion["concepts"], suggestion["evidence"]
    about, edit = None, None
    match suggestion["kind"]:
        case "add-related":
            edit = Edit.link(concepts[0], "related", concepts[1])
        case "review-related":
            edit = Edit.unlink(concepts[0], "related", concepts[1])
        case "move":
            edit = Edit.move(concepts[0], concepts[1])
        case "ambiguous-label":
            about = [*concepts, evidence["label"]]
        case "missing-label" if evidence["proposed_label"]:
            edit = Edit.label(concepts[0], evidence["proposed_label"], "hidden")
        case "new-concept":
            about = [evidence["keyword"].casefold()]
            edit = Edit.add(evidence["keyword"], concepts)
        case "replace-deprecated":
            about = concepts[:1]
    fields = {
        name: suggestion[name] for name in ("kind", "concepts", "score", "reason", "evidence")
    }
    return Finding(about=about, edit=edit, **fields)
