"""The edits that mend what the checks find, where a remedy is evident."""

from collections.abc import Iterable, Iterator
from graphlib import CycleError, TopologicalSorter

from graphsvc import Edit
from graphsvc_plugins.quality.vocabulary import Link, Text, Vocabulary, grouped

#: Past this, an edit is a reorganisation, which nobody should accept with one key.
MOST_STEPS = 100
HIERARCHICAL = ("broader", "broaderTransitive", "broadMatch")


def unlinking(vocabulary: Vocabulary, link: Link, *relations: str) -> Edit | None:
    """Removes each of these relations that joins the two."""
    stated = [name for name in relations if link in vocabulary.both_ways(name)]
    return all_of(Edit.unlink(link[0], name, link[1]) for name in stated)


def all_of(edits: Iterable[Edit | None]) -> Edit | None:
    steps = [step for edit in edits if edit for step in edit.parts() or [edit]]
    return Edit.together(*steps) if 0 < len(steps) <= MOST_STEPS else None


def one_of(edits: Iterable[Edit | None]) -> Edit | None:
    remedies = list(filter(None, edits))
    return Edit.either(*remedies) if remedies else None


def for_cycle(vocabulary: Vocabulary, members: list[str]) -> Edit | None:
    """Each link whose removal is enough; first the one that leads back up towards the top."""
    inside, graph = set(members), vocabulary.graph
    links = [link for link in vocabulary.upward if inside.issuperset(link) and link[0] != link[1]]
    direct = vocabulary.both_ways("broader") | vocabulary.both_ways("broadMatch")
    if _a_cycle(stated := [link for link in links if link in direct]):
        links = stated  # the transitive links follow from these
    if len(links) > MOST_STEPS:
        return None
    cut = {(graph.uris[child], graph.uris[parent]) for child, parent in graph.hierarchy.cut}
    links.sort(key=lambda link: (link not in cut, link))
    enough = [link for link in links if not _a_cycle([other for other in links if other != link])]
    if enough:
        return one_of(unlinking(vocabulary, link, *HIERARCHICAL) for link in enough)
    removed: list[Link] = []
    while cycle := _a_cycle(left := [link for link in links if link not in removed]):
        removed.append(next(link for link in left if link in cycle))
    return all_of(unlinking(vocabulary, link, *HIERARCHICAL) for link in removed)


def _a_cycle(links: list[Link]) -> set[Link]:
    try:
        TopologicalSorter(grouped(links)).prepare()
    except CycleError as error:
        downward = error.args[1]
        return set(zip(downward[1:], downward, strict=False))
    return set()


def for_shared_label(vocabulary: Vocabulary, uses: list[tuple[str, Text]]) -> Edit | None:
    """One concept keeps it. The others lose it or, where it is preferred, get a qualifier."""

    def giving_up(keeper: str) -> Iterator[Edit | None]:
        for kind, (uri, text, tag) in uses:
            if uri == keeper:
                continue
            if kind != "pref":
                yield Edit.unlabel(uri, text, kind, tag)  # type: ignore[arg-type]
            elif qualifier := _qualifier(vocabulary, uri, keeper, text, tag):
                yield Edit.label(uri, f"{text} ({qualifier})", "pref", tag, old=text)
            else:
                yield None

    by_claim = sorted(uses, key=lambda use: (use[0] != "pref", -vocabulary.uses(use[1].subject)))
    keepers = list(dict.fromkeys(label.subject for _, label in by_claim))[:3]
    plans = [list(giving_up(keeper)) for keeper in keepers]
    return one_of(all_of(plan) for plan in plans if all(plan))


def _qualifier(vocabulary: Vocabulary, uri: str, other: str, text: str, tag: str) -> str:
    """The label of a parent that the other lacks."""
    thesaurus = vocabulary.graph.thesaurus
    for parent in vocabulary.parents.get(uri, ()):
        if parent not in (other, *vocabulary.parents.get(other, ())) and parent in thesaurus.by_uri:
            for kind, language, label in thesaurus.labels.of(thesaurus.by_uri[parent]):
                if (kind, language) == ("pref", tag) and label.casefold() != text.casefold():
                    return label
    return ""
