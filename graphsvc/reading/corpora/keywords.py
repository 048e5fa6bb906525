"""Splitting a cell into keywords, where labels may themselves hold the separator."""

import re
from collections.abc import Container, Sequence
from dataclasses import dataclass

from graphsvc.reading.joining.resolver import fold, heading_forms

_SEPARATORS = ";|\n,"
_URI_LIST = re.compile(r"(?:<[^<>]+:[^<>]+>[\s,;|]*)+|(?:(?:https?|urn):\S+\s+)+(?:https?|urn):\S+")
_LONGEST_LABEL_PARTS = 8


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
        pieces = re.split(f"([{re.escape(separators)}])", cell)
        keywords, start = [], 0
        while start < len(pieces):
            longest = min(len(pieces), start + 2 * _LONGEST_LABEL_PARTS - 1) if self.whole else 0
            ends = range(longest, start + 1, -2)
            end = next((e for e in ends if self._is_label(pieces[start:e])), start + 1)
            keywords.append("".join(pieces[start:end]))
            start = end + 1
        return keywords

    def _is_label(self, pieces: list[str]) -> bool:
        forms = heading_forms("".join(pieces))
        # A subdivision must not swallow the keywords after it.
        return not self.whole.isdisjoint(forms[:2] if "--" in "".join(pieces[:-1]) else forms)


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

    def known(splitter: Splitter) -> int:
        return sum(all(fold(word) in labels for word in splitter.split(cell)) for cell in cells)

    return max(options, key=known)
