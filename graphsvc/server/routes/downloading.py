"""Routes whose answers a worker process makes."""

from contextlib import suppress
from typing import Any
from urllib.parse import quote

from flask import Response, request

from graphsvc.drawing.saving import take_language
from graphsvc.errors import InputError, unknown_name
from graphsvc.plugin.parameters import Typed, validate
from graphsvc.project.formats import FORMATS, FORMS, format_for
from graphsvc.server.caches import cache_place
from graphsvc.server.children import Download
from graphsvc.server.problems import Problem
from graphsvc.server.routes import route, services

PICTURES = {"svg": "image/svg+xml", "png": "image/png", "pdf": "application/pdf"}
LARGEST_QUERY = 2**20
_TEXT = {"type": "string"}
_LANGUAGE = _TEXT | {"description": "The language of the labels, such as de."}
_EXPORT_QUERY: dict[str, dict[str, Any]] = {
    "language": _LANGUAGE,
    "format": {"enum": [*FORMATS, *FORMS], "description": "Where the extension does not tell it."},
    "scope": {"enum": ["map", "all"]},
    "annotations": _TEXT | {"description": "The annotation set, for .jsonl."},
    "suggestions": _TEXT | {"description": "Ids or kinds, with commas between, for .patch.ttl."},
}


@route("GET /projects/<name>/export.<extension>", "file", query=_EXPORT_QUERY)
def get_export(name: str, extension: str) -> Response:
    """The project in an export format."""
    file = f"export.{extension}"
    format = format_for(file, request.args.get("format") or extension)
    options: dict[str, Any] = {
        key: request.args.get(key) or None for key in ("scope", "annotations")
    }
    options["suggestions"] = request.args.get("suggestions", "").replace(",", " ").split()
    language = request.args.get("language")
    response = _download(
        name, action="export", file=file, format=format.name, options=options, language=language
    )
    file = quote(name + f"-{format.name}" * (format.name in FORMS) + format.extensions[0], safe="")
    response.headers["Content-Disposition"] = f"attachment; filename*=UTF-8''{file}"
    return response


@route("GET /projects/<name>/views/<view>.<extension>", "file", query={"language": _LANGUAGE})
def get_view(name: str, view: str, extension: str) -> Response:
    """A picture as svg, png or pdf. Other query parameters are the view's own."""
    if extension not in PICTURES:
        raise unknown_name("kind of picture", extension, PICTURES)
    params, declared = request.args.to_dict(), services().registry.view(view)
    own = {key: Typed(value) for key, value in params.items()}
    take_language(declared, own)
    try:
        validate(declared, own)
    except InputError as error:
        raise Problem(422, str(error)) from None
    return _download(
        name,
        action="view",
        view=view,
        params=params,
        extension=extension,
        media_type=PICTURES[extension],
    )


@route("GET /projects/<name>/viewer-data", "file")
def get_viewer_data(name: str) -> Response:
    """All that the viewer shows, as gzipped JSON. Its form is private to the viewer."""
    place = cache_place(services().settings.work, name, services().library.version(name), "viewer")
    with suppress(FileNotFoundError):
        return Response(place.read_bytes(), mimetype="application/gzip")
    return _download(name, action="viewer")


@route("GET /projects/<name>/sparql", "file", query={"query": _TEXT})
def get_sparql(name: str) -> Response:
    """A read-only SPARQL 1.1 query over the thesaurus and the results."""
    return _query(name, request.args.get("query"))


@route(
    "POST /projects/<name>/sparql",
    "file",
    body={
        "application/sparql-query": _TEXT,
        "application/x-www-form-urlencoded": {"type": "object", "properties": {"query": _TEXT}},
    },
)
def post_sparql(name: str) -> Response:
    """The same, with the query in the body."""
    request.max_content_length = LARGEST_QUERY
    is_direct = request.mimetype == "application/sparql-query"
    return _query(name, request.get_data(as_text=True) if is_direct else request.form.get("query"))


def _query(name: str, query: str | None) -> Response:
    version = services().library.version(name)
    if not query:
        raise Problem(
            400, "Send a query as 'query'. This endpoint is read-only: it takes no updates."
        )
    dataset = {
        "default_graph": request.values.getlist("default-graph-uri"),
        "named_graphs": request.values.getlist("named-graph-uri"),
    }
    accept = request.headers.get("Accept", "*/*")
    return _download(
        name, action="sparql", query=query, version=version, accept=accept, dataset=dataset
    )


def _download(name: str, **task: Any) -> Response:
    download = Download(
        services().settings, task | {"folder": str(services().library.folder(name))}
    )
    return Response(download, mimetype=download.media_type)
