"""A ranked concept, with its evidence in words."""

from collections.abc import Sequence
from typing import NamedTuple

#: An editor reads about this many choices.
SHOWN = 5


class Proposal(NamedTuple):
    concept: int
    score: float
    #: A clause without a capital or full stop, in which "it" is the concept.
    reason: str


def quoted(labels: Sequence[str]) -> str:
    *others, last = (f"'{label}'" for label in labels)
    return f"{', '.join(others)} and {last}" if others else last
