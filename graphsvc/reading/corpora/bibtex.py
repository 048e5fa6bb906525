"""Corpora as BibTeX."""

import logging
import re
from collections.abc import Iterator

from graphsvc.reading.corpora.records import Item, Reading
from graphsvc.reading.decoding import Text

_ENTRY = re.compile(r"^\s*@\w+\s*[{(][^,=\n]*,\s*[\w-]+\s*=", re.M)
_PROSE = ("title", "abstract", "keywords", "author_keywords", "keyword")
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
        # Scopus repeats fields and keys, which harms nothing here.
        if isinstance(block, model.DuplicateFieldKeyBlock | model.DuplicateBlockKeyBlock):
            repeated = block.ignore_error_block
            entry = (
                unwrap.transform_entry(repeated, library)
                if isinstance(repeated, model.Entry)
                else None
            )
        elif isinstance(block, model.ParsingFailedBlock):
            cause = "this entry is cut short, or its braces or commas do not match."
            raise text.source.error(cause, line)
        if isinstance(entry, model.Entry):
            fields = {field.key.lower(): str(field.value) for field in entry.fields}
            plain: dict[str, object] = {
                name: _plain(fields[name]) for name in _PROSE if name in fields
            }
            for name in plain.keys() - {"title", "abstract"}:
                if ";" not in fields[name] and _BRACED_COMMA.search(fields[name]):
                    plain[name] = list(map(_plain, _KEYWORD.findall(fields[name])))
            yield line, {"key": entry.key} | fields | plain


def _plain(latex: str) -> str:
    from pylatexenc.latex2text import LatexNodes2Text

    if _COMMAND.search(latex):
        latex = LatexNodes2Text().latex_to_text(re.sub(r"(?<!\\)([%&])", r"\\\1", latex))
    return " ".join(re.sub(r"\\([&%_#$])|[{}]", r"\1", latex).split())
