"""Annif's suggestions: files beside the texts, JSON, or what `annif suggest` prints."""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import chain, islice
from typing import Any

from graphsvc.errors import InputError
from graphsvc.reading.corpora.records import Item, Reading, fields_of
from graphsvc.reading.decoding import Text
from graphsvc.reading.source import Source
from graphsvc.reading.tables import SAMPLE_ROWS
from graphsvc.reading.wording import counted, quoted

RESULTS = "results"
_LINE = re.compile(r"<([^<>\t]+)>\t([^\t]*)\t(?:[^\t]*\t)?(\d+(?:\.\d+)?(?:e-?\d+)?)\s*")
_HEADING = re.compile(r"Suggestions for (?:.*[/\\])?(.+?)(?:\.txt|\.json)?\s*")


def is_suggestion(value: Any) -> bool:
    return isinstance(value, dict) and value.keys() >= {"uri", "score"} and len(value) <= 4


def holds_suggestions(source: Source) -> bool:
    return bool(_LINE.fullmatch(source.head.partition(b"\n")[0].decode("utf-8-sig", "replace")))


def is_printout(text: Text) -> bool:
    return bool(_HEADING.fullmatch(text.head.partition("\n")[0]) and _LINE.search(text.head))


def suggestions_in(text: Text) -> list[dict[str, Any]]:
    lines = enumerate(text.lines(), 1)
    return [_suggestion(line, text.source, number) for number, line in lines if line.strip()]


def read_printout(text: Text) -> Reading:
    def items() -> Iterator[Item]:
        held: Item | None = None
        for number, line in enumerate(text.lines(), 1):
            if heading := _HEADING.fullmatch(line):
                yield from [held] if held else ()
                held = number, {"id": heading[1], RESULTS: []}
            elif line.strip():
                held = held or (number, {"id": "", RESULTS: []})
                held[1][RESULTS].append(_suggestion(line, text.source, number))
        yield from [held] if held else ()

    return Reading("text", items(), warnings=text.warnings)


def _suggestion(line: str, source: Source, number: int) -> dict[str, Any]:
    if not (found := _LINE.fullmatch(line)):
        raise source.error(
            f"{quoted(line.strip())} is not a result of Annif: <URI>, label and score, with tabs "
            "between. Run 'annif index --force' again.",
            number,
        )
    return {"uri": found[1], "label": found[2], "score": float(found[3])}


def with_suggestions(reading: Reading, source: Source, min_score: float | str | None) -> Reading:
    """Where the documents carry Annif's results, those are their concepts."""
    rest = iter(reading.items)
    first = list(islice(rest, SAMPLE_ROWS))
    items = chain(first, rest)
    if not any(_has_results(fields_of(item, source.name, reading.place)) for item in first):
        return replace(reading, items=items)
    return replace(
        reading,
        format=f"Annif's results, as {reading.format}",
        items=_above(_as_score(min_score), items, reading, source),
        fixed={"concepts": [RESULTS]},
    )


def _as_score(given: float | str | None) -> float:
    with suppress(ValueError):
        if 0 <= (score := float(str(given or 0).replace(",", "."))) <= 1:
            return score
    raise InputError(f"--min-score must be a number from 0 to 1, not {quoted(str(given))}.")


def _has_results(fields: Mapping[str, Any]) -> bool:
    return isinstance(found := fields.get(RESULTS), list) and any(map(is_suggestion, found))


def _above(
    lowest: float, items: Iterable[Item], reading: Reading, source: Source
) -> Iterator[Item]:
    kept = dropped = 0
    for number, item in items:
        fields = fields_of((number, item), source.name, reading.place)
        try:
            found = [each for each in fields[RESULTS] if float(each["score"]) >= lowest]
        except (LookupError, TypeError, ValueError):
            cause = f"{reading.place} {number} has no '{RESULTS}' with scores, as the others have."
            raise InputError(cause, file=source.name) from None
        kept, dropped = kept + len(found), dropped + len(fields[RESULTS]) - len(found)
        yield number, {**fields, RESULTS: found}
    if not kept:
        raise source.error(f"no suggestion has a score of {lowest:g} or more. Lower --min-score.")
    if dropped:
        reading.warnings.append(f"left out {counted(dropped, 'suggestion')} below {lowest:g}.")
