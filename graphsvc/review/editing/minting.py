"""Addresses for new concepts, after the pattern of the thesaurus or one that the user gives."""

import re
import secrets
import unicodedata
import uuid
from collections.abc import Collection, Iterator, Sequence
from itertools import count

from pyoxigraph import NamedNode

from graphsvc.errors import InputError
from graphsvc.review.editing.habits import commonest

_UUID = r"[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}"
_PLACE = re.compile(r"\{(n|uuid|hex|label|Label|LABEL)(?::(\d{1,2}|[-_]?))?\}")
#: Ids of this many hexadecimal digits, with letters among them, are random rather than counted.
SHORTEST_HASH = 6
#: Longer numbers, which are time stamps or the like, are no count to go on from.
_NUMBER = r"(\d{1,18})"


def pattern_of(uris: Sequence[str]) -> str:
    """What most of these look like, such as "http://example.org/c{n:4}"."""
    patterns = list(map(_pattern, uris))
    shape = commonest(shapes := [_PLACE.sub(r"{\1}", each) for each in patterns])
    fitting = [each for each, its in zip(patterns, shapes, strict=True) if its == shape]
    return commonest([each for each in fitting if each != shape] or fitting)


def minted(pattern: str, label: str, taken: Collection[str]) -> str:
    """The first address after the pattern that nothing has had."""
    for uri in _candidates(pattern, label, taken):
        try:
            NamedNode(uri)
        except ValueError:
            raise InputError(
                f"'{uri}' is no valid address. Choose a uri such as http://example.org/c{{n}}, "
                "with {n} for the next number, {uuid} or {label}."
            ) from None
        if uri not in taken:
            return uri
    raise InputError(f"The address <{pattern}> is taken, or once was. Choose another uri.")


def is_pattern(text: str) -> bool:
    return bool(_PLACE.search(text))


def _pattern(uri: str) -> str:
    start, name, end = re.fullmatch(r"(.*?[/#:])?([^/#:]*)(/?)", uri, re.S).groups("")  # type: ignore[union-attr]
    if found := re.search(_UUID, name, re.I):
        name = name.replace(found[0], "{uuid}")
    elif found := re.fullmatch(rf"(.*[-_])?((?=.*\d.*[a-f])[0-9a-f]{{{SHORTEST_HASH},}})", name):
        name = f"{found[1] or ''}{{hex:{len(found[2])}}}"
    elif found := re.fullmatch(r"(\D{0,12})(\d+)([-.][\dX])?", name):
        width = f":{len(found[2])}" if found[2].startswith("0") else ""
        name = f"{found[1]}{{n{width}}}" + (f"{found[3][0]}0" if found[3] else "")
    else:
        joint = next((f":{sign}" for sign in "-_" if sign in name), "")
        case = "LABEL" if name.isupper() else "Label" if name[:1].isupper() else "label"
        name = f"{{{case}{joint}}}"
    return start + name + end


def _candidates(pattern: str, label: str, taken: Collection[str]) -> Iterator[str]:
    if not is_pattern(pattern):
        yield pattern
        return
    first = 1
    if counted := re.search(r"\{n[:}]", pattern):
        numbered = re.compile(re.escape(pattern[: counted.start()]) + _NUMBER + r"(?![\da-f])")
        first += max((int(found[1]) for found in map(numbered.match, taken) if found), default=0)
    for attempt in count():
        yield _PLACE.sub(lambda place, n=attempt: _filled(place, label, first + n, n), pattern)  # type: ignore[misc]


def _filled(place: re.Match[str], label: str, number: int, attempt: int) -> str:
    name, detail = place[1], place[2] or ""
    width = int(detail) if detail.isdecimal() else 0
    if name == "n":
        return str(number).zfill(width)
    if name == "uuid":
        return str(uuid.uuid4())
    if name == "hex":
        return secrets.token_hex(50)[: max(width, SHORTEST_HASH)]
    plain = "".join(s for s in unicodedata.normalize("NFKD", label) if not unicodedata.combining(s))
    words = re.findall(r"[^\W_]+", unicodedata.normalize("NFC", plain).lower()) or ["concept"]
    words += [str(attempt + 1)] * bool(attempt)
    if not detail:
        words[1:] = map(str.title, words[1:])
    text = ("" if width else detail).join(words)
    return (
        text.upper() if name == "LABEL" else text[0].upper() + text[1:] if name == "Label" else text
    )
