"""Corpora as RDF: resources with a dct:subject or a title."""

from collections import defaultdict
from typing import Any

from graphsvc.reading.corpora.records import Reading
from graphsvc.reading.decoding import Text
from graphsvc.reading.joining.decoration import with_identifiers
from graphsvc.reading.rdf.statements import BLANK, Statements
from graphsvc.reading.rdf.syntax import parse_rdf, syntax_in_words
from graphsvc.reading.rdf.terms import DC, DCT, RDF, RDFS, SKOS, TYPE


def _in_each(dublin_core: str, schema_org: str) -> list[str]:
    return [
        *(namespace + name for name in dublin_core.split() for namespace in (DCT, DC)),
        *(f"{web}://schema.org/{name}" for name in schema_org.split() for web in ("http", "https")),
    ]


_FIELDS = {
    "subject": _in_each("subject", "about keywords"),
    "title": _in_each("title", "name headline"),
    "abstract": _in_each("abstract description", "abstract description"),
    "date": _in_each("issued date created", "datePublished"),
}
#: Where a subject is a resource that the file itself describes.
_NAMING = [RDF + "value", SKOS + "prefLabel", RDFS + "label"]


def read_rdf_documents(text: Text, context: str | None) -> Reading:
    statements = Statements(
        [TYPE, *_NAMING, *(name for names in _FIELDS.values() for name in names)]
    )
    parsed = parse_rdf(text, statements, context=context)
    of_thesaurus = {uri for uri, kind in statements.links(TYPE) if kind.startswith(SKOS)}
    documents: dict[str, dict[str, Any]] = defaultdict(lambda: defaultdict(list))
    for field, predicates in _FIELDS.items():
        for uri, value in statements.rows(predicates):
            if uri not in of_thesaurus and (field in ("subject", "title") or uri in documents):
                documents[uri][field].append(value if isinstance(value, str) else value[0])
    subjects = {subject for fields in documents.values() for subject in fields.get("subject", ())}
    named = [row for row in statements.rows(_NAMING) if not isinstance(row[1], str)]
    named.sort(key=lambda row: (row[1][1] in (None, "", "en"), row[1][0]))  # the last wins
    labels = {uri: value[0] for uri, value in named}
    for fields in documents.values():
        if "subject" in fields:
            fields["subject"] = [_term(each, labels.get(each, "")) for each in fields["subject"]]
    records = [
        {"id": "" if uri.startswith(BLANK) else uri, "link": uri if uri.startswith("http") else ""}
        | {
            name: min(values) if name in ("title", "date") else sorted(values)
            for name, values in fields.items()
        }
        for uri, fields in sorted(documents.items())
        if "subject" in fields or uri not in subjects
    ]
    if not records:
        raise text.source.error(
            "no resource in it has a dct:subject or a title. If it is a thesaurus, give it with -t."
        )
    format = f"RDF ({syntax_in_words(parsed)})"
    return Reading(format, enumerate(records, 1), warnings=parsed.warnings, place="resource")


def _term(subject: str, label: str) -> str:
    identifiers = [] if subject.startswith(BLANK) else [subject]
    return with_identifiers(label, identifiers) if label else subject
