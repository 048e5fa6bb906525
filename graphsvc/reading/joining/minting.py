"""Concepts that come from no thesaurus: keywords, and the nodes of a network."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from urllib.parse import quote

import numpy as np

from graphsvc.model.inputs import CorpusFile
from graphsvc.model.thesaurus import Texts, Thesaurus
from graphsvc.reading.joining.resolver import fold

KEYWORD = "urn:graphsvc:keyword:"
NODE = "urn:graphsvc:node:"


def keyword_uri(keyword: str) -> str:
    is_uri = keyword.startswith(("http://", "https://", "urn:")) and " " not in keyword
    return keyword if is_uri else KEYWORD + quote(fold(keyword), safe="")


def keyword_thesaurus(files: Iterable[CorpusFile], title: str) -> Thesaurus:
    """Keywords that differ only in case are one concept, shown in its commonest spelling."""
    spellings: dict[str, Counter[str]] = defaultdict(Counter)
    for file in files:
        for term, uses in zip(file.terms, file.term_matrix.getnnz(axis=0).tolist(), strict=True):
            spellings[keyword_uri(term)][term] += uses
    uris = sorted(spellings)
    names = [max(sorted(spellings[uri]), key=spellings[uri].__getitem__) for uri in uris]
    empty = Thesaurus([], [], "", np.zeros(0, bool), np.zeros(0, bool), Texts(), title=title)
    return with_concepts(empty, uris, names)


def with_concepts(thesaurus: Thesaurus, uris: Sequence[str], names: Sequence[str]) -> Thesaurus:
    if not uris:
        return thesaurus
    old, count = thesaurus.labels, len(uris)
    labels = Texts(
        np.r_[old.concepts, len(thesaurus) + np.arange(count)].astype(np.int32),
        old.kinds + ["pref"] * count,
        old.languages + [""] * count,
        [*old.texts, *names],
    )
    return replace(
        thesaurus,
        uris=[*thesaurus.uris, *uris],
        names=[*thesaurus.names, *names],
        deprecated=np.r_[thesaurus.deprecated, np.zeros(count, bool)],
        undeclared=np.r_[thesaurus.undeclared, np.full(count, bool(thesaurus.sources))],
        labels=labels,
    )
