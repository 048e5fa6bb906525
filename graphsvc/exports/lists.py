"""Lists to work through: findings, advice, a patch of chosen advice, and annotations."""

from collections.abc import Container, Iterator, Sequence

from graphsvc.errors import NotFound, unknown_name
from graphsvc.exports.json_stream import dumped
from graphsvc.exports.selection import batches
from graphsvc.exports.spreadsheets import as_csv
from graphsvc.model.findings import Finding, FindingList
from graphsvc.model.graph import ConceptGraph


def _lists(graph: ConceptGraph, is_advice: bool) -> list[FindingList]:
    lists = [each for each in graph.findings.values() if (each.kind.level == "advice") == is_advice]
    if not lists:
        plugin = "advice" if is_advice else "quality"
        raise NotFound(
            f"There is no result of {plugin} yet. Make it with 'graphsvc run PROJECT {plugin}'."
        )
    return lists


def _suggestions(graph: ConceptGraph) -> Iterator[tuple[str, Finding]]:
    """Each with its id, which holds for one run only."""
    for found in _lists(graph, is_advice=True):
        yield from ((f"{each.kind}-{rank}", each) for rank, each in enumerate(found, 1))


def _labels(graph: ConceptGraph, uris: Sequence[str]) -> str:
    known = graph.thesaurus.by_uri
    return " | ".join(graph.labels[known[uri]] if uri in known else uri for uri in uris)


def findings_table(graph: ConceptGraph, left_out: Container[str] = ()) -> Iterator[bytes]:
    def rows(found: FindingList) -> Iterator[Sequence[str]]:
        for each in (each for each in found if each.key not in left_out):
            named = _labels(graph, each.concepts), " ".join(each.concepts)
            yield each.kind, found.kind.level, each.reason, *named, each.key

    parts = map(rows, _lists(graph, is_advice=False))
    return as_csv(["check", "severity", "message", "labels", "concepts", "key"], parts)


def advice_table(graph: ConceptGraph) -> Iterator[bytes]:
    rows = [
        (
            *(id, each.kind, each.score, each.reason),
            *(_labels(graph, each.concepts), " ".join(each.concepts), each.evidence, each.key),
        )
        for id, each in _suggestions(graph)
    ]
    return as_csv(
        ["id", "kind", "score", "reason", "labels", "concepts", "evidence", "key"], [rows]
    )


def patch(graph: ConceptGraph, chosen: Sequence[str]) -> Iterator[bytes]:
    """The statements to add, for suggestions by id, key or kind; by default all of add-related."""
    usable = [
        ((id, each.kind, each.key), text)
        for id, each in _suggestions(graph)
        if (text := each.patch(graph.thesaurus.language))
    ]
    for name in set(chosen).difference(*(names for names, _ in usable)):
        known = sorted({name for names, _ in usable for name in names[:2]})
        raise unknown_name("suggestion with a patch", name, known[:20])
    wanted = set(chosen or ["add-related"])
    parts = [text for names, text in usable if wanted.intersection(names)]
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
