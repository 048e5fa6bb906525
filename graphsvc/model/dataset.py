"""Everything that loading gives: the part of a project that no plugin changes."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from graphsvc.model.annotations import AnnotationSet
from graphsvc.model.hierarchy import Hierarchy
from graphsvc.model.network import Network
from graphsvc.model.release import Release
from graphsvc.model.report import FileReport
from graphsvc.model.thesaurus import Thesaurus


@dataclass(frozen=True, eq=False)
class Dataset:
    thesaurus: Thesaurus
    sets: dict[str, AnnotationSet] = field(default_factory=dict)  # the first is the default
    network: Network | None = None  # from a network file
    reports: tuple[FileReport, ...] = ()
    warnings: tuple[str, ...] = ()  # all of them: the reports', the thesaurus's and the join's
    release: Release | None = None  # once another release has replaced the thesaurus

    @cached_property
    def hierarchy(self) -> Hierarchy:
        thesaurus = self.thesaurus
        members = ~thesaurus.deprecated
        members[thesaurus.broader.ravel()] = True
        members[thesaurus.related.ravel()] = True
        for annotations in self.sets.values():
            members |= annotations.occurrences > 0
        if self.network is not None:
            members[self.network.vertices] = True
        return Hierarchy(len(thesaurus), thesaurus.broader, np.flatnonzero(members))
