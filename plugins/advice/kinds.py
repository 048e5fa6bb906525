"""The kinds of advice: their words for an editor, who gives them, and what they need."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from graphsvc import FindingKind
from graphsvc_plugins.advice import (
    links,
    merging,
    moving,
    new_terms,
    splitting,
    structure,
    synonyms,
    wording,
)
from graphsvc_plugins.advice.usage import Advice, Suggestion, Usage

# fmt: off
_TABLE = (
    ("add-related", "Related links to add", "They lead searchers to what they would miss.",
     links.add_related, "thesaurus"),
    ("review-related", "Related links that use does not bear out",
     "A link that nobody follows is noise.", links.review_related, "indexing"),
    ("split", "Concepts to split", "One concept for two subjects makes searches imprecise.",
     splitting.split, "indexing"),
    ("merge", "Concepts to merge", "Two concepts for one subject scatter its documents.",
     merging.merge, "thesaurus"),
    ("unused", "Unused branches", "They cost upkeep, and serve no document so far.",
     structure.unused, "indexing"),
    ("restructure", "Branches finer than their use", "Indexers pass over their narrower concepts.",
     structure.restructure, "indexing"),
    ("move", "Concepts in the wrong place", "They are not found where people would look.",
     moving.move, "thesaurus"),
    ("ambiguous-label", "Labels that mislead", "A search for them finds the wrong texts.",
     wording.ambiguous_label, "indexing"),
    ("missing-label", "Labels to add", "Authors use words that do not lead to the concept.",
     synonyms.missing_label, "corpus"),
    ("new-concept", "New terms", "The documents speak of subjects that the thesaurus lacks.",
     new_terms.new_concept, "corpus"),
    ("replace-deprecated", "Deprecated concepts to replace",
     "Their documents are missed by a search for the successor.",
     structure.replace_deprecated, "indexing"),
)
# fmt: on

#: On real thesauri too few of these are worth an editor's time, so they are given only if named.
ON_REQUEST = ("review-related", "split", "restructure")


class Adviser(NamedTuple):
    kind: FindingKind
    #: Bare suggestions rest on counts of use, so the statement on the corpus is their note.
    advise: Callable[[Usage, int], Advice | Iterable[Suggestion]]
    needs: str

    def fits(self, usage: Usage) -> bool:
        has = {"thesaurus": True, "corpus": usage.corpora, "indexing": usage.documents}
        return bool(has[self.needs])


ADVISERS = {
    name: Adviser(FindingKind(name, title, why, "advice"), advise, needs)
    for name, title, why, advise, needs in _TABLE
}
