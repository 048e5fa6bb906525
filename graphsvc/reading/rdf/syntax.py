"""Telling the RDF syntax from the content, and parsing it with errors that name their place."""

import io
import re
import zlib
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import quote

import pyoxigraph
from pyoxigraph import RdfFormat

from graphsvc.errors import InputError
from graphsvc.model.rdf_source import RdfSource
from graphsvc.model.report import FileReport
from graphsvc.reading import limits
from graphsvc.reading.decoding import Text
from graphsvc.reading.json_text import is_json
from graphsvc.reading.rdf.json_ld import line_of_faulty_node, self_contained
from graphsvc.reading.rdf.statements import Statements
from graphsvc.reading.rdf.structure import TOKEN, Fault, first_unclosed, runaway_long_text
from graphsvc.reading.wording import quoted, some
from graphsvc.reading.xml_text import checked_xml, is_xml

SYNTAXES = {
    "turtle": RdfFormat.TURTLE,
    "trig": RdfFormat.TRIG,
    "nquads": RdfFormat.N_QUADS,
    "n3": RdfFormat.N3,
    "ntriples": RdfFormat.N_TRIPLES,
    "rdfxml": RdfFormat.RDF_XML,
    "jsonld": RdfFormat.JSON_LD,
}
_MARKED_UP = (RdfFormat.RDF_XML, RdfFormat.JSON_LD)
#: Relative IRIs resolve against this, so that they do not depend on where the file lies.
FILE_BASE = "file:///thesaurus"
_RDF_ENDINGS = re.compile(r"\.(ttl|trig|nt|nq|n3)(\.\w+)?$", re.I)
_NODE = r"(?:<[^<>\n]*>|_:\S+|[\w.-]*:[\w.%/#-]*)"
_TURTLE_START = re.compile(
    rf"(?:\s|#[^\n]*+)*+(?:@prefix|@base|@keywords|prefix\s+[\w.-]*:|base\s*<|version\s*[\"']"
    rf"|graph\s+{_NODE}|{_NODE}\s*\{{|{_NODE}\s+(?:a\s|{_NODE}\s*[<\"_\[])|\[\s*(?:\]|a\s|<))",
    re.I,
)
_TAGGED = re.compile(rb"(?:" + TOKEN.pattern + rb")(?:(?<=[\"'])@([\w-]+))?", re.S)
_UNDERSCORE_TAG = re.compile(rb"@(?<=[\"']@)[A-Za-z]+_")


@dataclass
class ParsedRdf:
    content: bytes
    syntax: RdfFormat
    base_iri: str
    prefixes: dict[str, str] = field(default_factory=dict)
    mended_tags: tuple[str, ...] = ()
    warnings: list[str] = field(default_factory=list)

    def start_packing(self) -> None:
        """On another core, while this one parses."""
        self._packed = ThreadPoolExecutor(1).submit(zlib.compress, self.content, 1, 31)

    def kept(self, report: FileReport) -> RdfSource:
        content = self._packed.result()
        return RdfSource(
            report, content, self.syntax.media_type, self.base_iri, self.mended_tags, self.prefixes
        )


def is_turtle(text: Text) -> bool:
    """Whether it is of Turtle's family. A broken start leaves only the name to go by."""
    return bool(_TURTLE_START.match(text.head) or _RDF_ENDINGS.search(text.source.name))


def parse_rdf(
    text: Text, into: Statements, syntax_name: str | None = None, context: str | None = None
) -> ParsedRdf:
    base = quote(text.source.address, safe="%/:=&?~+!$,;'@()*[]") or FILE_BASE
    if syntax_name == "rdfxml" or (syntax_name is None and is_xml(text)):
        parsed, syntaxes = ParsedRdf(checked_xml(text), RdfFormat.RDF_XML, base), ["rdfxml"]
    elif syntax_name == "jsonld" or (syntax_name is None and is_json(text)):
        content = self_contained(text, context)
        parsed, syntaxes = ParsedRdf(content, RdfFormat.JSON_LD, base), ["jsonld"]
    else:
        parsed = _with_valid_tags(ParsedRdf(text.utf8(), RdfFormat.TURTLE, base))
        _refuse_deep_quoting(text, parsed.content)
        syntaxes = [syntax_name] if syntax_name else ["turtle", "trig", "nquads", "n3"]
    parsed.warnings[:0] = text.warnings
    parsed.start_packing()

    unclosed = None if parsed.syntax in _MARKED_UP else first_unclosed(parsed.content)
    faults: dict[str, SyntaxError] = {}
    for name in syntaxes:
        parsed.syntax = SYNTAXES[name]
        parser = pyoxigraph.parse(parsed.content, parsed.syntax, base_iri=base, lenient=True)
        try:
            into.add(parser)
        except SyntaxError as fault:
            faults[name] = fault
            continue
        except (UnicodeError, ValueError) as fault:
            raise text.source.error(f"it holds text that is not valid: {fault}.") from None
        if unclosed:
            raise _refusal(unclosed, text, parsed)
        parsed.prefixes = dict(parser.prefixes)
        return parsed
    if (
        syntax_name is None
        and "trig" in faults
        and faults["trig"].lineno != faults["turtle"].lineno
    ):
        del faults["n3"]  # it takes an unclosed graph for a formula, and reads on
    furthest = max(faults.values(), key=lambda fault: fault.lineno or 0)
    raise _explained(furthest, unclosed, text, parsed)


def syntax_in_words(parsed: ParsedRdf) -> str:
    is_plain = not parsed.prefixes and re.match(rb"(<[^>]*> ?){2}[^\n]*\.\n[<_]", parsed.content)
    return "N-Triples" if parsed.syntax == RdfFormat.TURTLE and is_plain else parsed.syntax.name


def _with_valid_tags(parsed: ParsedRdf) -> ParsedRdf:
    """Turtle's parser stops at a tag such as en_US, which people often write."""
    if not _UNDERSCORE_TAG.search(parsed.content):
        return parsed
    tags: dict[str, None] = {}

    def mend(token: re.Match[bytes]) -> bytes:
        if not token[1] or b"_" not in token[1]:
            return token[0]
        tags[token[1].decode()] = None
        return token[0].removesuffix(token[1]) + token[1].replace(b"_", b"-")

    parsed.content = _TAGGED.sub(mend, parsed.content)
    parsed.mended_tags = tuple(tags)
    if tags:
        parsed.warnings.append(invalid_tags_warning(list(tags)))
    return parsed


def invalid_tags_warning(tags: list[str]) -> str:
    return (
        f"the language tag {some(map(quoted, tags))} is not valid, and was read with a hyphen "
        f"for the underscore. Write it as '{tags[0].replace('_', '-')}'."
    )


def _refuse_deep_quoting(text: Text, content: bytes) -> None:
    """Quoted triples nest in the parser's own stack, which a deep pile would overflow."""
    if content.count(b"<<") <= limits.NESTING:
        return
    depth = 0
    for token in re.finditer(TOKEN.pattern + rb"|>>", content, re.S):
        depth = max(depth + (token[0] == b"<<") - (token[0] == b">>"), 0)
        if depth > limits.NESTING:
            cause = f"statements are nested past the limit of {limits.NESTING} levels."
            raise text.source.error(cause, content.count(b"\n", 0, token.start()) + 1)


def _explained(
    fault: SyntaxError, unclosed: Fault | None, text: Text, parsed: ParsedRdf
) -> InputError:
    cause = re.sub(r"^Parser error [^:]*: ", "", fault.msg).rstrip(".")
    line = fault.lineno
    if parsed.syntax == RdfFormat.JSON_LD:
        line = line_of_faulty_node(text, parsed.content, parsed.base_iri)
        return text.source.error(f"this is not valid JSON-LD: {cause}.", line)
    if parsed.syntax == RdfFormat.RDF_XML:
        return text.source.error(f"this is not valid RDF/XML: {cause}.", _line_of_fault(parsed))
    last_line = parsed.content.rstrip().count(b"\n") + 1
    if "Unexpected end" in cause or (line or 0) > last_line:
        cause = "the file ends inside a statement: it is cut short, or lacks its last full stop"
    elif "dot is expected" in cause:
        cause = "a full stop (or a semicolon or comma) is missing here or in the line before"
    line = min(line or 1, last_line)
    is_first = unclosed and unclosed.line <= line and unclosed.line < last_line
    return _refusal(unclosed if unclosed and is_first else Fault(line, cause), text, parsed)


def _refusal(fault: Fault, text: Text, parsed: ParsedRdf) -> InputError:
    line, cause = runaway_long_text(parsed.content, fault.line) or fault
    return text.source.error(f"{cause}. Nothing was loaded.", line)


def _line_of_fault(parsed: ParsedRdf) -> int:
    """The RDF/XML parser gives no place, so it is fed one line at a time until it stops."""

    class LineByLine(io.BytesIO):
        def read(self, size: Any = -1) -> bytes:
            return self.readline(size)

    stream = LineByLine(parsed.content)
    try:
        for _ in pyoxigraph.parse(stream, parsed.syntax, base_iri=parsed.base_iri, lenient=True):
            pass
    except SyntaxError:
        pass
    return parsed.content.count(b"\n", 0, max(stream.tell() - 1, 0)) + 1
