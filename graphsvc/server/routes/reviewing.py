"""Routes that list findings and keep decisions. They answer at once, also while a job runs."""

import secrets
import shutil
from typing import Any

from flask import Response, request
from pydantic import BaseModel, ConfigDict, Field, ValidationError

from graphsvc.review import deciding
from graphsvc.review.decisions import STATES
from graphsvc.review.history import history
from graphsvc.server.children import Download
from graphsvc.server.problems import Problem
from graphsvc.server.routes import route, services, whole_number
from graphsvc.server.uploads import saved_files

LARGEST_BODY, LARGEST_NUMBER = 2**20, 10**9
_TEXT = {"type": "string"}
_NUMBER = {"type": "integer", "minimum": 0, "maximum": LARGEST_NUMBER}
_QUERY: dict[str, dict[str, Any]] = {
    "kind": _TEXT,
    "key": _TEXT,
    "state": {"enum": list(STATES)},
    "concept": _TEXT | {"description": "Only the findings on this concept."},
    "q": _TEXT | {"description": "Only those whose reason holds this."},
    "offset": _NUMBER,
    "limit": _NUMBER | {"description": "By default all."},
}
_SHEET = {"type": "object", "properties": {"sheet": _TEXT | {"format": "binary"}}}


class Action(BaseModel):
    model_config = ConfigDict(extra="forbid", coerce_numbers_to_str=True)

    action: str = Field(description="accept, reject, later, open, mute, unmute, propose or undo.")
    targets: list[str] = Field([], description="Keys or kinds; the edit to propose; an id to undo.")
    choose: dict[str, str] = {}
    note: str | None = None
    by: str = ""
    expected: str | None = Field(None, description="Refuse if a key is no longer in this state.")


@route("GET /projects/<name>/review", query=_QUERY)
def get_review(name: str) -> Any:
    """The kinds and the findings with their states, as 'graphsvc review --json' gives them."""
    wanted = {
        key: request.args.get(key, "")[:2000] or None
        for key in ("kind", "state", "concept", "q", "key")
    }
    offset, limit = (
        whole_number(key, default, LARGEST_NUMBER)
        for key, default in (("offset", 0), ("limit", LARGEST_NUMBER))
    )
    with services().library.review(name) as review:
        if wanted["kind"]:  # an accepted edit is likely to follow, and must not wait for the index
            review.prepare_for_edits()
        return review.listing(**wanted, offset=offset, limit=limit)


@route("GET /projects/<name>/review/counts")
def get_open_counts(name: str) -> Any:
    """The number of open findings on each concept, for the viewer."""
    with services().library.review(name) as review:
        return {"open": review.open_by_concept().tolist()}


@route("GET /projects/<name>/decisions")
def get_history(name: str) -> Any:
    """Every action on the decisions, the latest first."""
    with services().library.review(name) as review:
        return {"history": history(review)}


@route("POST /projects/<name>/decisions", body={"application/json": Action.model_json_schema()})
def post_decision(name: str) -> Any:
    """Decide, as 'graphsvc decide' does. The answer comes once the disk has the decision."""
    request.max_content_length = LARGEST_BODY
    if not request.is_json:
        raise Problem(415, "Send the action as application/json.")
    try:
        given = Action.model_validate_json(request.get_data())
    except ValidationError as error:
        fault = error.errors()[0]
        raise Problem(
            422, f"{'.'.join(map(str, fault['loc'])) or 'The body'}: {fault['msg']}."
        ) from None
    first = next(iter(given.targets), None)
    with services().library.review(name) as review:
        if given.action == "undo":
            return deciding.undo(review, first, given.by)
        if given.action == "propose":
            return deciding.propose(review, first or "", given.choose, given.note, given.by)
        return deciding.decide(
            review, given.action, given.targets, given.choose, given.note, given.by, given.expected
        )


@route("POST /projects/<name>/decisions/import", body={"multipart/form-data": _SHEET})
def import_decisions(name: str) -> Response:
    """Take a sheet's decisions, and list those that disagree with the project's."""
    folder, settings = services().library.folder(name), services().settings
    scratch = settings.work / "scratch" / secrets.token_hex(8)
    try:
        if len(sheets := saved_files(scratch, ("sheet",))["sheet"]) != 1:
            raise Problem(422, "Upload one file as 'sheet'.")
        task = {"action": "import-decisions", "folder": str(folder), "sheet": sheets[0]}
        download = Download(settings, task)
    finally:
        shutil.rmtree(scratch, ignore_errors=True)
    return Response(download, mimetype=download.media_type)
