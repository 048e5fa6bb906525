"""The kinds of advice, in words for an editor."""

from graphsvc import FindingKind

# fmt: off
_TABLE = (
    ("add-related", "Related links to add", "They lead searchers to what they would miss."),
    ("review-related", "Related links that use does not bear out",
     "A link that nobody follows is noise."),
    ("split", "Concepts to split", "One concept for two subjects makes searches imprecise."),
    ("merge", "Concepts to merge", "Two concepts for one subject scatter its documents."),
    ("unused", "Unused branches", "They cost upkeep, and serve no document so far."),
    ("restructure", "Branches finer than their use", "Indexers pass over their narrower concepts."),
    ("move", "Concepts in the wrong place", "They are not found where people would look."),
    ("ambiguous-label", "Labels that mislead", "A search for them finds the wrong texts."),
    ("missing-label", "Labels to add", "Authors use words that do not lead to the concept."),
    ("new-concept", "New terms", "The documents speak of subjects that the thesaurus lacks."),
    ("replace-deprecated", "Deprecated concepts still in use",
     "Their documents are missed by a search for the successor."),
)
# fmt: on

IN_WORDS = tuple(FindingKind(name, title, why, "advice") for name, title, why in _TABLE)
