"""What `cooccurrence` says of the concepts that it counted."""

from typing import Literal

from graphsvc import ConceptGraph


def marked(graph: ConceptGraph, how: Literal["general", "excluded", "branches"]) -> list[int]:
    """The concepts that go with everything, are hidden, or head the branches on the map."""
    step = graph.steps.get("cooccurrence")
    return (
        [graph.thesaurus.by_uri[each["uri"]] for each in step.result.get(how, ())] if step else []
    )
