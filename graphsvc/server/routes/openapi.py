"""The OpenAPI document, from the routes' and the plugins' own declarations."""

import json
import re
from typing import Any

from graphsvc.plugin.registry import Registry
from graphsvc.server.problems import MEDIA_TYPE
from graphsvc.server.routes import OPERATIONS, Operation, api, route, services
from graphsvc.version import __version__

_TEXT = {"type": "string"}


def _named(schema: str) -> dict[str, str]:
    return {"$ref": f"#/components/schemas/{schema}"}


def _object(**properties: Any) -> dict[str, Any]:
    return {"type": "object", "properties": properties, "required": list(properties)}


@route("GET /openapi.json")
def openapi() -> Any:
    """This document."""
    return openapi_document(services().registry)


def openapi_document(registry: Registry) -> dict[str, Any]:
    paths: dict[str, dict[str, Any]] = {}
    for operation in OPERATIONS:
        path = f"{api.url_prefix}{operation.rule}".replace("<", "{").replace(">", "}")
        paths.setdefault(path, {})[operation.method.lower()] = _described(operation)
    params = {
        f"params-{name}": json.loads(
            json.dumps(plugin.params.model_json_schema()).replace(
                "#/$defs/", f"#/components/schemas/params-{name}/$defs/"
            )
        )
        for name, plugin in registry.plugins.items()
    }
    runs = [
        _object(plugin={"const": name}, params=_named(f"params-{name}"))
        | {"required": ["plugin"], "additionalProperties": False}
        for name in registry.plugins
    ]
    schemas = {
        "Object": {"type": "object"},
        "Problem": _object(type=_TEXT, title=_TEXT, status={"type": "integer"}, detail=_TEXT),
        "Job": _object(
            id=_TEXT,
            project=_TEXT,
            state={"enum": ["queued", "running", "done", "failed", "cancelled"]},
            progress={"type": "number"},
            message=_TEXT,
            notes={"type": "array", "items": _TEXT},
            error={"type": ["string", "null"]},
        ),
        "Started": _object(job=_named("Job")),
        "Run": {"oneOf": runs},
    }
    return {
        "openapi": "3.1.0",
        "info": {"title": "graphsvc", "version": __version__},
        "paths": paths,
        "security": [{}, {"token": []}],
        "components": {
            "schemas": schemas | params,
            "securitySchemes": {"token": {"type": "http", "scheme": "bearer"}},
        },
    }


def _described(operation: Operation) -> dict[str, Any]:
    success: dict[str, Any] = {"description": "Success."}
    if operation.answer:
        is_file = operation.answer == "file"
        success["content"] = (
            {"*/*": {}} if is_file else {"application/json": {"schema": _named(operation.answer)}}
        )
    in_path = [
        {"name": name, "in": "path", "required": True, "schema": _TEXT}
        for name in re.findall(r"<(\w+)>", operation.rule)
    ]
    described: dict[str, Any] = {
        "operationId": operation.handler.__name__,
        "summary": operation.handler.__doc__,
        "parameters": in_path
        + [
            {"name": name, "in": "query", "schema": schema}
            for name, schema in operation.query.items()
        ],
        "responses": {
            str(operation.status): success,
            "default": {
                "description": "An RFC 9457 problem.",
                "content": {MEDIA_TYPE: {"schema": _named("Problem")}},
            },
        },
    }
    if operation.body:
        content = {media_type: {"schema": schema} for media_type, schema in operation.body.items()}
        described["requestBody"] = {"required": True, "content": content}
    return described
