"""Lists to work through: findings, advice, a patch of chosen advice, and annotations."""

from collections.abc import Iterator, Sequence
from itertools import starmap
from typing import Any

from graphsvc.errors import NotFound, unknown_name
from graphsvc.exports.json_stream import dumped
from graphsvc.exports.selection import batches
from graphsvc.exports.spreadsheets import as_csv
from graphsvc.model.graph import ConceptGraph


def _result(graph: ConceptGraph, plugin: str) -> dict[str, Any]:
    if plugin not in graph.steps:
        raise NotFound(
            f"There is no result of {plugin} yet. Make it with 'graphsvc run PROJECT {plugin}'."
        )
    return graph.steps[plugin].result


def _labels(graph: ConceptGraph, uris: Sequence[str]) -> str:
    known = graph.thesaurus.by_uri
    return " | ".join(graph.labels[known[uri]] if uri in known else uri for uri in uris)


def findings_table(graph: ConceptGraph) -> Iterator[bytes]:
    def rows(name: str, check: dict[str, Any]) -> Iterator[Sequence[str]]:
        for found in check["findings"]:
            uris = found["concepts"]
            yield name, check["severity"], found["message"], _labels(graph, uris), " ".join(uris)
        if more := check["count"] - len(check["findings"]):
            yield (
                name,
                check["severity"],
                f"{more:,} more; 'graphsvc check --csv' lists all.",
                "",
                "",
            )

    parts = starmap(rows, _result(graph, "quality")["checks"].items())
    return as_csv(["check", "severity", "message", "labels", "concepts"], parts)


def advice_table(graph: ConceptGraph) -> Iterator[bytes]:
    rows = [
        (
            *(item[key] for key in ("id", "kind", "score", "reason")),
            _labels(graph, item["concepts"]),
            " ".join(item["concepts"]),
            item["evidence"],
        )
        for item in _result(graph, "advice")["suggestions"]
    ]
    return as_csv(["id", "kind", "score", "reason", "labels", "concepts", "evidence"], [rows])


def patch(graph: ConceptGraph, chosen: Sequence[str]) -> Iterator[bytes]:
    """The statements to add, for suggestions named by id or kind; by default all of add-related."""
    usable = [item for item in _result(graph, "advice")["suggestions"] if "patch" in item]
    known = {name for item in usable for name in (item["id"], item["kind"])}
    for name in set(chosen) - known:
        raise unknown_name("suggestion with a patch", name, sorted(known)[:20])
    wanted = set(chosen or ["add-related"])
    parts = [item["patch"] for item in usable if {item["id"], item["kind"]} & wanted]
    return iter(
        ["\n".join(["@prefix skos: <http://www.w3.org/2004/02/skos/core#> .\n", *parts]).encode()]
    )


def annotation_lines(graph: ConceptGraph, name: str | None) -> Iterator[bytes]:
    annotations = graph.annotations(name)
    starts, concepts, ids = (
        annotations.matrix.indptr,
        annotations.matrix.indices,
        annotations.documents.ids,
    )

    def line(row: int) -> bytes:
        uris = [graph.uris[concept] for concept in concepts[starts[row] : starts[row + 1]].tolist()]
        return dumped({"id": ids[row], "concepts": uris}) + b"\n"

    return (b"".join(map(line, range(part.start, part.stop))) for part in batches(len(ids)))
