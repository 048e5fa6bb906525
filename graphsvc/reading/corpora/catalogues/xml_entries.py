"""Records in MODS, Dublin Core and PubMed's XML. Their tags come without prefixes."""

import re
from collections import defaultdict
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from graphsvc.reading.corpora.catalogues.entry import (
    UNCONTROLLED,
    UNSPECIFIED,
    Entry,
    Subject,
    first,
    heading_of,
    text_of,
    texts_at,
)

_DOI = re.compile(r"(?:^|doi(?:\.org/|:\s*|/))(10\.\d{4,9}/\S+)$", re.I)
_YEAR = re.compile(r"(?<!\d)(?:1\d|20)\d\d(?=(?:[01]\d[0-3]\d)?(?!\d))")
#: These build one heading of several terms. In others, each term of a subject stands alone.
_PRECOORDINATED = frozenset("lcsh lcshac mesh fast cash csh rvm ram sears".split())
_NO_TERMS = ("cartographics", "geographicCode")
_ATTRIBUTES = {  # as DSpace, DataCite, qualified Dublin Core and RDF write them
    "vocabulary": ("qualifier", "subjectScheme", "scheme", "xsi:type"),
    "identifier": ("valueURI", "rdf:resource", "authority"),
}
_ABOUT_THE_RECORD = ("accessioned", "available", "provenance", "sponsorship", "updated")


def mods_entry(mods: Element) -> Entry:
    titles = sorted(mods.iterfind("titleInfo"), key=lambda each: "type" in each.attrib)
    dates = ("originInfo/dateIssued", "originInfo/dateCreated", "originInfo/copyrightDate")
    pages = [f"location/url[@{each}]" for each in ("usage", "access='object in context'")]
    return Entry(
        first(texts_at(mods, "recordInfo/recordIdentifier")),
        _doi(texts_at(mods, "identifier")),
        first(map(_mods_title, titles)),
        first(texts_at(mods, *dates, "part/date", "relatedItem/part/date"), _YEAR.pattern),
        first(texts_at(mods, *pages, "location/url", "identifier"), "^https?://"),
        " ".join(texts_at(mods, "abstract")),
        [subject for each in mods.iterfind("subject") for subject in _mods_subjects(each)],
    )


def _mods_title(info: Element) -> str:
    main = re.sub(r"^(\w*['’\[]) ", r"\1", " ".join(texts_at(info, "nonSort", "title")))
    return ": ".join([main, *texts_at(info, "subTitle", "partNumber", "partName")]).strip(": ")


def _mods_subjects(subject: Element) -> Iterator[Subject]:
    vocabulary, whole = subject.get("authority") or UNSPECIFIED, subject.get("valueURI", "")
    parts = [part for part in subject if part.tag not in _NO_TERMS]
    if len(parts) > 1 and (whole or vocabulary.lower() in _PRECOORDINATED):
        yield Subject(vocabulary, heading_of(map(_mods_term, parts)), (whole,))
        return
    for part in parts:
        identifiers = (part.get("valueURI", ""), whole)
        yield Subject(part.get("authority") or vocabulary, _mods_term(part), identifiers)
    if not len(subject):
        yield Subject(vocabulary, text_of(subject), (whole,))


def _mods_term(part: Element) -> str:
    if part.tag == "hierarchicalGeographic":  # from the continent down
        return first(reversed(texts_at(part, "*")))
    if part.tag == "name" and (names := texts_at(part, "namePart")):
        return heading_of([", ".join(name.rstrip(", ") for name in names)])
    return heading_of([_mods_title(part) if part.tag == "titleInfo" else text_of(part)])


def dublin_core_entry(record: Element) -> Entry:
    elements: dict[str, list[Element]] = defaultdict(list)
    for each in record.iter():
        if each.get("qualifier") not in _ABOUT_THE_RECORD:
            elements[each.get("element") or each.tag].append(each)

    def texts(names: str) -> list[str]:
        found = (text_of(each) for name in names.split() for each in elements[name])
        return list(dict.fromkeys(filter(None, found)))

    subjects = []
    for each in elements["subject"]:
        scheme, identifier = (first(map(each.get, names)) for names in _ATTRIBUTES.values())
        vocabulary = scheme.rpartition(":")[2] if scheme not in ("", "none") else UNSPECIFIED
        terms = re.split(r"(?<!&amp)\s*;\s*|\s*\|+\s*", text_of(each))
        subjects += [
            Subject(vocabulary, heading_of([term]), (identifier,) * (len(terms) == 1))
            for term in terms
        ]
    # Repositories list the days of deposit too, which come after that of publication.
    dates = texts("issued publicationYear") or texts("date") or texts("created")
    identifiers = texts("identifier")
    return Entry(
        "",
        _doi(identifiers),
        first(texts("title")),
        min((found[0] for found in map(_YEAR.search, dates) if found), default=""),
        first(identifiers, "^https?://"),
        " ".join(texts("abstract description")),
        subjects,
    )


def pubmed_entry(article: Element) -> Entry:
    """Paths are spelled out, since references and comments have ids and dates of their own."""
    number = first(texts_at(article, "*/PMID"))
    dois = ("*/ArticleIdList/ArticleId[@IdType='doi']", "*/Article/ELocationID[@EIdType='doi']")
    titles = ("ArticleTitle", "VernacularTitle", "BookTitle")
    headings = article.iterfind("*/MeshHeadingList/MeshHeading/DescriptorName")
    return Entry(
        number,
        first(texts_at(article, *dois)),
        first(texts_at(article, *(f".//{name}" for name in titles))),
        first(texts_at(article, ".//PubDate/Year", ".//PubDate/MedlineDate")),
        number and f"https://pubmed.ncbi.nlm.nih.gov/{number}/",
        " ".join(texts_at(article, ".//Abstract/AbstractText")),
        [Subject("mesh", text_of(each), (each.get("UI", ""),)) for each in headings]
        + [Subject(UNCONTROLLED, each) for each in texts_at(article, "*/KeywordList/Keyword")],
    )


def _doi(identifiers: list[str]) -> str:
    return next((found[1] for found in map(_DOI.search, identifiers) if found), "")
