"""Routes that answer from memory."""

from typing import Any

from flask import request
from pydantic import BaseModel, ConfigDict, Field, ValidationError

from graphsvc.errors import unknown_name
from graphsvc.plugin.parameters import declaration
from graphsvc.project.formats import FORMATS
from graphsvc.server import concepts
from graphsvc.server.problems import Problem
from graphsvc.server.routes import route, services, whole_number
from graphsvc.version import __version__

LARGEST_PAGE, LARGEST_OFFSET = 1000, 10**9
_CONCEPT_QUERY: dict[str, dict[str, Any]] = {
    "q": {"type": "string", "description": "Part of a label or notation, in any language."},
    "uri": {
        "type": "string",
        "description": "Instead, describe this concept; paging is then of its documents.",
    },
    "offset": {"type": "integer", "minimum": 0, "maximum": LARGEST_OFFSET},
    "limit": {"type": "integer", "minimum": 0, "maximum": LARGEST_PAGE, "default": 25},
}
LARGEST_BODY = 2**24  # the URIs of a cluster with 100,000 concepts


class DocumentQuery(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True)

    concepts: list[str] = Field(min_length=1, description="URIs.")
    least: int = Field(1, ge=1, description="How many of them a document must hold.")
    set: str | None = Field(None, description="The annotation set; by default the map's.")
    offset: int = Field(0, ge=0, le=LARGEST_OFFSET)
    limit: int = Field(25, ge=0, le=LARGEST_PAGE)


@route("GET /health")
def health() -> Any:
    """Whether the server is up. It needs no token."""
    return {"status": "ok", "version": __version__}


@route("GET /plugins")
def list_plugins() -> Any:
    """The plugins and views, with the schemas of their parameters, and the export formats."""
    registry = services().registry
    return {
        "plugins": list(map(declaration, registry.plugins.values())),
        "views": list(map(declaration, registry.views.values())),
        "formats": [
            {"name": name, "extension": known.extensions[0], "summary": known.summary}
            for name, known in FORMATS.items()
        ],
        "failures": registry.failures,
    }


@route("GET /projects")
def list_projects() -> Any:
    """The projects in the data folder."""
    return {"projects": services().library.listing()}


@route("GET /projects/<name>")
def get_project(name: str) -> Any:
    """A project's summary, as 'graphsvc show --json' gives it, and its unfinished jobs."""
    return services().library.summary(name) | {
        "jobs": [job.id for job in services().jobs.unfinished(name)]
    }


@route("GET /projects/<name>/results/<plugin>")
def get_result(name: str, plugin: str) -> Any:
    """A plugin's parameters, seconds and result."""
    steps = services().library.state(name).graph.steps
    if plugin not in steps:
        raise unknown_name("result", plugin, steps)
    return steps[plugin].describe()


@route("GET /projects/<name>/concepts", query=_CONCEPT_QUERY)
def get_concepts(name: str) -> Any:
    """Search concepts, or get one's labels, relations, partners and documents."""
    graph = services().library.state(name).graph
    page = whole_number("offset", 0, LARGEST_OFFSET), whole_number("limit", 25, LARGEST_PAGE)
    if uri := request.args.get("uri"):
        return concepts.details(graph, graph.find(uri[:2000]), *page)
    return concepts.search(graph, request.args.get("q", "")[:500], *page)


@route(
    "POST /projects/<name>/documents", body={"application/json": DocumentQuery.model_json_schema()}
)
def find_documents(name: str) -> Any:
    """Page through the documents of some concepts, within the years that the map counts."""
    graph = services().library.state(name).graph
    request.max_content_length = LARGEST_BODY
    try:
        query = DocumentQuery.model_validate_json(request.get_data())
    except ValidationError as error:
        first = error.errors()[0]
        where = ".".join(map(str, first["loc"]))[:100] or "The body"
        raise Problem(422, f"{where}: {first['msg']}.") from None
    by_uri = graph.thesaurus.by_uri
    if unknown := [uri for uri in query.concepts if uri not in by_uri]:
        raise Problem(404, f"No concept has the URI {unknown[0][:200]!r}.")
    wanted = [by_uri[uri] for uri in query.concepts]
    annotations = graph.in_force(query.set)
    return concepts.documents(annotations, wanted, query.least, query.offset, query.limit)
