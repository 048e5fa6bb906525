"""Noticing that two of the files loaded together are releases of one thesaurus."""

from collections import Counter
from collections.abc import Collection, Hashable, Iterator, Sequence

from graphsvc.model.rdf_source import RdfSource
from graphsvc.reading.rdf.statements import Statements
from graphsvc.reading.thesauri.labels import preferred_labels

#: The share that two releases have in common, of the smaller and of the larger. An extension or
#: a file of mappings repeats some labels of its thesaurus too, but of a small part of it.
_OF_SMALLER, _OF_LARGER = 0.5, 0.2
#: Fewer labels in common are chance: "Other", "General", …
_FEWEST_LABELS = 3


def release_warnings(statements: Statements, sources: Sequence[RdfSource]) -> list[str]:
    """Releases name the same concepts in the same language, which a thesaurus's parts do not."""
    if len(sources) < 2:
        return []
    labels = [preferred_labels(file) for file in statements.by_file()]
    by_uri = [set(zip(each.subjects.tolist(), each.tags, strict=True)) for each in labels]
    by_label = [set(map(str.casefold, each.texts)) for each in labels]
    outcomes = dict.fromkeys(
        _overlapping(by_label, _FEWEST_LABELS),
        "most of their labels are the same, under other URIs, so each such concept is there twice",
    )
    for first, second in outcomes.copy():  # a translation repeats names, but of the same concepts
        if _are_alike(*({uri for uri, _ in by_uri[file]} for file in (first, second))):
            del outcomes[first, second]
    outcomes |= dict.fromkeys(
        _overlapping(by_uri, 1),
        "they describe mostly the same concepts. They were merged, so old and new labels and "
        "links stand side by side",
    )
    return [
        f"{sources[first].report.file} and {sources[second].report.file} look like two releases "
        f"of one thesaurus: {outcome}. Unless you meant that, replace the thesaurus with the newer "
        "one alone (--replace-thesaurus)."
        for (first, second), outcome in sorted(outcomes.items())
    ]


def _overlapping(files: Sequence[Collection[Hashable]], fewest: int) -> Iterator[tuple[int, int]]:
    """Each key counts for the first file that has it, since a folder may hold thousands."""
    owners: dict[Hashable, int] = {}
    for second, keys in enumerate(files):
        for first, shared in Counter(owners.setdefault(key, second) for key in keys).items():
            if first != second and shared >= fewest and _is_most(shared, files[first], keys):
                yield first, second


def _are_alike(first: set[int], second: set[int]) -> bool:
    return _is_most(len(first & second), first, second)


def _is_most(shared: int, *files: Collection[Hashable]) -> bool:
    smaller, larger = sorted(map(len, files))
    return shared > smaller * _OF_SMALLER and shared > larger * _OF_LARGER
