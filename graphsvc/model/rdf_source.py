"""The statements of one thesaurus file, kept for checks, SPARQL and RDF export."""

import gzip
from collections.abc import Iterator
from dataclasses import dataclass, field

import pyoxigraph

from graphsvc.model.report import FileReport

GZIP_MAGIC = b"\x1f\x8b"


@dataclass(frozen=True, eq=False)
class RdfSource:
    report: FileReport
    content: bytes  # UTF-8 RDF that parses leniently with nothing to fetch; may be gzipped
    media_type: str
    base_iri: str | None = None
    mended_tags: tuple[str, ...] = ()  # as the file wrote them; `content` has hyphens instead
    prefixes: dict[str, str] = field(default_factory=dict)

    def quads(self) -> Iterator[pyoxigraph.Quad]:
        zipped = self.content.startswith(GZIP_MAGIC)
        return pyoxigraph.parse(
            gzip.decompress(self.content) if zipped else self.content,
            pyoxigraph.RdfFormat.from_media_type(self.media_type),
            base_iri=self.base_iri,
            lenient=True,
        )
