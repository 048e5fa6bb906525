"""The routes under /api/v1. Each is declared once, for Flask and for the OpenAPI document."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from flask import Blueprint, current_app, request

from graphsvc.plugin.registry import Registry
from graphsvc.server.jobs import Jobs
from graphsvc.server.library import Library
from graphsvc.server.problems import Problem
from graphsvc.server.settings import Settings

Handler = TypeVar("Handler", bound=Callable[..., Any])

api = Blueprint("api", __name__, url_prefix="/api/v1")


@dataclass(frozen=True)
class Services:
    settings: Settings
    library: Library
    jobs: Jobs
    registry: Registry


@dataclass(frozen=True)
class Operation:
    method: str
    rule: str
    handler: Callable[..., Any]
    status: int
    answer: str  # a schema's name, or "file"
    query: dict[str, dict[str, Any]]
    body: dict[str, Any]  # schemas by media type


OPERATIONS: list[Operation] = []


def services() -> Services:
    return current_app.extensions["graphsvc"]


def route(
    line: str,
    answer: str = "Object",
    status: int = 200,
    query: dict[str, dict[str, Any]] | None = None,
    body: dict[str, Any] | None = None,
) -> Callable[[Handler], Handler]:
    method, rule = line.split()

    def register(handler: Handler) -> Handler:
        OPERATIONS.append(Operation(method, rule, handler, status, answer, query or {}, body or {}))
        api.add_url_rule(rule, view_func=handler, methods=[method])
        return handler

    return register


def whole_number(name: str, default: int, most: int) -> int:
    text = request.args.get(name, str(default))
    if not re.fullmatch(r"[0-9]{1,10}", text) or int(text) > most:
        raise Problem(422, f"{name} must be a whole number from 0 to {most:,}.")
    return int(text)
