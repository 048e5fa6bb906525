"""URIs as a workbook abbreviates them."""

import re

from graphsvc.errors import InputError
from graphsvc.reading.rdf import terms
from graphsvc.reading.source import Source
from graphsvc.reading.thesauri.triples import ABSOLUTE, MINTED
from graphsvc.reading.wording import quoted

_BUILT_IN = {
    "rdf": terms.RDF,
    "rdfs": terms.RDFS,
    "owl": terms.OWL,
    "skos": terms.SKOS,
    "skosxl": terms.SKOSXL,
    "dc": terms.DC,
    "dct": terms.DCT,
    "dcterms": terms.DCT,
    "foaf": "http://xmlns.com/foaf/0.1/",
    "schema": "http://schema.org/",
    "_": MINTED,  # a blank node
}
CURIE = re.compile(r"([\w.-]*):(\S*)")


class Prefixes:
    def __init__(self, source: Source, declared: dict[str, str]) -> None:
        self._source = source
        self.declared = {name.rstrip(":"): uri.strip("<>") for name, uri in declared.items()}

    def expanded(self, written: str) -> str | None:
        """None if it is no URI."""
        written = written.strip().strip("<>")
        if ABSOLUTE.match(written):
            return written
        name, colon, rest = written.partition(":")
        namespace = self.declared.get(name) or _BUILT_IN.get(name)
        return namespace + rest if colon and namespace and not rest.startswith(" ") else None

    def demanded(self, written: str, sheet: str, line: int) -> str:
        if (uri := self.expanded(written)) is None:
            raise self._no_uri(written, sheet, line)
        return uri

    def _no_uri(self, written: str, sheet: str, line: int) -> InputError:
        place = f" in the sheet {quoted(sheet)}" if sheet else ""
        advice = (
            f"Declare the prefix '{short[1]}'"
            if (short := CURIE.fullmatch(written))
            else "Write it in full or with a declared prefix"
        )
        return self._source.error(
            f"{quoted(written)}{place} is no URI. {advice}, or read the sheet as a plain table "
            "with --thesaurus-format table.",
            line,
        )
