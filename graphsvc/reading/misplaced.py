"""Noticing a file that was given as a thesaurus and holds documents, or the other way round.

The readers cannot tell: a list of titles is a sound table of labels.
"""

import logging
import os
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from graphsvc.errors import InputError
from graphsvc.reading.beginnings import beginning
from graphsvc.reading.decoding import Text
from graphsvc.reading.json_text import is_json
from graphsvc.reading.options import ReadOptions
from graphsvc.reading.rdf.syntax import is_turtle
from graphsvc.reading.source import Source
from graphsvc.reading.tables import column_key, open_table
from graphsvc.reading.workbook import is_workbook
from graphsvc.reading.xml_text import is_xml

log = logging.getLogger("graphsvc")

BYTES_READ = 2**16
CLEAR_LEAD = 4  # times as many signs: a thesaurus may give itself a dct:subject
LARGEST_ARCHIVE = 2**20  # a larger one takes too long to read twice
_IN_TEXT = {
    "thesaurus": re.compile(
        r"""(?:[:#<]|(?<!\\)")(?:prefLabel|broader|narrower)|\bowl[:#]Class\b|/skos/core#"""
        r"|^[ \t]*(?:BT|NT|UF)[:\t ]|\A\d{5}[acdnosx]z|(?:leader>|=LDR  )\d{5}[a-z]z",
        re.M,
    ),
    "corpus": re.compile(
        r"^(?:TY  - |PMID- |PT [JBSC]$|@(?i:article|book|inproceedings)\s*\{)"
        r"|<(?:PubmedArticle|rss|feed|oai_dc:dc|mods)\b|\b(?:dct|dcterms|dc)[:/]subject\b"
        r'|"(?:abstract|keywords|subjects|doi)"\s*:|"(?:id|title)".*"concepts"\s*:\s*\['
        r"|\A\d{5}[acdnp][acdefgijkmoprt][a-dims]|(?:leader>|=LDR  )\d{5}[a-z][acdefgijkmoprt]",
        re.M,
    ),
    "network": re.compile(
        r'(?m)<(?:graphml|gexf|edge)\b|^\*(?i:vertices|edges|arcs)\b|"target_id"\s*:'
    ),
}
#: A header must have a column of each of these.
_IN_HEADER = {
    "thesaurus": (
        r"(skos)?((broader|narrower)(terms?|concepts?)?|(pref|alt)(erred|ernative)?(label|term)s?)"
        r"(..)?|bt|nt|uf|parent|children|level[12]",
    ),
    "corpus": (
        r"(document|dc|article|paper)?title(..)?|ti|text|(doc|document)?id",
        r"(author|index)?keywords|(dc)?subjects|dcsubject.*|abstract|doi|authors?|ab"
        r"|(publication)?year",
    ),
    "network": ("source", "target"),
}


def likely_role(path: Path, options: ReadOptions) -> str | None:
    """Thesaurus, corpus or network, where the file's beginning shows just one of them."""
    if not path.is_file():  # a pipe can be read only once
        return None
    try:
        start = beginning(path, BYTES_READ)
        if start is None and path.stat().st_size > LARGEST_ARCHIVE:
            return None
        source = Source.of_bytes(path.name, "", start or path.read_bytes()).members()[0]
        roles = _roles_of(source, options)
    except (InputError, OSError):
        return None  # its reader says what is wrong
    return roles[0] if len(roles) == 1 else None


def _roles_of(source: Source, options: ReadOptions) -> list[str]:
    if not is_workbook(source):
        is_marc = source.head[:5].isdigit() and b"\x1e" in source.head
        text = Text(source, "latin-1" if is_marc else options.encoding)
        signs = {role: len(sign.findall(text.head)) for role, sign in _IN_TEXT.items()}
        most = max(signs.values())
        if most > 1 or is_marc or is_xml(text) or is_json(text) or is_turtle(text):
            return [role for role, count in signs.items() if count * CLEAR_LEAD > most]
    patterns = [pattern for patterns in _IN_HEADER.values() for pattern in patterns]
    is_known = re.compile("|".join(patterns)).fullmatch
    table = open_table(source, options, lambda name: bool(is_known(column_key(name))))
    keys = list(map(column_key, table.names))
    return [
        role
        for role, patterns in _IN_HEADER.items()
        if all(any(re.fullmatch(pattern, key) for key in keys) for pattern in patterns)
    ]


def check_places(thesauri: Iterable[Any], corpora: Iterable[Any], options: ReadOptions) -> None:
    """Two files in each other's place are refused; one may be meant. Naming a format settles it."""

    def those_like(role: str, files: Iterable[Any]) -> list[str]:
        paths = [Path(file) for file in files if isinstance(file, str | os.PathLike)]
        return [path.name for path in paths if likely_role(path, options) == role]

    documents = [] if options.thesaurus_format else those_like("corpus", thesauri)
    terms = [] if options.corpus_format else those_like("thesaurus", corpora)
    if documents and terms:
        raise InputError(
            f"The thesaurus and the corpus seem to be swapped: {documents[0]} holds documents, and "
            f"{terms[0]} is a thesaurus. Give {terms[0]} as the thesaurus (-t) and {documents[0]} "
            "as the corpus (-c). If they are right as they are, name their formats with "
            "--thesaurus-format and --corpus-format."
        )
    for name in documents:
        log.warning("%s seems to hold documents. If so, give it as the corpus (-c).", name)
    for name in terms:
        log.warning("%s seems to be a thesaurus. If so, give it as the thesaurus (-t).", name)
