"""Splitting a cell into keywords, where labels may themselves hold the separator."""

import re
from collections.abc import Container, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise

from graphsvc.reading.joining.decoration import inner_forms
from graphsvc.reading.joining.resolver import fold

_SEPARATORS = ";|\n,"
_URI_LIST = re.compile(r"(?:<[^<>]+:[^<>]+>[\s,;|]*)+|(?:(?:https?|urn):\S+\s+)+(?:https?|urn):\S+")
_LONGEST_LABEL_PARTS = 8
_PART, _WORD = re.compile("[^,;|]*[,;|]"), re.compile(r"\w+")
#: Separators that are none: in "asthma (etiology, therapy)", "1,2 dichloroethane" and "&amp;".
_PROTECTED = re.compile(
    r"(?P<commas>\([^()]*\)|/[a-z]{2}(?:, [a-z]{2})* \[[^\[\]]*\]|(?<=\S )\[[^\[\]]*\]|\{[^{}]*\}"
    r"|(?<![\w-])(?:\d\d?'?|N'?)(?:,(?:\d\d?'?|N'?))+[ -][a-z(])"
    r"|&(?:amp|lt|gt|quot|apos|#\d+|#x\w+);"
)
_MAY_PROTECT = re.compile(r"[(\[{&]|,[\dN]")


@dataclass(frozen=True)
class Splitter:
    separators: str  # "" where the sample showed none
    whole: frozenset[str] = frozenset()  # folded labels that hold a separator
    is_guess: bool = False

    def split(self, cell: str) -> list[str]:
        if _URI_LIST.fullmatch(cell):
            bracketed = re.findall(r"<([^<>]+)>", cell)
            return bracketed or [uri.rstrip(",;|") for uri in cell.split()]
        if cell.startswith(("['", '["')) and cell.endswith("]"):  # as pandas writes a list
            return [found[2] for found in re.finditer(r"""(['"])(.*?)\1\s*[,\]]""", cell)]
        separators = self.separators or next((sign for sign in _SEPARATORS if sign in cell), ";")
        if separators == "," and self.is_guess and re.search("[;|]", cell):
            separators = ";|"
        pieces = _pieces(cell, separators)
        keywords, start = [], 0
        while start < len(pieces):
            may_go_on = self.whole and _joint("".join(pieces[start : start + 2])) in self._joints
            longest = min(len(pieces), start + 2 * _LONGEST_LABEL_PARTS - 1) if may_go_on else 0
            ends = range(longest, start + 1, -2)
            end = next((e for e in ends if self._is_label(pieces[start:e])), start + 1)
            keywords.append("".join(pieces[start:end]))
            start = end + 1
        return keywords

    @cached_property
    def _joints(self) -> frozenset[str]:
        """Which tell at once that most separators are in no label."""
        return frozenset(_joint(part) for label in self.whole for part in _PART.findall(label))

    def _is_label(self, pieces: list[str]) -> bool:
        text = "".join(pieces)
        # A subdivision must not swallow the keywords after it.
        forms = [text] if "--" in "".join(pieces[:-1]) else inner_forms(text)
        return any(
            fold(form).rstrip(".") in self.whole or fold(form) in self.whole for form in forms
        )


def _joint(part: str) -> str:
    """A separator with the word before it."""
    return "".join(_WORD.findall(fold(part))[-1:]) + part[-1:]


def _pieces(cell: str, separators: str) -> list[str]:
    """The keywords, with the separators between them."""
    pattern = f"([{re.escape(separators)}])"
    if not _MAY_PROTECT.search(cell):
        return re.split(pattern, cell)
    masked = _PROTECTED.sub(
        lambda found: found[0].replace("," if found["commas"] else ";", "_"), cell
    )
    ends = list(accumulate(map(len, re.split(pattern, masked)), initial=0))
    return [cell[start:end] for start, end in pairwise(ends)]


def commas_must_separate(cells: Sequence[str], usual: str) -> bool:
    """Whether an export that is known to use other separators has lists with commas alone."""
    if "," in usual or any(sign in cell for cell in cells for sign in usual):
        return False
    return not commas_may_invert(cells)


def commas_may_invert(cells: Sequence[str]) -> bool:
    """Whether the commas may as well belong to names such as "Shakespeare, William"."""
    commas = [cell.count(",") for cell in cells if "," in cell]
    return commas.count(1) >= len(commas) / 2


def splitter_for(cells: Sequence[str], labels: Container[str], whole: frozenset[str]) -> Splitter:
    """Commas separate only where nothing else does, or where that gives more known labels."""
    cells = [cell for cell in cells if cell and fold(cell) not in whole]
    usage = {sign: sum(sign in cell for cell in cells) for sign in _SEPARATORS}
    most = max(usage.values())
    plain = "".join(sign for sign in _SEPARATORS[:-1] if usage[sign] > most / 10)
    if "\n" in plain and len(plain) > 1:  # then line breaks only wrap the text
        plain = plain.replace("\n", "")
    options = [Splitter(plain, whole), Splitter(plain + ",", whole, True)] if usage[","] else []
    if not plain or not options:
        return options[1] if options else Splitter(plain, whole)

    def is_label(word: str) -> bool:
        return any(fold(form) in labels for form in inner_forms(word))

    def known(splitter: Splitter) -> int:
        return sum(all(map(is_label, splitter.split(cell))) for cell in cells)

    return max(options, key=known)
