"""The term inside what systems add to it: identifiers, subheadings, stars, brackets and braces."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from graphsvc.reading.markup import without_markup

#: Those of MeSH and Emtree. Any other word after a slash may be part of the term: "input/output".
_SUBHEADINGS = (
    "abnormalities|administration (?:&|and) dosage|adverse (?:effects|drug reaction|device effect)"
    "|agonists|analogs (?:&|and) derivatives|analysis|anatomy (?:&|and) histology|antagonists "
    "(?:&|and) inhibitors|biosynthesis|blood(?: supply)?|cerebrospinal fluid|chemical synthesis"
    "|chemically induced|chemistry|classification|clinical trial|complications?|congenital"
    "(?: disorder)?|contraindications|cytology|deficiency|device (?:comparison|economics)|diagnosis"
    "|diagnostic (?:imaging|use)|diet therapy|disease management|drug (?:administration|analysis"
    "|combination|comparison|concentration|development|dose|effects|interaction|resistance|therapy"
    "|toxicity)|economics|education|embryology|endogenous compound|enzymology|epidemiology|ethics"
    "|ethnology|etiology|genetics|growth (?:&|and) development|history|immunology|injuries"
    "|innervation|instrumentation|isolation (?:&|and) purification|legislation (?:&|and) "
    "jurisprudence|manpower|metabolism|methods|microbiology|mortality|nursing|organization "
    "(?:&|and) administration|parasitology|pathogenicity|pathology|pharmaceutics|pharmacoeconomics"
    "|pharmacokinetics|pharmacology|physiology|physiopathology|poisoning|prevention(?: (?:&|and) "
    "control)?|psychology|radiation effects|radiography|radionuclide imaging|radiotherapy"
    "|rehabilitation|secondary|secretion|side effect|special situation for pharmacovigilance"
    "|standards|statistics (?:&|and) numerical data|supply (?:&|and) distribution|surgery"
    "|therapeutic use|therapy|toxicity|transmission|transplantation|trends|ultrasonography"
    "|ultrastructure|unexpected outcome of drug treatment|urine|utilization|veterinary|virology"
    r"|[a-z]+ drug administration"
)
_SUBHEADING_LIST = rf"\*?(?:{_SUBHEADINGS})\*?(?:\s*[/,]\s*\*?(?:{_SUBHEADINGS})\*?)*"
_URI = r"(?:https?://|urn:)[^\s<>]+"
_ONLY_URI = re.compile(f"<?{_URI}>?")
_CODE = r"[A-Za-z]{1,8}[ :_]?\d{4,}[\w.-]*|\d{5,}[\w.-]*"  # not the "B12" of a vitamin, nor a year
_LONGEST_TERM = 1000  # past it the text is no term, and the patterns would take long


class Layer(NamedTuple):
    """One kind of decoration. Its group `term` is what stays, and `id` an identifier."""

    pattern: re.Pattern[str]
    #: Some kinds may as well be part of a term: "Navier--Stokes", "galaxies (NGC 1068)". Where no
    #: thesaurus tells, they count if this share of a file's terms with the sign `among` have them.
    habit: float = 0
    among: str = ""


def _layer(pattern: str, habit: float = 0, among: str = "") -> Layer:
    return Layer(re.compile(pattern), habit, among)


#: From the outside in.
LAYERS = (
    _layer(r"(?P<term>.+) <(?P<id>\w+:[^<>\s]+|\([\w-]+\)[^<>]+|[^<>\s]*\d[^<>\s]*)>"),
    _layer(r"(?P<term>.+?)\s*\$0\s*(?P<id>\S+(?: \d+)?)"),  # MARC's subfield
    _layer(r"(?P<term>.+?)::(?P<id>[^\s]*?)::-?\d{1,3}"),  # DSpace, with its confidence
    _layer(rf"(?P<term>.+?)(?:::|\s+)[(\[]?(?P<id>{_URI}?)[)\]]?"),
    _layer(rf"<?(?P<id>{_URI}?)>?\s+(?P<term>[^<\s].*)"),
    _layer(rf"(?P<term>.+?)::(?P<id>{_CODE})"),
    _layer(rf"(?P<term>.+?)\s+[(\[](?P<id>{_CODE}|\d{{1,4}})[)\]]", 1 / 3),
    _layer(r"(?P<id>[DQC]\d{6,9})[:\s]\s*(?P<term>.+)"),  # MeSH
    _layer(r"(?P<term>.+?)/\*?[a-z]{2}(?:, ?\*?[a-z]{2})* \[.*\]"),  # Ovid's codes
    *(_layer(rf"\{a}(?P<term>[^\{a}\{b}]+)\{b}") for a, b in ("[]", "()", '""', "“”", "''")),
    _layer(r"\*+\s*(?P<term>[\w\"(].*)"),
    _layer(r"(?P<term>.*\w{3}[.)]?)\s*\*+"),  # not "A*" or "Sgr A*"
    _layer(rf"(?P<term>.+\S)\s+\[(?i:{_SUBHEADING_LIST}|mesh[\w :]*|major\w*)\]"),
    _layer(r"(?P<term>.+\S)\s+\[[^\[\]]+\]", 1 / 3),
    _layer(rf"(?P<term>.+?)\s*/\s*(?i:{_SUBHEADING_LIST})", 1 / 3, among="/"),
    _layer(r"(?P<term>.+?)/\*[a-z].*"),
    _layer(r"(?:exp )?\*?(?P<term>.*[^/\s])/"),  # Ovid
    _layer(rf"(?P<term>.+?)\s+\({_SUBHEADING_LIST}\)", 1 / 3, among="("),
    _layer(r"(?P<term>.+?)\s+\((?:[Mm]ajor|MeSH)\)"),
    _layer(r"(?P<term>.*\S) -- [^\s-].*"),  # the last subdivision
    _layer(r"(?P<term>.*[^\s-])\s*--\s*[^\s-].*", 1 / 20),
    _layer(r"[A-Z].*::(?P<term>[^:]+)"),  # DSpace's path from the top
)
ONLY_IDENTIFIERS = LAYERS[:1]
_BRACES = re.compile(r"\{([^{}]*)\}")
_SIGNS = re.compile(r"[*/(\[{<&\"“'$:]|--|\d{6}")
_QUALIFIED = re.compile(r"(.+?)\s+\([^()]+\)|([A-Z][^/]+?)\s*/\s*[a-z].*")


def with_identifiers(label: str, identifiers: Iterable[str]) -> str:
    """How a reader writes a term whose record gives both."""
    given = [name for name in identifiers if name and LAYERS[0].pattern.fullmatch(f"a <{name}>")]
    return " ".join([label, *(f"<{name}>" for name in given)]) if label or not given else given[0]


def peeled(term: str, layers: Sequence[Layer] = LAYERS) -> Iterator[tuple[str, str]]:
    """The term, then what is left after each layer, with the identifier that this layer gave."""
    yield (term := term.strip()), ""
    while _SIGNS.search(term) and len(term) < _LONGEST_TERM and not _ONLY_URI.fullmatch(term):
        inner, identifier = " ".join(_BRACES.sub(r"\1", without_markup(term)).split()), ""
        if inner == term:
            found = next(filter(None, (each.pattern.fullmatch(term) for each in layers)), None)
            if found:
                inner, identifier = found["term"].strip(), found.groupdict().get("id") or ""
        if inner in ("", term):
            return
        yield (term := inner), identifier


def inner_forms(term: str) -> list[str]:
    return [form for form, _ in peeled(term)]


def habitual_layers(terms: Sequence[str]) -> list[Layer]:
    """The kinds of decoration that these terms, of one file, can be trusted to have."""
    forms = [inner_forms(term) for term in terms if _SIGNS.search(term)]

    def is_habit(layer: Layer) -> bool:
        among = sum(layer.among in term for term in terms)
        fitting = sum(any(map(layer.pattern.fullmatch, each)) for each in forms)
        return fitting >= layer.habit * among and fitting > 0

    return [layer for layer in LAYERS if not layer.habit or is_habit(layer)]


def without_qualifier(term: str) -> str:
    """Without words that may or may not be decoration: "Cells (biology)", "Boats/repair"."""
    found = _QUALIFIED.fullmatch(term)
    return (found[1] or found[2]) if found else term
