"""The bundled example: a thesaurus of computational intelligence, and a synthetic corpus for it."""

import json
from collections.abc import Iterator
from importlib.resources import files
from pathlib import Path
from typing import Any

import numpy as np

from graphsvc.model.dataset import Dataset
from graphsvc.model.thesaurus import Thesaurus
from graphsvc.progress import silent
from graphsvc.reading.options import ReadOptions
from graphsvc.reading.thesauri import read_thesaurus
from graphsvc.storage.atomic import replacing

THESAURUS = "computational-intelligence.ttl"
DOCUMENTS = 3000
FIRST_YEAR, LAST_YEAR = 2000, 2025
_TITLES = ("{} and {}", "{} for {}", "A study of {} with {}", "On {}: the role of {}")
_UNLISTED_KEYWORDS = {"Deep learning": "Foundation models", "Fuzzy sets": "Spherical fuzzy sets"}


def write_example(folder: Path, seed: int = 0) -> tuple[Path, Path]:
    thesaurus_file, corpus_file = folder / THESAURUS, folder / "synthetic-papers.jsonl"
    with replacing(thesaurus_file) as file:
        file.write((files("graphsvc_ontologies") / "example" / THESAURUS).read_bytes())
    thesaurus = read_thesaurus([thesaurus_file], ReadOptions(), silent)
    with replacing(corpus_file) as file:
        file.writelines(json.dumps(paper).encode() + b"\n" for paper in _papers(thesaurus, seed))
    return thesaurus_file, corpus_file


def _papers(thesaurus: Thesaurus, seed: int) -> Iterator[dict[str, Any]]:
    """A paper has a topic, and draws concepts from it, from topics near it, and by chance."""
    random = np.random.default_rng(seed)
    hierarchy, names = Dataset(thesaurus).hierarchy, thesaurus.names
    parents = hierarchy.tree_parents[:-1]
    below = hierarchy.descendants[:-1, :-1].toarray()
    children = hierarchy.children[:-1, :-1].toarray()
    topics = np.flatnonzero(children[:, ~children.any(axis=1)].sum(axis=1) >= 4)
    linked = np.zeros_like(below)
    linked[tuple(thesaurus.related.T)] = linked[tuple(thesaurus.related.T[::-1])] = True
    branches = hierarchy.branches[:-1]
    popularity = random.lognormal(0, 0.9, len(names))
    peak_years = random.uniform(FIRST_YEAR, LAST_YEAR, len(names))
    peak_years[below[names.index("Deep learning")]] = LAST_YEAR

    for number, topic in enumerate(random.choice(topics, DOCUMENTS), 1):
        own = below[topic]
        nearby = below[linked[own].any(axis=0)].any(axis=0) | (parents == parents[topic])
        parts = (
            (own, 0.6),
            (nearby, 0.24),
            (branches == branches[topic], 0.14),
            (popularity > 0, 0.02),
        )
        chances = sum(share * popularity * part / (popularity @ part) for part, share in parts)
        concepts = random.choice(len(names), 3 + random.poisson(2), replace=False, p=chances)
        keywords = [thesaurus.uris[concept] for concept in concepts]
        if names[topic] in _UNLISTED_KEYWORDS and random.random() < 0.2:
            keywords.append(_UNLISTED_KEYWORDS[names[topic]])
        yield {
            "id": f"synthetic-{number}",
            "title": "[Synthetic] "
            + str(random.choice(_TITLES)).format(*(names[c] for c in concepts[:2])),
            "year": int(np.clip(random.normal(peak_years[topic], 5), FIRST_YEAR, LAST_YEAR)),
            "concepts": keywords,
        }
