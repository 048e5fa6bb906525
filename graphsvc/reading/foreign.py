"""Formats that are known and not read, each with the way to one that is."""

import re

from graphsvc.reading.source import Source

_ROBOT = "Convert it with ROBOT (robot convert -i FILE -o out.owl), or save it as RDF in Protégé."
_AS_TEXT = "Copy its terms into a spreadsheet, or save it as plain text."
_HEAD = 2**14
_PROLOGUE = r"(?>\s|<\?[^>]*>|<!--.*?-->|<!DOCTYPE[^>\[]*(?:\[.*?\]\s*)?>)*"


def _xml(root: str, inside: str = "") -> str:
    return rf"{_PROLOGUE}<(?:\w+:)?{root}\b{inside}"


#: How each begins, its name, and what to do.
_FORMATS = (
    (r"(?:format-version:|(?:[\w-]+: [^\n]*\n|\s)*\[Term\]\s*\nid:)", "an OBO ontology", _ROBOT),
    (r'\{\s*"graphs"\s*:', "an ontology in OBO Graphs JSON", _ROBOT),
    (_xml("Ontology", r"[^>]*(?:ontologyIRI|xmlns=.[^ >]*/owl#)"), "OWL/XML", _ROBOT),
    (r"(?:\s|#[^\n]*+)*(?:Prefix|Ontology)\([\w:<]", "OWL in functional syntax", _ROBOT),
    (r"(?:\s|#[^\n]*+)*(?:Prefix: +\w*: *<|Ontology: *<)", "OWL in Manchester syntax", _ROBOT),
    (r"\$HDT", "RDF packed as HDT", "Unpack it with hdt2rdf."),
    (_xml("TriX"), "RDF in TriX", "Convert it with Jena: riot --output=turtle FILE."),
    (
        _xml("sparql") + r'|\{\s*"head"\s*:\s*\{\s*"(?:vars|link)"',
        "the result of a SPARQL SELECT query",
        "Give the endpoint's address, or save the result as CSV.",
    ),
    (_xml("Zthes"), "a Zthes thesaurus", "Export it as SKOS, as TemaTres and Synaptica can."),
    (
        _xml("THESAURUS", r"\s*>\s*<CONCEPT>"),
        "MultiTes's XML",
        "Export it from MultiTes as text or as SKOS.",
    ),
    (
        _xml("DescriptorRecordSet") + r"|\s*\*NEWRECORD",
        "MeSH in the NLM's own format",
        "Use the NLM's MARC 21 edition of it, or a SKOS one.",
    ),
    (_xml("mads(?:Collection)?"), "MADS XML", "Get the same records as MARCXML or SKOS."),
    (_xml("ClaML"), "a ClaML classification", "Export it as a table of codes, labels and parents."),
    (_xml("(?:martif|tbx)"), "a TBX termbase", "Export it as a spreadsheet."),
    (_xml("vdex"), "an IMS VDEX vocabulary", "Export it as SKOS."),
    (_xml("topicMap"), "an XTM topic map", "Export it as SKOS."),
    (r"PK\x03\x04.*word/(?:document|_rels)", "a Word document", _AS_TEXT),
    (r"\{\\rtf", "an RTF document", _AS_TEXT),
    (r"%PDF", "a PDF document", "Ask its publisher for SKOS, or copy its terms into a table."),
)


def refuse_known_format(source: Source) -> None:
    head = source.head[:_HEAD].replace(b"\0", b"").decode("latin-1").lstrip("ï»¿ÿþ")
    for start, name, advice in _FORMATS:
        if re.match(start, head, re.S):
            raise source.error(f"this is {name}, which graphsvc does not read. {advice}")
