"""Phrases that the readers' messages share."""

from collections.abc import Iterable
from itertools import islice

LONGEST_QUOTE = 100


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def quoted(text: str) -> str:
    return f"'{text}'" if len(text) <= LONGEST_QUOTE else f"'{text[:LONGEST_QUOTE]}…'"


def some(items: Iterable[object], shown: int = 3, between: str = ", ") -> str:
    """The first few items, with an ellipsis if there are more."""
    first = [str(item) for item in islice(items, shown + 1)]
    return between.join(first[:shown] + ["…"] * (len(first) > shown))
