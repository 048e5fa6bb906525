"""A real thesaurus and corpus, enlarged by synthetic copies that keep their shape.

The copies are not strangers: their labels share words, their documents share concepts, and the
commonest concepts serve them all. So lists that grow with a real collection grow here too.
"""

import json
import random
import re
from collections import Counter
from pathlib import Path

import pyoxigraph as rdf

SKOS = "http://www.w3.org/2004/02/skos/core#"
LABELS = {SKOS + name for name in ("prefLabel", "altLabel", "hiddenLabel")}
COMMON_SHARE = 0.05  # a concept in more of the documents belongs to all copies
STRAYING = 0.1  # the share of annotations that go to any copy
DISAGREEING = 0.3  # the share of annotations that the second indexing replaces


def _in_copy(uri: str, copy: int) -> str:
    return f"{uri}-copy{copy}" if copy else uri


def _cipher(copy: int) -> dict[int, int]:
    """Vowels stay vowels, so that the words keep their looks."""
    chance, kinds = random.Random(copy), ("aeiou", "bcdfghklmnprtvw")
    plain = "".join(kinds)
    mixed = "".join("".join(chance.sample(letters, len(letters))) for letters in kinds)
    return str.maketrans(plain + plain.upper(), mixed + mixed.upper())


def _copied(quads: list[rdf.Quad], concepts: set[str], copy: int) -> list[rdf.Triple]:
    cipher = _cipher(copy)

    def moved(term, predicate: str = ""):  # type: ignore[no-untyped-def]
        if isinstance(term, rdf.NamedNode) and term.value in concepts:
            return rdf.NamedNode(_in_copy(term.value, copy))
        if predicate in LABELS:
            word = max(re.findall(r"\w+", term.value), key=len, default="")
            text = term.value.replace(word, word.translate(cipher))
            return rdf.Literal(text, language=term.language)
        if predicate == SKOS + "notation":
            return rdf.Literal(f"{copy}.{term.value}")
        return term

    return [
        rdf.Triple(moved(quad.subject), quad.predicate, moved(quad.object, quad.predicate.value))
        for quad in quads
        if quad.subject.value in concepts
    ]


def write_enlarged(
    thesaurus: Path, corpus: Path, times: int, folder: Path
) -> tuple[Path, dict[str, Path]]:
    """Synthetic years and a second indexing are added, so that every standard step applies."""
    folder.mkdir()
    quads = list(rdf.parse(path=thesaurus))
    concepts = {
        quad.subject.value
        for quad in quads
        if quad.predicate.value in (SKOS + "inScheme", SKOS + "prefLabel")
    }
    triples = [quad.triple for quad in quads]
    for copy in range(1, times):
        triples += _copied(quads, concepts, copy)
    enlarged = folder / "thesaurus.ttl"
    rdf.serialize(triples, enlarged, prefixes={"skos": SKOS})

    papers = [json.loads(line) for line in corpus.read_text().splitlines()]
    annotations = [uri for paper in papers for uri in paper["concepts"]]
    common = {
        uri for uri, uses in Counter(annotations).items() if uses > COMMON_SHARE * len(papers)
    }
    chance = random.Random(0)

    def placed(uri: str, copy: int) -> str:
        if uri in common:
            return uri
        return _in_copy(uri, chance.randrange(times) if chance.random() < STRAYING else copy)

    corpora = {name: folder / f"{name}.jsonl" for name in ("people", "machine")}
    with corpora["people"].open("w") as people, corpora["machine"].open("w") as machine:
        for copy in range(times):
            for paper in papers:
                record = {"id": f"{paper['id']}-{copy}", "year": chance.randint(2001, 2020)}
                held = [placed(uri, copy) for uri in paper["concepts"]]
                guessed = [
                    placed(chance.choice(annotations), copy)
                    if chance.random() < DISAGREEING
                    else uri
                    for uri in held
                ]
                print(json.dumps(record | {"concepts": held}), file=people)
                print(json.dumps(record | {"concepts": guessed}), file=machine)
    return enlarged, corpora
