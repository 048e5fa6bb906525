"""Checking the parameters of a plugin or view, and describing them for people."""

import json
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from pydantic import ValidationError

from graphsvc.errors import InputError, unknown_name
from graphsvc.plugin.contract import Params, Plugin, View


class Typed(str):
    """A value typed on the command line, which may stand for a list or for null."""


class ParameterHelp(NamedTuple):
    name: str
    values: str
    default: str
    description: str


def parse_assignments(assignments: Iterable[str]) -> dict[str, Typed]:
    values: dict[str, Typed] = {}
    for assignment in assignments:
        key, equals, value = assignment.partition("=")
        if not equals or not key:
            raise InputError(f"'{assignment}' must be written KEY=VALUE, with no spaces round '='.")
        if values.setdefault(key, Typed(value)) != value:
            raise InputError(
                f"'{key}' is given twice, as '{values[key]}' and '{value}'. Give it once; a list "
                "has commas between its values."
            )
    return values


def parse_settings(assignments: Iterable[str]) -> dict[str, dict[str, Typed]]:
    """Parameters by plugin, from words of the form PLUGIN.KEY=VALUE."""
    settings: dict[str, dict[str, Typed]] = {}
    for path, value in parse_assignments(assignments).items():
        plugin, dot, key = path.partition(".")
        if not dot:
            raise InputError(f"'{path}={value}' must name its plugin, as in clusters.count=8.")
        settings.setdefault(plugin, {})[key] = value
    return settings


def validate(owner: Plugin | View, given: Mapping[str, Any]) -> Params:
    schemas = owner.params.model_json_schema().get("properties", {})
    for key in given:
        if key not in schemas:
            raise unknown_name(f"parameter of {owner.name}", key, schemas)
    values = {
        key: _interpret(value, schemas[key]) if isinstance(value, Typed) else value
        for key, value in given.items()
    }
    try:
        return owner.params.model_validate(values)
    except ValidationError as error:
        raise InputError(_explain(owner.name, error, given)) from None


def declaration(declared: Plugin | View) -> dict[str, Any]:
    """What a plugin or view says of itself, as JSON; `params` is a JSON Schema."""
    return {
        "name": declared.name,
        "summary": declared.summary,
        "params": declared.params.model_json_schema(),
        "needs": list(declared.needs),
    } | ({"provides": list(declared.provides)} if isinstance(declared, Plugin) else {})


def describe(params: type[Params]) -> list[ParameterHelp]:
    schema = params.model_json_schema()
    definitions = schema.get("$defs", {})
    return [
        ParameterHelp(
            name,
            _values_in_words(field, definitions),
            _default_in_words(field),
            field.get("description", ""),
        )
        for name, field in schema.get("properties", {}).items()
    ]


def _interpret(text: str, schema: dict[str, Any]) -> Any:
    options = schema.get("anyOf", [schema])
    types = {option.get("type") for option in options}
    words = {word for option in options for word in option.get("enum", [option.get("const")])}
    if text in words:
        return str(text)
    if "null" in types and text in ("", "null"):
        return None
    if types & {"array", "object"} and text.startswith(("[", "{")):
        with suppress(ValueError):
            return json.loads(text)
    if "array" in types and "string" not in types and ("," in text or types <= {"array", "null"}):
        return [item.strip() for item in text.split(",") if item.strip()]
    return str(text)


def _explain(owner: str, error: ValidationError, given: Mapping[str, Any]) -> str:
    causes: dict[str, list[str]] = {}
    for fault in error.errors():
        key = str(fault["loc"][0]) if fault["loc"] else ""
        cause = fault["msg"].removeprefix("Value error, ").replace("Input should", "it should")
        causes.setdefault(key, []).append(cause.rstrip("."))
    sentences = []
    for key, reasons in causes.items():
        setting = f"{key}={given[key]}" if key in given else key
        subject = f"{owner} cannot use {setting}" if key else owner
        sentences.append(f"{subject}: {'; or '.join(dict.fromkeys(reasons))}.")
    return " ".join(sentences)


def _default_in_words(schema: dict[str, Any]) -> str:
    default = schema.get("default")
    if default is None or default == []:
        return ""
    return default if isinstance(default, str) else json.dumps(default)


def _values_in_words(schema: dict[str, Any], definitions: dict[str, Any]) -> str:
    schema = definitions.get(schema.get("$ref", "").rpartition("/")[2], schema)
    if "anyOf" in schema:
        options = [option for option in schema["anyOf"] if option.get("type") != "null"]
        return " or ".join(_values_in_words(option, definitions) for option in options)
    if "enum" in schema or "const" in schema:
        return ", ".join(map(str, schema.get("enum", [schema.get("const")])))
    if schema.get("type") == "array":
        if "prefixItems" in schema:
            return f"list of {len(schema['prefixItems'])}"
        return f"list: {_values_in_words(schema.get('items', {}), definitions)}"
    nouns = {"integer": "whole number", "boolean": "true, false", "number": "number"}
    signs = {"minimum": "≥", "exclusiveMinimum": ">", "maximum": "≤", "exclusiveMaximum": "<"}
    bounds = [f"{sign} {schema[key]:.10g}" for key, sign in signs.items() if key in schema]
    return f"{nouns.get(schema.get('type', ''), 'text')} {', '.join(bounds)}".strip()
