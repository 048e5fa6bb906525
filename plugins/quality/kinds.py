"""The checks, by module. An error breaks SKOS or its software; info is often a matter of policy."""

from graphsvc import FindingKind

# fmt: off
_TABLE = {
    "labels": (
        ("empty-labels", "error", "Blank labels", "They show as gaps in every list and index."),
        ("language-tags", "warning", "Texts without a valid language",
         "Software that asks for one language does not find them."),
        ("language-coverage", "info", "Missing translations",
         "Users of the missing language cannot find these concepts."),
        ("no-common-language", "warning", "No complete language",
         "In no language can the whole thesaurus be read."),
        ("undocumented-concepts", "info", "Concepts without a definition or note",
         "Indexers must guess their scope from the label."),
        ("missing-labels", "warning", "Missing preferred labels", "These show as bare addresses."),
        ("overlapping-labels", "warning", "One label on several concepts",
         "Indexers and search cannot tell which is meant."),
        ("unprintable-characters", "warning", "Invisible characters in labels",
         "A search for the label as it looks does not find it."),
        ("inconsistent-preflabels", "error", "Two preferred labels in one language",
         "SKOS allows one, and software shows either at random."),
        ("disjoint-labels", "error", "The same label twice on a concept",
         "SKOS forbids a label to be two of preferred, alternative and hidden."),
        ("ambiguous-notations", "warning", "Ambiguous notations",
         "A code should lead to one concept, and a concept to one code."),
    ),
    "structure": (
        ("orphan-concepts", "warning", "Concepts without any link",
         "Nobody comes upon them by browsing."),
        ("disconnected-clusters", "info", "Separate islands of concepts",
         "No link leads from one to another."),
        ("cycles", "error", "Concepts that are broader than each other",
         "Trees and widened searches go round in circles."),
        ("valueless-related", "info", "Related links between siblings",
         "The hierarchy shows them side by side already."),
        ("solely-transitive", "warning", "Links that are only transitive",
         "Most editors and browsers show only skos:broader."),
        ("omitted-top-concepts", "warning", "Schemes without top concepts",
         "Browsers have nowhere to start the tree."),
        ("top-concepts-with-broader", "warning", "Top concepts that have a parent",
         "They show in two places of the tree."),
        ("hierarchical-redundancy", "warning", "Redundant broader links",
         "The concept shows both beside and below its own parent."),
        ("reflexive-relations", "error", "Links from a concept to itself",
         "They lead nowhere, and can make software loop."),
        ("one-way-relations", "info", "Links without their inverse",
         "Software that does not reason shows them from one end only."),
        ("relation-clashes", "error", "Related links within one line of the hierarchy",
         "SKOS forbids a concept to be related to one above or below it."),
        ("mapping-clashes", "error", "Contradictory mappings",
         "SKOS forbids an exact match to be a broad, narrow or related one too."),
        ("mapping-misuse", "warning", "Mappings within the thesaurus",
         "Mappings are for other vocabularies, so these are missing from the tree."),
        ("disjoint-classes", "error", "Concepts that are also schemes or collections",
         "SKOS allows a resource to be only one of these."),
    ),
    "linked_data": (
        ("undefined-skos-terms", "error", "Terms that SKOS does not have",
         "Other software ignores what is said with them."),
        ("non-http-uris", "info", "Addresses that cannot be looked up",
         "Others cannot follow a link to them."),
        ("missing-out-links", "info", "Concepts without a link to another vocabulary",
         "Such links let other collections be searched with this thesaurus."),
    ),
}
# fmt: on

KINDS = {
    name: FindingKind(name, title, why, level)  # type: ignore[arg-type]
    for rows in _TABLE.values()
    for name, level, title, why in rows
}
MODULES = {name: module for module, rows in _TABLE.items() for name, *_ in rows}
