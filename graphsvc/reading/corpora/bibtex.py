"""Corpora as BibTeX."""

import logging
import re
from collections.abc import Iterator

from graphsvc.reading.corpora.records import Item, Reading
from graphsvc.reading.decoding import Text

_ENTRY = re.compile(r"^\s*@\w+\s*[{(][^,=\n]*,\s*[\w-]+\s*=", re.M)
_PROSE = re.compile(r"title|abstract|.*keyword.*|subjects?|mesh.*")
#: Outside an entry, what is left of one that lost its @ or was closed early.
_STRAY_FIELD = re.compile(r"^[^%\n]*?\b[\w-]+\s*=\s*[{\"]", re.M)
#: A field after a missing comma, or after a missing brace that a later one makes up for.
_SWALLOWED_FIELD = re.compile(
    r"(?:^\s*|[}\"]\s*,?\s*|^\d+\s+)(?:title|year|abstract|[\w-]*keyword[\w-]*)\s*=\s*[{\"\d]",
    re.M | re.I,
)
_BROKEN = "this entry is cut short, or its braces or commas do not match."
_BRACED_COMMA = re.compile(r"(^|,)\s*\{[^{},]+,[^{}]+\}\s*(,|$)")
_KEYWORD = re.compile(r"(?:\{[^{}]*\}|[^,])+")
_COMMAND = re.compile(r"\\[^&%_#$]")


def is_bibtex(text: Text) -> bool:
    return bool(_ENTRY.search(text.head[:20_000]))


def read_bibtex(text: Text) -> Reading:
    return Reading("BibTeX", _entries(text), "BibTeX", warnings=text.warnings)


def _entries(text: Text) -> Iterator[Item]:
    import bibtexparser
    from bibtexparser import middlewares, model

    logging.getLogger("bibtexparser").setLevel(logging.CRITICAL)
    unwrap = middlewares.RemoveEnclosingMiddleware()
    library = bibtexparser.parse_string(text.read())
    for block in library.blocks:
        entry: object = block
        line = (block.start_line or 0) + 1
        # Scopus repeats fields and keys, and EndNote gives each keyword a field.
        if isinstance(block, model.DuplicateFieldKeyBlock | model.DuplicateBlockKeyBlock):
            repeated = block.ignore_error_block
            entry = (
                unwrap.transform_entry(repeated, library)
                if isinstance(repeated, model.Entry)
                else None
            )
        elif isinstance(block, model.ParsingFailedBlock):
            raise text.source.error(_BROKEN, line)
        elif isinstance(block, model.ImplicitComment) and _STRAY_FIELD.search(block.comment):
            cause = "these fields are in no entry: an @ or an opening brace is missing."
            raise text.source.error(cause, line)
        if isinstance(entry, model.Entry):
            fields: dict[str, str] = {}
            for field in entry.fields:
                name, value = field.key.lower(), str(field.value)
                is_more = "keyword" in name and fields.get(name, value) != value
                fields[name] = f"{fields[name]}; {value}" if is_more else value
            if any("=" in value and _SWALLOWED_FIELD.search(value) for value in fields.values()):
                raise text.source.error(_BROKEN, line)
            prose = set(filter(_PROSE.fullmatch, fields))
            plain: dict[str, object] = {  # Web of Science doubles all braces
                name: _plain(value) if name in prose else value.strip("{}")
                for name, value in fields.items()
            }
            for name in prose - {"title", "abstract"}:
                if ";" not in fields[name] and _BRACED_COMMA.search(fields[name]):
                    plain[name] = list(map(_plain, _KEYWORD.findall(fields[name])))
            yield line, {"key": entry.key} | plain


def _plain(latex: str) -> str:
    from pylatexenc.latex2text import LatexNodes2Text

    if _COMMAND.search(latex):
        latex = LatexNodes2Text().latex_to_text(re.sub(r"(?<!\\)([%&])", r"\\\1", latex))
    return " ".join(re.sub(r"\\([&%_#$])|[{}]", r"\1", latex).split())
