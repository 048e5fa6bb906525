"""Titles, abstracts and keywords without the markup that publishers leave in them."""

import html
import html.entities
import re

_WITHIN_WORDS = (
    "i|b|u|em|strong|sub|sup|inf|sc|scp|small|span|font|a|tt|code|italic|bold|underline|monospace"
    "|styled-content|named-content|ext-link|uri|(?:inline-)?formula|tex(?:-math)?|math|m[inos]|mrow"
    "|msu[bp]|msubsup|mtext"
)
_BETWEEN_WORDS = "p|br|div|h[1-6]|[uo]l|li|blockquote|sec|title|abstract|list(?:-item)?|t[dhr]"
# Only known tags with whole attributes, since "a<b and c>d" and "the <video> element" are text.
_TAG = re.compile(
    rf"</?(?:(?:jats:)?(?:(?P<inner>{_WITHIN_WORDS})|{_BETWEEN_WORDS})|(?P<other>(?:mml|jats):[\w-]+))"
    r"""(?:\s+[\w:-]+\s*=\s*(?:"[^"<>]*"|'[^'<>]*'|[^\s<>]+))*\s*/?>""",
    re.I,
)
_FOOTNOTE = re.compile(r"<(?<=[a-z]{3}<)(?:jats:)?(?:sup|SUP)>")
_ENTITY = re.compile(r"&(?:amp;)*(#\d{1,7}|#[xX][\da-fA-F]{1,6}|[A-Za-z]\w{1,30});")
_TEX_INDEX = re.compile(r"\$[_^]\{?([\w+-]{1,4})\}?\$")
_SOFT_HYPHEN = re.compile("\u00ad\\s*")


def without_markup(text: str) -> str:
    if "&" in text:  # first, since the tags themselves are often escaped
        text = _ENTITY.sub(_character, text)
    if "<" in text:
        text = _TAG.sub(_gap, _FOOTNOTE.sub(" ", text))
    if "$" in text:
        text = _TEX_INDEX.sub(r"\1", text)
    return _SOFT_HYPHEN.sub("", text) if "\u00ad" in text else text


def _character(entity: re.Match[str]) -> str:
    """`html.unescape` alone would read the start of "&notes;" as an entity."""
    name = f"{entity[1]};"
    if name.startswith("#") or name in html.entities.html5:
        return html.unescape(f"&{name}")
    return f"&{name}"


def _gap(tag: re.Match[str]) -> str:
    return "" if tag["inner"] or tag["other"] else " "
