"""A project's findings with their decisions: all that the doors read."""

import hashlib
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import asdict
from functools import cached_property
from typing import Any

import numpy as np

from graphsvc.errors import unknown_name
from graphsvc.model.arrays import Ints
from graphsvc.model.edit import Edit
from graphsvc.model.findings import LEVELS, Finding, FindingKind, kind_of_key
from graphsvc.model.graph import ConceptGraph
from graphsvc.review import triage, wording
from graphsvc.review.corrections import Corrections
from graphsvc.review.decisions import STATES, Decision, Standing
from graphsvc.review.log import DecisionLog

PROPOSAL = FindingKind("proposal", "Your own proposals", "Edits that you asked for.", "advice")
_ADDRESS_AFTER_LABEL = re.compile(r"(?<=') <[^<>\s]+>")


class Review:
    """It follows the log: call `refresh` before reading. One thread at a time."""

    def __init__(
        self, graph: ConceptGraph, log: DecisionLog, earlier: "Review | None" = None
    ) -> None:
        self.graph, self.log = graph, log
        self.standing = Standing([])
        is_same = earlier is not None and earlier.graph.thesaurus is graph.thesaurus
        self._corrections: Corrections | None = (
            earlier._corrections if earlier and is_same else None
        )
        self._orders: dict[str, Ints] = {}
        self._states: dict[str, str] = {}
        self._new_labels: dict[str, str] = {}
        self._followed: Any = None

    def refresh(self) -> "Review":
        entries = self.log.entries()
        if entries is not self._followed:
            self.follow(Standing(entries))
            self._followed = entries
        return self

    def follow(self, standing: Standing) -> None:
        """Also for a standing that is only being tried."""
        self.standing, self._followed = standing, None
        decisions = standing.decisions.values()
        self._new_labels = {uri: text for each in decisions for uri, text in each.labels.items()}
        if self._corrections or any(each.edit for each in decisions):
            self.corrections.follow(self.to_be_made(standing.decisions))
        self._states = {each.key: self._state(each) for each in decisions}

    @property
    def corrections(self) -> Corrections:
        if self._corrections is None:
            self._corrections = Corrections(self.graph.thesaurus)
        return self._corrections

    def prepare_for_edits(self) -> None:
        _ = self.corrections

    @cached_property
    def release(self) -> str:
        checksums = sorted(source.report.checksum for source in self.graph.thesaurus.sources)
        return hashlib.sha256("".join(checksums).encode()).hexdigest()[:16]

    def to_be_made(self, decisions: Mapping[str, Decision]) -> list[Decision]:
        """A fault that the editors mended in another way needs our edit no longer."""
        return [each for each in decisions.values() if each.edit and not self._is_mended(each)]

    def label(self, uri: str) -> str:
        if (concept := self.graph.thesaurus.by_uri.get(uri)) is not None:
            name = self.graph.labels[concept]
            return f"{name} [{_last_part(uri)}]" if concept in self._namesakes else name
        return self._new_labels.get(uri) or self._group_labels.get(uri, uri)

    @cached_property
    def _namesakes(self) -> set[int]:
        """The concepts in use that a sentence could not tell apart by their labels."""
        labels, in_use = self.graph.labels, (~self.graph.thesaurus.deprecated).nonzero()[0].tolist()
        counts = Counter(labels[concept] for concept in in_use)
        return {concept for concept in in_use if counts[labels[concept]] > 1}

    def state_of(self, key: str) -> str:
        return self._states.get(key, "open")

    def finding(self, key: str) -> Finding | None:
        """As a plugin reports it now, or else as it was when it was decided."""
        found = self.graph.findings.get(kind_of_key(key) or "")
        if found is not None and (row := found.row_of(key)) is not None:
            return found[row]
        if (decision := self.standing.decisions.get(key)) is None:
            return None
        fields = dict(decision.finding)
        fields["edit"] = fields["edit"] and Edit.from_json(fields["edit"])
        return Finding(**fields)

    def kinds(self) -> dict[str, FindingKind]:
        """Errors first."""
        kinds = {name: found.kind for name, found in self.graph.findings.items()}
        for each in self.standing.decisions.values():
            if each.kind["name"] not in kinds:
                kinds[each.kind["name"]] = FindingKind(**each.kind)  # type: ignore[arg-type]
        return dict(sorted(kinds.items(), key=lambda item: LEVELS.index(item[1].level)))

    def overview(self) -> list[dict[str, Any]]:
        """One line for each kind that has findings. Habits and muted kinds come last."""
        decided = Counter((kind_of_key(key), state) for key, state in self._states.items())
        reported = Counter(kind_of_key(key) for key in self._states if self.is_reported(key))
        lines = []
        for name, kind in self.kinds().items():
            found = self.graph.findings.get(name)
            counts = {state: decided[name, state] for state in STATES}
            reopened = (k for k, s in self._states.items() if s == "open" and self._is_listed(k))
            counts["open"] = sum(kind_of_key(key) == name for key in reopened)
            counts["open"] += len(found or ()) - reported[name]
            if any(counts.values()):
                habit = self._habits.get(name, "")
                muted = name in self.standing.muted
                lines.append(asdict(kind) | {"counts": counts, "habit": habit, "muted": muted})
        return sorted(lines, key=lambda line: (line["muted"], bool(line["habit"])))

    def keys(
        self, kind: str | None = None, state: str | None = None, concept: str | None = None
    ) -> Iterator[str]:
        """Best first within a kind. A muted kind's open findings come only if it is asked for."""
        kinds = self.kinds()
        if kind is not None and kind not in kinds:
            raise unknown_name("kind of finding", kind, kinds)
        if state is not None and state not in STATES:
            raise unknown_name("state", state, STATES)
        for name in [kind] if kind else [line["name"] for line in self.overview()]:
            is_quiet = kind is None and name in self.standing.muted
            for key in self._keys_of(name, concept):
                now = self.state_of(key)
                if state in (None, now) and not (is_quiet and now == "open"):
                    yield key

    def listing(
        self,
        kind: str | None = None,
        state: str | None = None,
        concept: str | None = None,
        q: str | None = None,
        key: str | None = None,
        offset: int = 0,
        limit: int | None = None,
    ) -> dict[str, Any]:
        uri = None if concept is None else self.graph.uris[self.graph.find(concept)]
        if key is not None:
            keys = [key] if self.finding(key) else []
        else:  # counting the keys of a large thesaurus is slow, and `kinds` has the counts
            keys = list(self.keys(kind, state, uri)) if limit != 0 or kind or state or uri else []
        if q:
            keys = [key for key in keys if q.casefold() in self._reason(key).casefold()]
        return {
            "kinds": self.overview(),
            "total": len(keys),
            "findings": list(map(self.describe, keys[offset:][:limit])),
            "release": self.graph.release and self.graph.release.summary,
        }

    def describe(self, key: str) -> dict[str, Any]:
        finding, decision = self.finding(key), self.standing.decisions.get(key)
        assert finding is not None
        remedies = wording.remedies(finding.edit, self.label) if finding.edit else []
        change = wording.sentence(remedies[0]) if remedies else ""
        release = self.graph.release
        return finding.describe() | {
            "labels": list(map(self.label, finding.concepts)),
            "state": self.state_of(key),
            "note": decision.note if decision else "",
            "by": decision.by if decision else "",
            "objections": self.standing.objections.get(key, []),
            "time": decision.time if decision else None,
            "change": (decision and decision.in_words) or change,
            "remedies": remedies,
            "choices": decision.choices if decision else {},
            "made": decision and decision.edit,
            "conflict": self._corrections and self._corrections.conflicts.get(key),
            "reported": self.is_reported(key),
            "new": bool(release and release.is_new(key)),
        }

    def open_by_concept(self) -> Ints:
        """How many open findings name each concept, without the muted kinds."""
        counts = np.zeros(len(self.graph), int)
        decided = [key for key, state in self._states.items() if state != "open"]
        for name, found in self.graph.findings.items():
            if name not in self.standing.muted:
                rows = [row for key in decided if (row := found.row_of(key)) is not None]
                is_open = ~np.isin(found.mentions[:, 0], rows)
                counts += np.bincount(found.mentions[is_open, 1], minlength=len(counts))
        return counts

    def is_reported(self, key: str) -> bool:
        found = self.graph.findings.get(kind_of_key(key) or "")
        return found is not None and found.row_of(key) is not None

    def _reason(self, key: str) -> str:
        return finding.reason if (finding := self.finding(key)) else ""

    def _is_listed(self, key: str) -> bool:
        return self._states[key] != "open" or self.is_reported(key)

    def _keys_of(self, name: str, concept: str | None) -> Iterator[str]:
        if (found := self.graph.findings.get(name)) is not None:
            if name not in self._orders:
                self._orders[name] = triage.best_first(self.graph, found)
            rows = self._orders[name]
            if concept is not None:
                named = found.mentions[:, 1] == self.graph.thesaurus.by_uri.get(concept, -1)
                rows = rows[np.isin(rows, found.mentions[named, 0])]
            yield from map(found.key, rows.tolist())
        for key, each in self.standing.decisions.items():
            is_gone = each.kind["name"] == name and not self.is_reported(key)
            if is_gone and each.state != "open" and concept in (None, *each.finding["concepts"]):
                yield key

    def _is_mended(self, decision: Decision) -> bool:
        """A check is silent on a later release. Advice may fall silent for other reasons."""
        is_checked = (
            decision.kind["level"] != "advice" and decision.kind["name"] in self.graph.findings
        )
        return (
            is_checked and decision.release != self.release and not self.is_reported(decision.key)
        )

    def _state(self, decision: Decision) -> str:
        is_held = self._corrections is not None and decision.key in self._corrections.done
        is_done = decision.state == "accepted" and (is_held or self._is_mended(decision))
        return "done" if is_done else decision.state

    @cached_property
    def _habits(self) -> dict[str, str]:
        return {
            name: triage.habit(self.graph, found) for name, found in self.graph.findings.items()
        }

    @cached_property
    def _group_labels(self) -> dict[str, str]:
        return {group.uri: group.label for group in self.graph.thesaurus.groups}


def without_addresses(reason: str) -> str:
    return _ADDRESS_AFTER_LABEL.sub("", reason)


def _last_part(uri: str) -> str:
    return re.split("[/#:]", uri.rstrip("/#"))[-1]
