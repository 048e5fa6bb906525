"""Seeded synthetic inputs of any size, with the skew of real ones."""

import json
from pathlib import Path
from typing import Any

import numpy as np

TOPIC_SIZE = 100
CONCEPTS_PER_DOCUMENT = 5
FILLER_WORDS = 150
BATCH = 20_000


def _words(count: int, random: np.random.Generator) -> Any:
    syllables = np.array(
        [consonant + vowel for consonant in "bcdfgklmnprtvz" for vowel in "aeiou"], object
    )
    numbers = random.choice(len(syllables) ** 4, count, replace=False)
    lengths = np.where(np.arange(count) < 3000, 2, 4)  # the commonest words are short
    return sum(
        (
            np.where(place < lengths, syllables[numbers // 70**place % 70], "")
            for place in range(1, 4)
        ),
        syllables[numbers % 70],
    )


def indexing(concepts: int, documents: int, each: int, random: np.random.Generator) -> Any:
    """Concepts for each document: mostly of its topic, some of nearby topics, some very common."""
    topics = concepts // TOPIC_SIZE
    side = int(np.ceil(np.sqrt(topics)))
    own = (topics * random.random((documents, 1)) ** 1.3).astype(int)
    chance = random.random((documents, each))
    steps = random.integers(-2, 3, (documents, each)) + side * random.integers(
        -2, 3, (documents, each)
    )
    topic = np.where(chance < 0.75, own, (own + steps).clip(0, topics - 1))
    local = topic * TOPIC_SIZE + (TOPIC_SIZE * random.random((documents, each)) ** 2).astype(int)
    common = (concepts ** random.random((documents, each))).astype(int) * 7919 % concepts
    return np.where(chance < 0.95, local, common)


def write_network(path: Path, concepts: int, edges: int, seed: int = 0) -> None:
    """An edge list with the association strengths of a synthetic corpus."""
    held = indexing(concepts, edges // 2, 4, np.random.default_rng(seed))
    first, second = np.triu_indices(4, 1)
    pairs = np.sort(np.stack([held[:, first].ravel(), held[:, second].ravel()]), axis=0)
    keys, firsts, counts = np.unique(
        pairs[0] * concepts + pairs[1], return_index=True, return_counts=True
    )
    kept = np.argsort(np.where(keys // concepts == keys % concepts, len(pairs[0]), firsts))[:edges]
    ends, counts = np.stack(np.divmod(keys[kept], concepts)), counts[kept]
    totals = np.bincount(ends.ravel(), np.tile(counts, 2))
    weights = totals.sum() * counts / totals[ends].prod(axis=0)
    np.savetxt(path, np.c_[ends.T, weights], "%d\t%d\t%.6g")


def write_corpus(folder: Path, concepts: int, documents: int, seed: int = 0) -> tuple[Path, Path]:
    """A thesaurus, and abstracts that hold its labels among filler words of Zipf's frequencies."""
    random = np.random.default_rng(seed)
    words = _words(50_000 + concepts, random)
    filler, own = words[:50_000], words[50_000:]
    labels = np.where(
        random.random(concepts) < 0.3, own, own + " " + random.choice(filler, concepts)
    )
    thesaurus, corpus = folder / "synthetic.ttl", folder / "synthetic.jsonl"
    with thesaurus.open("w") as file:
        file.write(
            "@prefix : <http://www.w3.org/2004/02/skos/core#> . @base <http://example.org/> .\n"
        )
        for concept, label in enumerate(labels):
            unit = next((unit for unit in (10, 100, 1000, 10_000) if concept % unit), 0)
            broader = f"; :broader <{concept - concept % unit}>" if unit else ""
            file.write(f'<{concept}> a :Concept; :prefLabel "{label}"@en{broader} .\n')
    with corpus.open("w") as file:
        for start in range(0, documents, BATCH):
            count = min(BATCH, documents - start)
            texts = filler[(len(filler) ** random.random((count, FILLER_WORDS))).astype(int) - 1]
            texts[:, 9::19] += "."
            texts[:, 3::30] = labels[indexing(concepts, count, CONCEPTS_PER_DOCUMENT, random)]
            for number, text in enumerate(texts.tolist(), start):
                record = {
                    "id": f"synthetic-{number}",
                    "title": " ".join(text[:9]),
                    "abstract": " ".join(text[9:]),
                }
                file.write(json.dumps(record) + "\n")
    return thesaurus, corpus
