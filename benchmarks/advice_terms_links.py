"""How often advice finds new terms and related links that were hidden from it, or came later.

Part of the table that advice.py prints.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

import graphsvc
from graphsvc.model.dataset import Dataset
from graphsvc.model.thesaurus import Texts, Thesaurus
from graphsvc.progress import silent
from graphsvc_plugins import advice

FILES = {
    "STW": ("stw/stw.ttl", "stw/econstor.jsonl"),
    "UAT": ("uat/uat.rdf", "uat/papers.jsonl.gz"),
    "UNESCO": ("thesauri/unesco.nt.gz",),
    "PhySH": ("thesauri/physh.ttl",),
}
EARLIER = {"STW": "releases/stw-8.12.ttl.gz", "UAT": "releases/uat-3.0.rdf.gz"}
DRAWS = range(5)
HIDDEN_SHARE = 1 / 5
TOP = 100


def advised(dataset: Dataset, kind: str, model: str | None) -> list[dict]:
    params = advice.AdviceParams(kinds=[kind], limit=TOP, model=model)
    return advice.run(graphsvc.ConceptGraph(dataset), params, silent).result["suggestions"]


def drawn(count: int, draw: int) -> np.ndarray:
    # Another stream than the plugin's, so that its self-test hides other links.
    return np.random.default_rng([draw, 1]).permutation(count) < HIDDEN_SHARE * count


def links_found(dataset: Dataset, wanted: set[frozenset[str]], model: str | None) -> int:
    found = advised(dataset, "add-related", model)
    return sum(frozenset(each["concepts"]) in wanted for each in found)


def by_uri(thesaurus: Thesaurus, links: np.ndarray) -> set[frozenset[str]]:
    return {frozenset(thesaurus.uris[end] for end in link) for link in links.tolist()}


def hidden_links(dataset: Dataset, draw: int | None, model: str | None) -> int:
    """Without a draw, all links are hidden."""
    whole, links = dataset.thesaurus, dataset.thesaurus.related
    is_hidden = np.ones(len(links), bool) if draw is None else drawn(len(links), draw)
    rest = replace(dataset, thesaurus=replace(whole, related=links[~is_hidden]))
    return links_found(rest, by_uri(whole, links[is_hidden]), model)


def without(thesaurus: Thesaurus, is_hidden: np.ndarray) -> Thesaurus:
    """With no trace of the hidden concepts."""
    kept, number = np.flatnonzero(~is_hidden), np.cumsum(~is_hidden) - 1

    def texts(table: Texts) -> Texts:
        rows = np.flatnonzero(~is_hidden[table.concepts])
        columns = (table.kinds, table.languages, table.texts)
        return Texts(number[table.concepts[rows]], *([of[row] for row in rows] for of in columns))

    def links(pairs: np.ndarray) -> np.ndarray:
        return number[pairs[~is_hidden[pairs].any(axis=1)]]

    return replace(
        thesaurus,
        uris=[thesaurus.uris[concept] for concept in kept],
        names=[thesaurus.names[concept] for concept in kept],
        deprecated=thesaurus.deprecated[kept],
        undeclared=thesaurus.undeclared[kept],
        labels=texts(thesaurus.labels),
        notes=texts(thesaurus.notes),
        broader=links(thesaurus.broader),
        related=links(thesaurus.related),
        replaced_by=links(thesaurus.replaced_by),
        groups=(),
    )


def singular(text: str) -> str:
    """English only: without case, signs or the plural."""
    words = re.findall(r"\w+", text.casefold())
    return " ".join(re.sub("s$", "", re.sub("ies$", "y", word)) for word in words)


def hidden_leaves(dataset: Dataset, draw: int, model: str | None) -> int:
    whole, corpus = dataset.thesaurus, next(iter(dataset.sets.values()))
    leaves = np.setdiff1d(whole.broader[:, 0], whole.broader[:, 1])
    leaves = leaves[~whole.deprecated[leaves]]
    is_hidden = np.isin(np.arange(len(whole)), leaves[drawn(len(leaves), draw)])
    rest = without(whole, is_hidden)
    text_only = replace(
        corpus,
        terms=[],
        term_matrix=corpus.term_matrix[:, :0],
        term_concepts=corpus.term_concepts[:0],
        concept_count=len(rest),
    )
    found = advised(Dataset(rest, {corpus.name: text_only}), "new-concept", model)
    terms = {singular(each["term"]) for each in found}
    labels = zip(whole.labels.concepts.tolist(), whole.labels.texts, strict=True)
    return len({leaf for leaf, text in labels if is_hidden[leaf] and singular(text) in terms})


def rows(data: Path, model: str | None) -> Iterator[tuple[str, str]]:
    loaded = {
        name: graphsvc.load(*(data / file for file in files)).graph._dataset
        for name, files in FILES.items()
    }
    leaves = np.mean([hidden_leaves(loaded["UAT"], draw, model) for draw in DRAWS])
    yield "Hidden leaves among the top 100 new terms: UAT, text only", f"{leaves:.1f}"

    means = [
        np.mean([hidden_links(dataset, draw, model) for draw in DRAWS])
        for dataset in loaded.values()
    ]
    test = f"Hidden links among the top 100: {', '.join(loaded)}"
    yield test, ", ".join(f"{mean:.1f}" for mean in means)

    counts = [hidden_links(loaded[name], None, model) for name in EARLIER]
    yield f"The same with all links removed: {', '.join(EARLIER)}", ", ".join(map(str, counts))

    # Without the corpora, whose keywords were given after the earlier releases.
    counts = []
    for name, file in EARLIER.items():
        later, earlier = loaded[name].thesaurus, graphsvc.load(data / file).graph._dataset
        counts.append(links_found(earlier, by_uri(later, later.related), model))
    test = "Links that editors added later, among the top 100: STW 8.12 to 9.06, UAT 3.0 to 5.1"
    yield test, ", ".join(map(str, counts))
