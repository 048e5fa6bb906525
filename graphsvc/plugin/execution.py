"""Calling one plugin, and checking what it returns before anything is attached."""

import hashlib
import json
import math
import time
from collections.abc import Mapping, Sequence
from dataclasses import astuple, replace
from datetime import UTC, datetime
from typing import Any

import numpy as np

from graphsvc.environment.garbage import collection_slowed
from graphsvc.errors import GraphsvcError, PluginError
from graphsvc.model.arrays import Array, Ints
from graphsvc.model.findings import LEVELS, Finding, FindingKind, FindingList
from graphsvc.model.graph import ConceptGraph
from graphsvc.model.step import Property, Step
from graphsvc.plugin.contract import Output, Params, Plugin
from graphsvc.plugin.registry import VALID_NAME
from graphsvc.progress import Progress

LOADED_PROPERTIES = {"uri", "label", "deprecated", "undeclared", "kind"}


@collection_slowed()
def execute(
    plugin: Plugin, params: Params, graph: ConceptGraph, inputs: dict[str, str], progress: Progress
) -> Step:
    start = time.perf_counter()
    try:
        progress(0.0)
        output = plugin.run(graph, params, progress)
        seconds = time.perf_counter() - start
        if not isinstance(output, Output):
            raise TypeError(f"it returned {type(output).__name__}, not a graphsvc.Output")
        parts = _checked_parts(plugin, output, graph)
        kinds = plugin.kinds if output.kinds is None else output.kinds
        if findings := listed_findings(kinds, output.findings, graph):
            parts["findings"] = findings
    except GraphsvcError:
        raise
    except MemoryError as error:
        raise PluginError(
            f"{plugin.name} ran out of memory. Map fewer concepts: raise "
            "cooccurrence.min_occurrences, or set cooccurrence.max_concepts."
        ) from error
    except (Exception, SystemExit) as error:
        raise PluginError(
            f"The plugin {plugin.name} failed: {type(error).__name__}: {error}. Nothing of it was "
            "stored. To report the fault, run again with GRAPHSVC_DEBUG=1 and send the details."
        ) from error
    parts["params"] = params.model_dump(mode="json")
    return Step(
        plugin=plugin.name,
        inputs=inputs,
        checksum=_checksum(parts),
        seconds=round(seconds, 4),
        finished=datetime.now(UTC).isoformat(timespec="seconds"),
        viewer_arrays=dict(plugin.viewer_arrays),
        **parts,
    )


def _checked_parts(plugin: Plugin, output: Output, graph: ConceptGraph) -> dict[str, Any]:
    given = {*output.vertex_properties, *output.edge_properties}
    if undeclared := given - set(plugin.provides):
        raise ValueError(f"it gave {sorted(undeclared)}, which its `provides` does not list")
    if reserved := given & LOADED_PROPERTIES:
        raise ValueError(f"{sorted(reserved)} come from loading and cannot be replaced")

    vertices = _numbers(output.vertices, np.arange(len(graph)), len(graph), "vertices")
    edges = graph.edges("cooccurrence").ids
    first_cooccurrence = len(graph.thesaurus.broader) + len(graph.thesaurus.related)
    pairs = None
    if output.cooccurrences is not None:
        pairs = np.array(output.cooccurrences, np.int32).reshape(-1, 2)
        if "weight" not in output.edge_properties or not np.isin(pairs, vertices).all():
            raise ValueError("new edges need a weight, and both ends among its vertices")
        edges = first_cooccurrence + np.arange(len(pairs))
    edges = _numbers(output.edges, edges, first_cooccurrence + len(edges), "edges")

    arrays = {name: np.array(values) for name, values in output.arrays.items()}
    if any(values.dtype.hasobject for values in arrays.values()):
        raise TypeError("its arrays must hold numbers, not Python objects")
    return {
        "result": _plain(dict(output.result)),
        "arrays": arrays,
        "vertex_properties": _properties(output.vertex_properties, vertices),
        "edge_properties": _properties(output.edge_properties, edges),
        "cooccurrences": pairs,
        "vertices": np.sort(vertices),
        "notes": tuple(map(str, output.notes)),
    }


def listed_findings(
    kinds: Sequence[FindingKind], findings: Sequence[Finding], graph: ConceptGraph
) -> tuple[FindingList, ...]:
    """One list for each kind. One that was not declared is a warning, named after itself."""
    by_kind: dict[str, list[Finding]] = {kind.name: [] for kind in kinds}
    for finding in findings:
        if not isinstance(finding, Finding) or isinstance(finding.concepts, str):
            raise TypeError("its findings must be graphsvc.Finding, each with a list of URIs")
        if finding.evidence or finding.score is not None:
            finding = replace(
                finding, evidence=_plain(finding.evidence), score=_plain(finding.score)
            )
        by_kind.setdefault(finding.kind, []).append(finding)
    declared = {kind.name: kind for kind in kinds}
    lists = []
    for name, found in by_kind.items():
        kind = declared.get(name, FindingKind(name))
        if not VALID_NAME.fullmatch(name) or kind.level not in LEVELS:
            raise ValueError(
                f"the kind '{name}' needs a name of lower-case letters and hyphens, and one of "
                f"the levels {', '.join(LEVELS)}"
            )
        kind = replace(kind, title=kind.title or name.replace("-", " ").capitalize())
        lists.append(FindingList.of(kind, found, graph.thesaurus.by_uri))
    return tuple(lists)


def _numbers(given: Any, default: Ints, count: int, what: str) -> Ints:
    if given is None:
        return default.astype(np.int32)
    numbers = np.asarray(given)
    if numbers.size and (
        numbers.ndim != 1
        or numbers.dtype.kind not in "iu"
        or numbers.min() < 0
        or numbers.max() >= count
        or np.bincount(numbers.astype(np.int64)).max() > 1
    ):
        raise ValueError(f"its {what} must be distinct whole numbers from 0 to {count - 1}")
    return numbers.astype(np.int32)


def _properties(given: Mapping[str, Any], at: Ints) -> dict[str, Property]:
    order = np.argsort(at, kind="stable")
    properties = {}
    for name, supplied in given.items():
        values, missing = _values_and_missing(name, supplied)
        if len(values) != len(at):
            raise ValueError(f"'{name}' has {len(values)} values where {len(at)} are needed")
        rows = order[~missing[order]]
        properties[name] = Property(at[rows], values[rows])
    return properties


def _values_and_missing(name: str, supplied: Any) -> tuple[Array, Array]:
    masked = np.ma.asarray(supplied)
    values, missing, kind = masked.data, np.ma.getmaskarray(masked), masked.dtype.kind
    if values.ndim == 2 and kind in "biuf":
        values = np.ma.filled(masked.astype(float), np.nan)
        values[np.isinf(values)] = np.nan
        return values, np.isnan(values).all(axis=1)
    if values.ndim == 1 and kind in "UO":
        values = values.astype(object)
        missing = missing | np.array([value is None for value in values], bool)
        if all(isinstance(value, str) for value in values[~missing]):
            return values, missing
    if values.ndim == 1 and kind in "biuf":
        widened = values.astype({"b": bool, "f": np.float64}.get(kind, np.int64))
        return widened, missing | ~np.isfinite(widened)
    raise TypeError(f"'{name}' must hold numbers, truth values, texts or equal rows of numbers")


def _plain(value: Any) -> Any:
    """The value as JSON would give it back."""
    if value is None or type(value) in (str, int, bool):
        return value
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, np.ndarray | np.generic):
        return _plain(value.tolist())
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    return json.loads(json.dumps(value))


def _checksum(parts: dict[str, Any]) -> str:
    def stand_in(value: Property | FindingList | Array) -> Any:
        if isinstance(value, FindingList):
            return [astuple(value.kind), value.digests, hashlib.sha256(value.packed).hexdigest()]
        if isinstance(value, Property):
            return [value.at, value.values]
        if value.dtype.hasobject:
            return value.tolist()
        return [value.dtype.str, value.shape, hashlib.sha256(value.tobytes()).hexdigest()]

    return hashlib.sha256(json.dumps(parts, default=stand_in).encode()).hexdigest()
