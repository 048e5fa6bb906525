"""Which documents of two annotation sets are the same."""

import re
from collections import Counter
from typing import NamedTuple

import numpy as np

from graphsvc import AnnotationSet
from graphsvc_plugins._shared.arrays import Ints

#: The id that loading gives to a document without one. It is only a place in a file.
_PLACE = re.compile(r".*#\d+")
#: Ids such as 1, 2, 3 may be shared by chance; fewer agreeing titles than this show it.
LEAST_SAME_TITLES = 0.5
TITLE_START = 20  # letters; one export may add a subtitle


class Pairing(NamedTuple):
    by: str
    rows: Ints  # of (the first set's document, the second's)


def paired(first: AnnotationSet, second: AnnotationSet) -> Pairing:
    """By whichever pairs most: id, link, title, or the order where nothing speaks against it."""
    ours, theirs = first.documents, second.documents
    in_order = np.repeat(np.arange(len(ours))[:, None], 2, axis=1)
    if ours is theirs:
        return Pairing("id", in_order)
    ids = [["" if _PLACE.fullmatch(id) else id for id in each.ids] for each in (ours, theirs)]
    titles = [[_letters(title) for title in each.titles] for each in (ours, theirs)]
    found = [
        Pairing("id", _equal(*ids)),
        Pairing("link", _equal(ours.links, theirs.links)),
        Pairing("title", _equal(*titles)),
    ]
    if len(ours) == len(theirs) and not (any(ids[0]) and any(ids[1])):
        found.append(Pairing("order", in_order))
    return max(
        (each for each in found if _titles_agree(each.rows, *titles)),
        key=lambda each: len(each.rows),
    )


def _letters(title: str) -> str:
    return "".join(filter(str.isalnum, title.casefold()))


def _equal(first: list[str], second: list[str]) -> Ints:
    """A value that several documents of one set have tells none of them."""
    counts = Counter(first), Counter(second)
    row_of = {value: row for row, value in enumerate(second)}
    rows = [
        (row, row_of[value])
        for row, value in enumerate(first)
        if value and counts[0][value] == counts[1][value] == 1
    ]
    return np.array(rows, int).reshape(-1, 2)


def _titles_agree(rows: Ints, first: list[str], second: list[str]) -> bool:
    both = [(first[a], second[b]) for a, b in rows.tolist() if first[a] and second[b]]
    same = sum(a.startswith(b[:TITLE_START]) or b.startswith(a[:TITLE_START]) for a, b in both)
    return same >= LEAST_SAME_TITLES * len(both)
