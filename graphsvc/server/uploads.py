"""The files and reading options of a multipart request."""

import re
from dataclasses import Field, fields
from pathlib import Path
from typing import Any

from flask import request

from graphsvc.reading.options import ReadOptions
from graphsvc.server.problems import Problem

#: Options that name a file or a host are for the command line alone.
OPTIONS = {field.name: field for field in fields(ReadOptions) if not field.metadata["local"]}
_NOT_IN_A_NAME = re.compile(r"^[.\s]+|[\x00-\x1f\x7f\ud800-\udfff]")


def form_schema(files: tuple[str, ...], name: str) -> dict[str, Any]:
    binary = {"type": "string", "format": "binary"}
    properties: dict[str, Any] = {"name": {"type": "string", "description": name}}
    properties |= {role: {"type": "array", "items": binary} for role in files}
    for key, field in OPTIONS.items():
        kind = _kind(field).replace("array", "string")  # a list repeats the field
        properties[key] = {"type": kind, "description": field.metadata["help"]}
    return {"type": "object", "properties": properties}


def saved_files(folder: Path, roles: tuple[str, ...]) -> dict[str, list[str]]:
    """Each upload gets a folder of its own, so that it keeps its name for messages."""
    for key in request.form.keys() & set(roles):
        if request.form[key]:
            raise Problem(
                422, f"{key!r} must be an uploaded file. The server reads no paths or URLs."
            )
    if unknown := (request.files.keys() | request.form.keys()) - {"name", *roles, *OPTIONS}:
        raise Problem(
            422,
            f"There is no field {min(unknown, key=str)!r}. Choose from: name, "
            f"{', '.join([*roles, *OPTIONS])}.",
        )
    saved: dict[str, list[str]] = {role: [] for role in roles}
    for role in roles:
        for number, upload in enumerate(filter(None, request.files.getlist(role))):
            name = _NOT_IN_A_NAME.sub("", re.split(r"[/\\]", upload.filename or "")[-1][-60:])
            path = folder / f"{role}-{number}" / (name or role)
            path.parent.mkdir(parents=True)
            upload.save(path)
            saved[role].append(str(path))
    return saved


def reading_options() -> dict[str, Any]:
    options: dict[str, Any] = {}
    for key, field in OPTIONS.items():
        if not (values := list(filter(None, request.form.getlist(key)))):
            continue
        if field.default == ():
            options[key] = values
        elif field.default is False:
            options[key] = request.form[key].lower() not in ("false", "0", "no", "off")
        elif field.type == int | None:
            if not re.fullmatch(r"[0-9]{1,9}", request.form[key]):
                raise Problem(422, f"{key} must be a whole number.")
            options[key] = int(request.form[key])
        else:
            options[key] = request.form[key]
    return options


def declared_options() -> list[dict[str, Any]]:
    """Every reading option, from which the page makes its form and words its messages."""
    return [
        {
            "name": field.name,
            "title": field.metadata["title"] or field.name.replace("_", " ").capitalize(),
            "help": field.metadata["help"],
            "role": field.metadata["role"],
            "kind": _kind(field) if field.name in OPTIONS else "local",
        }
        for field in fields(ReadOptions)
    ]


def _kind(field: Field[Any]) -> str:
    if field.default is False:
        return "boolean"
    return "array" if field.default == () else "integer" if field.type == int | None else "string"
