"""What the last new release of the thesaurus changed."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from graphsvc.model.arrays import Array
from graphsvc.model.findings import key_of


@dataclass(frozen=True, eq=False)
class Release:
    summary: dict[str, Any]  # JSON
    new_findings: dict[str, Array]  # their keys' ends, by kind
    withdrawn_uris: list[str]  # of concepts that any earlier release had, never to be used again

    def is_new(self, key: str) -> bool:
        return key in self._new_keys

    @cached_property
    def _new_keys(self) -> set[str]:
        found = self.new_findings.items()
        return {key_of(kind, digest) for kind, digests in found for digest in digests.tolist()}
