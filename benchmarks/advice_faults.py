"""How often advice finds faults that were planted in real data."""

import json
import logging
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from measure import argument_parser

import graphsvc

CORPORA = {
    "STW": ("stw/stw.ttl", "stw/econstor.jsonl"),
    "UAT": ("uat/uat.rdf", "uat/papers.jsonl.gz"),
    "Tate": ("tate/subjects.ttl", "tate/artworks.jsonl.gz"),
}
TRIALS = 20
WELL_USED = 20
SKOS = "http://www.w3.org/2004/02/skos/core#"


@dataclass
class Case:
    """A thesaurus without its related links, and its corpus, in a form that is easy to damage."""

    labels: dict[int, str]
    broader: set[tuple[int, int]]
    documents: list[set[int]]

    @classmethod
    def of(cls, graph: graphsvc.ConceptGraph) -> "Case":
        rows = graph.annotations().matrix.tolil().rows
        labels = {int(concept): graph.labels[concept] for concept in graph.hierarchy.members}
        return cls(labels, set(map(tuple, graph.thesaurus.broader.tolist())), list(map(set, rows)))

    def advice(self, kind: str) -> list[set[int]]:
        with tempfile.TemporaryDirectory() as folder:
            thesaurus, corpus = Path(folder, "thesaurus.nt"), Path(folder, "corpus.jsonl")
            lines = [
                f"<c:{c}> a <{SKOS}Concept> ; <{SKOS}prefLabel> {json.dumps(text)}@en ."
                for c, text in self.labels.items()
            ]
            lines += [
                f"<c:{child}> <{SKOS}broader> <c:{parent}> ." for child, parent in self.broader
            ]
            thesaurus.write_text("\n".join(lines))
            corpus.write_text(
                "\n".join(
                    json.dumps({"concepts": [f"c:{c}" for c in held]}) for held in self.documents
                )
            )
            found = (
                graphsvc.load(thesaurus, corpus).run("advice", kinds=[kind]).result["suggestions"]
            )
        return [
            {int(uri[2:]) for uri in item["concepts"][: 1 if kind == "move" else None]}
            for item in found
        ]


def moved(case: Case, concept: int, stranger: int, random: Any) -> set[int]:
    new = {(concept, parent) for child, parent in case.broader if child == stranger}
    case.broader = {link for link in case.broader if link[0] != concept} | new
    return {concept}


def fused(case: Case, concept: int, stranger: int, random: Any) -> set[int]:
    case.documents = [
        held - {stranger} | {concept} if stranger in held else held for held in case.documents
    ]
    return {concept}


def _twin(case: Case, concept: int) -> int:
    twin = max(case.labels) + 1
    case.labels[twin] = f"{case.labels[concept]} studies"
    case.broader |= {(twin, parent) for child, parent in case.broader if child == concept}
    return twin


def copied(case: Case, concept: int, stranger: int, random: Any) -> set[int]:
    twin = _twin(case, concept)
    case.documents = [
        held | {twin} if concept in held and random.random() < 0.9 else held
        for held in case.documents
    ]
    return {concept, twin}


def divided(case: Case, concept: int, stranger: int, random: Any) -> set[int]:
    twin = _twin(case, concept)
    case.documents = [
        held - {concept} | {twin} if concept in held and random.random() < 0.5 else held
        for held in case.documents
    ]
    return {concept, twin}


FAULTS: dict[str, tuple[Callable[..., set[int]], str]] = {
    "moved to another branch": (moved, "move"),
    "two concepts fused": (fused, "split"),
    "duplicated, used together": (copied, "merge"),
    "duplicated, used in turn": (divided, "merge"),
}


def main() -> None:
    data = argument_parser(__doc__).parse_args().data
    logging.disable()
    for name, files in CORPORA.items():
        graph = graphsvc.load(*(data / file for file in files)).graph
        below, random = graph.hierarchy.descendants, np.random.default_rng(0)
        is_leaf = below.getnnz(axis=1)[:-1] == 1
        candidates = np.flatnonzero(is_leaf & (graph.annotations().occurrences >= WELL_USED))
        above = below[:-1].T.tocsr().astype(int)
        for fault, (plant, kind) in FAULTS.items():
            ranks = []
            for concept in random.choice(candidates, TRIALS, replace=False).tolist():
                is_stranger = (above[candidates] @ above[concept].T).toarray().ravel() == 0
                case = Case.of(graph)
                planted = plant(case, concept, int(random.choice(candidates[is_stranger])), random)
                found = case.advice(kind)
                ranks.append(found.index(planted) + 1 if planted in found else np.inf)
            within = [sum(rank <= top for rank in ranks) for top in (10, 100)]
            print(
                f"{name}, {fault}: of {TRIALS}, {within[0]} in the top 10 of {kind}, {within[1]} "
                "listed",
                flush=True,
            )


if __name__ == "__main__":
    main()
