"""Libraries' own records: MARC 21, MODS, Dublin Core and PubMed's XML, alone or in OAI-PMH."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING
from xml.etree.ElementTree import Element

from graphsvc.reading.corpora.catalogues import marc_21, xml_entries
from graphsvc.reading.corpora.catalogues.entry import Entry, Subject, first, texts_at
from graphsvc.reading.corpora.feeds import is_feed
from graphsvc.reading.corpora.records import Item, Reading
from graphsvc.reading.decoding import Text
from graphsvc.reading.joining.decoration import with_identifiers
from graphsvc.reading.marc import BINARY, MNEMONIC, marc_format, marc_records, record_in_xml
from graphsvc.reading.options import ReadOptions
from graphsvc.reading.source import Source
from graphsvc.reading.wording import counted, quoted, some
from graphsvc.reading.xml_text import is_xml, root_name, xml_records

if TYPE_CHECKING:
    from pymarc import Record

FORMATS = ("marc", "mods", "dc", "pubmed-xml")
#: What shows each kind of XML, the most telling first.
_SIGNS = {
    "PubMed XML": re.compile(r"<Pubmed(?:Book)?Article\b"),
    "MODS": re.compile(r"<(?:[\w.-]+:)?mods[\s>]"),
    "Dublin Core": re.compile(
        r"<(?:[\w.-]+:)?(?:OAI-PMH|dc|qualifieddc|dublin_core)[\s>]"
        r"|<record\b[^<>]*>\s*(?:<header\b|<dc(?:terms)?:)"
    ),
}
_PUBMED = ("PubmedArticle", "PubmedBookArticle")
_RECORDS = ("record", "mods", "dc", "qualifieddc", "dublin_core", *_PUBMED)
_INSTEAD = {
    marc_21.AUTHORITY: "If it is a thesaurus, give it with -t.",
    marc_21.UNIMARC: "Convert them to MARC 21 with MarcEdit, or export them as Dublin Core.",
}


def catalogue_format(source: Source, options: ReadOptions) -> str | None:
    """Its name in words, if the source holds such records."""
    if options.corpus_format not in (None, "oai", *FORMATS):
        return None
    if form := marc_format(source):
        return form
    if source.head.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").startswith(b"<"):
        text = Text(source, options.encoding)
        if is_xml(text) and root_name(text) not in ("rdf", "html") and not is_feed(text):
            form = next((name for name, sign in _SIGNS.items() if sign.search(text.head)), None)
    if options.corpus_format and not form:
        raise source.error("it does not begin as MARC, MODS, Dublin Core or PubMed's XML does.")
    return form


def read_catalogue(
    whole: Source, files: Sequence[Source], format: str, options: ReadOptions
) -> Reading:
    """Several files are the records, or the pages, of one list."""
    catalogue = _Catalogue(whole, options)
    items = catalogue.items(files)
    return Reading(format, items, warnings=catalogue.warnings, place="record")


class _Catalogue:
    def __init__(self, whole: Source, options: ReadOptions) -> None:
        self.warnings: list[str] = []
        self._whole, self._options = whole, options
        self._chosen = {code.strip().lower() for code in options.vocabulary}
        self._vocabularies, self._skipped = Counter[str](), Counter[str]()
        self._pages_with_more = 0

    def items(self, files: Sequence[Source]) -> Iterator[Item]:
        number = 0
        for file in files:
            for entry in self._entries(file):
                number += 1
                kind = tuple if self._options.separator else list  # a tuple is yet to be split
                terms = kind(self._terms(entry.subjects))
                yield number, entry._asdict() | {"subjects": terms}
            file.forget_content()
        self._finish(number, is_partial=self._pages_with_more >= len(files))

    def _entries(self, file: Source) -> Iterator[Entry]:
        if marc_format(file) in (BINARY, MNEMONIC):
            yield from filter(None, map(self._marc, marc_records(file, self._options.encoding)))
            return
        text = Text(file, self._options.encoding)
        self.warnings += text.warnings
        names = {*_RECORDS, "resumptionToken", "error"}
        for line, element in xml_records(text, names):
            if element.tag == "resumptionToken":
                self._pages_with_more += bool((element.text or "").strip())
            elif element.tag == "error":
                said = quoted(f"{element.get('code', '')} {element.text or ''}".strip())
                raise file.error(f"it holds a server's error in place of records: {said}.", line)
            elif entry := self._xml(element):
                yield entry

    def _xml(self, element: Element) -> Entry | None:
        if element.tag in _PUBMED:
            return xml_entries.pubmed_entry(element)
        if element.find("header[@status='deleted']") is not None:
            self._skipped["deleted record"] += 1
            return None
        own = first(texts_at(element, "header/identifier"))  # of OAI-PMH
        if own and (metadata := element.find("metadata")) is not None:
            element = metadata
        if (mods := next(element.iter("mods"), None)) is not None:
            entry: Entry | None = xml_entries.mods_entry(mods)
        elif marc := [each for each in element.iter() if each.find("datafield") is not None]:
            entry = self._marc(record_in_xml(marc[0]))
        else:
            entry = xml_entries.dublin_core_entry(element)
            if not (entry.title or entry.subjects or entry.abstract):
                self._skipped["empty or unknown record"] += 1
                return None
        return entry and entry._replace(id=own or entry.id)

    def _marc(self, record: "Record") -> Entry | None:
        if kind := marc_21.kind_to_skip(record):
            self._skipped[kind] += 1
            return None
        return marc_21.marc_entry(record, with_genres=bool(self._chosen))

    def _terms(self, subjects: list[Subject]) -> Iterator[str]:
        for vocabulary, heading, identifiers in subjects:
            if term := with_identifiers(heading, identifiers):
                self._vocabularies[code := vocabulary.lower()] += 1
                # "yso" stands for "yso/fin" and "yso/swe" too.
                if not self._chosen or self._chosen & {code, code.partition("/")[0]}:
                    yield term

    def _finish(self, documents: int, is_partial: bool) -> None:
        skipped = " and ".join(counted(count, kind) for kind, count in self._skipped.most_common())
        if not documents:
            advice = first(map(_INSTEAD.get, self._skipped))
            cause = f"it holds no documents{skipped and f', only {skipped}'}. {advice}"
            raise self._whole.error(cause.strip())
        found = self._vocabularies
        listing = some((f"{code} ({count:,})" for code, count in found.most_common()), 12)
        lacking = self._chosen - {form for code in found for form in (code, code.split("/")[0])}
        if lacking:
            lack = f"no subject is from {some(map(quoted, sorted(lacking)))}"
            cause = (
                f"{lack}. Its subjects are from {listing}." if found else f"{lack}: it has none."
            )
            if lacking == self._chosen and not self._options.match:
                raise self._whole.error(cause)
            self.warnings.append(cause)
        if len(found) > 1 and not self._chosen:
            self.warnings.append(
                f"subjects of all vocabularies were read: {listing}. --vocabulary chooses."
            )
        if skipped:
            self.warnings.append(f"skipped {skipped}.")
        if is_partial:
            self.warnings.append(
                "the list goes on past these records (it ends in a resumption token). To harvest "
                "all of it, give the repository's address."
            )
