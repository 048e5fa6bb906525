"""Where there is no thesaurus, the keywords are the concepts."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache
from urllib.parse import quote

import numpy as np

from graphsvc.model.inputs import CorpusFile, Inputs
from graphsvc.model.thesaurus import Texts, Thesaurus
from graphsvc.reading.joining.decoration import ONLY_IDENTIFIERS, habitual_layers, peeled
from graphsvc.reading.joining.minting import KEYWORD, with_concepts
from graphsvc.reading.joining.replacements import Replacer
from graphsvc.reading.joining.resolver import fold
from graphsvc.reading.joining.variants import variants_of
from graphsvc.reading.wording import counted, quoted, some


def keyword_thesaurus(
    inputs: Inputs, replacer: Replacer, title: str
) -> tuple[Thesaurus, dict[str, str]]:
    """The concepts, each in its commonest spelling, and the URI of each term not ignored."""
    warnings: list[str] = []
    names, identifiers = _undecorated(inputs, replacer, warnings)
    uris = _uris(names, identifiers)
    spellings: dict[str, Counter[str]] = defaultdict(Counter)
    for file in inputs.corpora:
        for term, count in zip(file.terms, file.term_matrix.getnnz(axis=0).tolist(), strict=True):
            if term in uris:
                spellings[uris[term]][names[term]] += count
    shown = {
        uri: min(found, key=lambda name: (_is_uri(name), -found[name], name))
        for uri, found in spellings.items()
    }

    merged: dict[str, str] = {}
    if inputs.variants in (None, "fold") and not any(file.is_table for file in inputs.corpora):
        uses = {uri: found.total() for uri, found in spellings.items()}
        variants = _variants(inputs, uris, shown, uses)
        commonest = sorted(variants, key=lambda uri: -uses[uri])
        pairs = (f"{quoted(shown[uri])} of {quoted(shown[variants[uri]])}" for uri in commonest)
        found = f"{counted(len(variants), 'keyword')} with the look of a variant"
        if inputs.variants == "fold" and variants:
            merged = variants
            warnings.append(f"{found}, folded: {some(pairs, 5, '; ')}.")
        elif variants:
            warnings.append(
                f"{found}: {some(pairs, 5, '; ')}. To count each as its main form, load with "
                "--variants fold; to leave them, --variants keep."
            )

    kept = sorted(shown.keys() - merged.keys())
    numbers = {uri: number for number, uri in enumerate(kept)}
    empty = Thesaurus([], [], "", np.zeros(0, bool), np.zeros(0, bool), Texts(), title=title)
    others = [(numbers[merged[uri]], shown[uri]) for uri in sorted(merged)]
    thesaurus = with_concepts(empty, kept, [shown[uri] for uri in kept], others)
    by_term = {term: merged.get(uri, uri) for term, uri in uris.items()}
    return replace(thesaurus, warnings=tuple(warnings)), by_term


def _is_uri(name: str) -> bool:
    return name.startswith(("http://", "https://", "urn:")) and " " not in name


def _undecorated(
    inputs: Inputs, replacer: Replacer, warnings: list[str]
) -> tuple[dict[str, str], dict[str, str]]:
    """The name in each term, and the URI that some terms give for that name."""
    names: dict[str, str] = {}
    identifiers, trimmed = {}, {}
    for file in inputs.corpora:
        if file.is_table:
            names |= {term: term for term in file.terms}
            continue
        layers = ONLY_IDENTIFIERS if inputs.variants == "exact" else habitual_layers(file.terms)
        for term in file.terms:
            if (name := replacer.replacement(term, layers)) is None:
                forms = list(peeled(term, layers))
                name = forms[-1][0]
                # A heading's identifier is not that of its main part.
                whole = next((form for form, given in reversed(forms) if given), term)
                if fold(name) not in (fold(whole), fold(whole).strip("*")):
                    trimmed[whole] = name
                elif uri := next((given for _, given in reversed(forms) if _is_uri(given)), ""):
                    identifiers[term] = uri
            if name:
                names[term] = name
    if trimmed:
        examples = (f"{quoted(whole)} as {quoted(name)}" for whole, name in trimmed.items())
        warnings.append(
            f"{counted(len(trimmed), 'keyword')} read without subheadings or marks: "
            f"{some(examples, between='; ')}. --variants exact keeps them."
        )
    return names, identifiers


def _uris(names: Mapping[str, str], identifiers: Mapping[str, str]) -> dict[str, str]:
    """Names that differ only in case are one concept, unless one vocabulary tells them apart."""
    given: dict[str, set[str]] = defaultdict(set)
    for term, uri in identifiers.items():
        given[fold(names[term])].add(uri)

    def uri_of(term: str, name: str) -> str:
        if _is_uri(name):
            return name
        minted = KEYWORD + quote(folded := fold(name), safe="")
        known = given.get(folded, {minted})
        namespaces = {uri.rstrip("/").rpartition("#" if "#" in uri else "/")[0] for uri in known}
        return min(known) if len(namespaces) == len(known) else identifiers.get(term, minted)

    return {term: uri_of(term, name) for term, name in names.items()}


def _variants(
    inputs: Inputs, uris: Mapping[str, str], shown: Mapping[str, str], uses: Mapping[str, int]
) -> dict[str, str]:
    """By URI. A concept that has a URI of its own is known to be distinct."""
    by_name = {name: uri for uri, name in shown.items() if uri.startswith(KEYWORD)}
    documents_of = cache(_documents_function(inputs.corpora, uris))
    found = variants_of(
        {name: uses[uri] for name, uri in by_name.items()},
        (inputs.language or "en").partition("-")[0],
        lambda a, b: not documents_of(by_name[a]).isdisjoint(documents_of(by_name[b])),
    )
    return {by_name[name]: by_name[main] for name, main in found.items()}


def _documents_function(
    files: Sequence[CorpusFile], uris: Mapping[str, str]
) -> Callable[[str], set[tuple[int, int]]]:
    matrices = [file.term_matrix.tocsc() for file in files]
    columns = defaultdict(list)
    for number, file in enumerate(files):
        for column, term in enumerate(file.terms):
            columns[uris.get(term)].append((number, column))
    return lambda uri: {
        (number, row)
        for number, column in columns[uri]
        for row in matrices[number].getcol(column).indices.tolist()
    }
