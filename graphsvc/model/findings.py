"""What a plugin wants an editor to look at."""

import hashlib
import json
import re
import zlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal
from urllib.parse import quote

import numpy as np

from graphsvc.model.arrays import Array, Ints
from graphsvc.model.edit import Edit

Level = Literal["error", "advice", "warning", "info"]
LEVELS: tuple[Level, ...] = ("error", "advice", "warning", "info")  # the most pressing first
#: Even among a million findings of one kind, two get the same key once in 500 projects.
KEY_BYTES = 6
_KEY = re.compile(rf"(.+):([0-9a-f]{{{2 * KEY_BYTES}}})")
_NOT_IN_AN_IRI = re.compile(r'[\x00-\x20<>"{}|^`\\]')


@dataclass(frozen=True)
class FindingKind:
    name: str
    title: str = ""  # plain words: "Links that SKOS forbids"
    why: str = ""  # one sentence on why it matters
    level: Level = "warning"
    note: str = ""  # of one run: how far these findings can be trusted


@dataclass(kw_only=True, slots=True)
class Finding:
    """One thing to look at. Give those of a kind best first, or with no score at all."""

    kind: str
    concepts: Sequence[str] = ()  # URIs, the main one first
    reason: str
    #: What tells it from others of its kind in any run or release; by default its concepts.
    about: Sequence[str] | None = None
    score: float | None = None
    evidence: Mapping[str, Any] = field(default_factory=dict)
    edit: Edit | None = None
    key: str = ""  # made from `kind` and `about`

    def __post_init__(self) -> None:
        if not self.key:
            about = "\x1f".join(sorted(self.concepts) if self.about is None else self.about)
            digest = hashlib.blake2b(about.encode(errors="replace"), digest_size=KEY_BYTES)
            self.key = f"{self.kind}:{digest.hexdigest()}"

    def describe(self) -> dict[str, Any]:
        return {
            "key": self.key,
            "kind": self.kind,
            "concepts": list(self.concepts),
            "score": self.score,
            "reason": self.reason,
            "evidence": self.evidence,
            "edit": self.edit and self.edit.as_json(),
        }

    def patch(self, language: str) -> str | None:
        """The links or the label that its edit adds, as Turtle; None for any other edit."""
        edit = self.edit.first_choice() if self.edit else Edit("", {})
        given, tag = edit.arguments, edit.arguments.get("language", language)
        if edit.action == "label" and "old" not in given and given["kind"] != "pref":
            is_tag = tag.isascii() and tag.replace("-", "").isalpha()
            text = json.dumps(given["label"], ensure_ascii=False) + (f"@{tag}" if is_tag else "")
            rows = [(_iri(given["concept"]), given["kind"] + "Label", text)]
        elif edit.action == "move" or (edit.action == "link" and given["relation"] in _INVERSES):
            relation = given.get("relation", "broader")
            one, other = _iri(given["concept"]), _iri(given.get("target") or given["parent"])
            rows = [(one, relation, other), (other, _INVERSES[relation], one)]
        else:
            return None
        comment = "".join(filter(str.isprintable, self.reason))
        return f"# {comment}\n" + "".join("{} skos:{} {} .\n".format(*row) for row in rows)


_INVERSES = {"related": "related", "broader": "narrower", "narrower": "broader"}


def _iri(uri: str) -> str:
    return f"<{_NOT_IN_AN_IRI.sub(lambda sign: quote(sign[0]), uri)}>"


def key_of(kind: str, digest: int) -> str:
    return f"{kind}:{digest:0{2 * KEY_BYTES}x}"


def kind_of_key(key: str) -> str | None:
    return found[1] if (found := _KEY.fullmatch(key)) else None


@dataclass(frozen=True, eq=False)
class FindingList:
    """All findings of one kind, in the plugin's order. They stay packed until one is read."""

    kind: FindingKind
    digests: Array  # the keys' ends, as numbers
    mentions: Ints  # rows of (finding, concept), for the concepts that the project has
    is_ranked: bool  # whether the plugin gave scores
    packed: bytes

    @classmethod
    def of(
        cls, kind: FindingKind, findings: Sequence[Finding], by_uri: Mapping[str, int]
    ) -> "FindingList":
        """Their evidence must be plain JSON."""
        digests = np.array([int(each.key[-2 * KEY_BYTES :], 16) for each in findings], np.int64)
        while len(first := np.unique(digests, return_index=True)[1]) < len(digests):
            is_repeat = np.ones(len(digests), bool)
            is_repeat[first] = False
            digests = (digests + is_repeat * np.cumsum(is_repeat)) % 256**KEY_BYTES
        mentions = [
            number
            for row, finding in enumerate(findings)
            for uri in finding.concepts
            if uri in by_uri
            for number in (row, by_uri[uri])
        ]
        rows = [
            (
                each.concepts,
                each.reason,
                each.score,
                each.evidence,
                each.edit and each.edit.as_json(),
            )
            for each in findings
        ]
        return cls(
            kind,
            digests,
            np.array(mentions, np.int32).reshape(-1, 2),
            any(finding.score is not None for finding in findings),
            zlib.compress(json.dumps(rows, separators=(",", ":"), allow_nan=False).encode(), 1),
        )

    def __len__(self) -> int:
        return len(self.digests)

    def __iter__(self) -> Iterator[Finding]:
        return map(self.__getitem__, range(len(self)))

    def __getitem__(self, row: int) -> Finding:
        concepts, reason, score, evidence, edit = self._rows[row]
        return Finding(
            key=self.key(row),
            kind=self.kind.name,
            concepts=concepts,
            reason=reason,
            score=score,
            evidence=evidence,
            edit=edit and Edit.from_json(edit),
        )

    def key(self, row: int) -> str:
        return key_of(self.kind.name, int(self.digests[row]))

    def row_of(self, key: str) -> int | None:
        if kind_of_key(key) != self.kind.name:
            return None
        return self._rows_by_digest.get(int(key[-2 * KEY_BYTES :], 16))

    @cached_property
    def _rows_by_digest(self) -> dict[int, int]:
        return dict(zip(self.digests.tolist(), range(len(self)), strict=True))

    @cached_property
    def _rows(self) -> list[Any]:
        return json.loads(zlib.decompress(self.packed))
