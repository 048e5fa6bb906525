"""Where new terms belong in a thesaurus, and which concepts can take over from retired ones."""

from typing import Annotated

from pydantic import AfterValidator, Field

from graphsvc import ConceptGraph, FindingKind, NotApplicable, Output, Params, Plugin, Progress
from graphsvc_plugins._shared.language_model import ModelName

#: Anything longer is a sentence, or a list whose separator was not understood.
LONGEST_TERM = 200
MOST_ITEMS = 20_000
KINDS = (
    FindingKind(
        "place-term",
        "New terms to place",
        "Under the right parent, indexers and searchers find a new concept.",
        "advice",
    ),
    FindingKind(
        "retire",
        "Concepts to retire",
        "A successor takes over a concept's labels, links and documents.",
        "advice",
    ),
)


def _tidied(term: str) -> str:
    term = " ".join("".join(sign if sign >= " " else " " for sign in term).split())
    if not term:
        raise ValueError("a term is blank")
    if len(term) > LONGEST_TERM:
        raise ValueError(f"'{term[:40]}…' is too long for a term; give one on each line")
    return term


class PlaceParams(Params):
    terms: list[Annotated[str, AfterValidator(_tidied)]] = Field(
        [],
        max_length=MOST_ITEMS,
        description="New terms to find a place for. On the command line, also a file of them.",
        json_schema_extra={"x-file-columns": ["term", "label", "prefLabel", "keyword"]},
    )
    retire: list[str] = Field(
        [],
        max_length=MOST_ITEMS,
        description="Concepts to find a successor for, by URI or label. Also a file, as for terms.",
        json_schema_extra={"x-file-columns": ["uri", "concept", "label", "prefLabel", "term"]},
    )
    model: ModelName = None
    language: str | None = Field(
        None, description="The language of the terms, such as de; by default it is recognised."
    )
    seed: int = Field(0, ge=0, description="Draws the concepts that it learns from.")


def run(graph: ConceptGraph, params: PlaceParams, progress: Progress) -> Output:
    from graphsvc_plugins.place.placing import Placing

    if not graph.thesaurus.sources:
        raise NotApplicable("This needs a thesaurus.")
    placing = Placing(graph, params.language, params.model, progress)
    retiring = placing.concepts_named(params.retire)
    if params.terms or not params.retire:
        placing.place_terms(params.terms, params.seed)
    if retiring:
        placing.find_successors(retiring)
    return placing.output(KINDS)


plugin = Plugin(
    name="place",
    summary="Finds parents for new terms, and successors for concepts to retire.",
    run=run,
    params=PlaceParams,
    kinds=KINDS,
)
