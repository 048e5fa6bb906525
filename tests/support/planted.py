"""Synthetic corpora whose structure is known."""

import numpy as np
from support.samples import EX, json_lines, turtle

#: Branches that share documents far more often than any others.
PARTNERS = [(0, 3), (1, 5), (2, 4)]


def planted_topics():
    """The keywords of documents on 30 topics of 5 words each. Half also have "Theory"."""
    random = np.random.default_rng(0)
    return [
        [f"t{number % 30}-{word}" for word in random.choice(5, 3, replace=False)]
        + ["Theory"] * (random.random() < 0.5)
        for number in range(900)
    ]


def partnered_branches(folder):
    """A thesaurus of 6 branches with 8 concepts each, of which the last is never used."""
    random = np.random.default_rng(0)
    body = "".join(f":b{b}c{c} skos:broader :b{b} .\n" for b in range(6) for c in range(8))
    pairs = PARTNERS * 150 + [random.choice(6, 2, replace=False) for _ in range(150)]
    records = [{"concepts": [f"{EX}b{b}c{random.integers(7)}" for b in pair]} for pair in pairs]
    return turtle(folder, body), json_lines(folder, records)
