"""Concepts that come from no thesaurus: keywords, and the nodes of a network."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from graphsvc.model.thesaurus import Texts, Thesaurus

KEYWORD = "urn:graphsvc:keyword:"
NODE = "urn:graphsvc:node:"


def with_concepts(
    thesaurus: Thesaurus,
    uris: Sequence[str],
    names: Sequence[str],
    synonyms: Sequence[tuple[int, str]] = (),
) -> Thesaurus:
    """A synonym comes with its concept's place in `uris`."""
    if not uris:
        return thesaurus
    old, count = thesaurus.labels, len(uris)
    rows = [(at, "pref", name) for at, name in enumerate(names)]
    rows = sorted(rows + [(at, "alt", name) for at, name in synonyms], key=lambda row: row[0])
    labels = Texts(
        np.r_[old.concepts, [len(thesaurus) + at for at, _, _ in rows]].astype(np.int32),
        old.kinds + [kind for _, kind, _ in rows],
        old.languages + [""] * len(rows),
        [*old.texts, *(text for _, _, text in rows)],
    )
    return replace(
        thesaurus,
        uris=[*thesaurus.uris, *uris],
        names=[*thesaurus.names, *names],
        deprecated=np.r_[thesaurus.deprecated, np.zeros(count, bool)],
        undeclared=np.r_[thesaurus.undeclared, np.full(count, bool(thesaurus.sources))],
        labels=labels,
    )
