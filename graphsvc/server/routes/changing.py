"""Routes that change projects, and the jobs that they start."""

import os
import shutil
from collections.abc import Callable
from dataclasses import asdict
from typing import Any

from flask import Response, request, url_for

from graphsvc.errors import InputError, unknown_name
from graphsvc.plugin.parameters import validate
from graphsvc.project.loading import DEFAULT_CORPUS, NewFiles
from graphsvc.project.store import STORE
from graphsvc.server.jobs import Job
from graphsvc.server.problems import Problem
from graphsvc.server.routes import route, services
from graphsvc.server.uploads import form_schema, reading_options, saved_files

FORM = "multipart/form-data"
PROJECT_FILES = ("thesaurus", "corpus", "network", "context")
CORPUS_FILES = ("corpus", "context")
THESAURUS_FILES = ("thesaurus", "context")
LARGEST_JSON = 2**20


@route(
    "POST /projects", "Started", 202, body={FORM: form_schema(PROJECT_FILES, "The project's name.")}
)
def create_project() -> Any:
    """Make a project from uploaded files, and analyse it."""
    name = request.form.get("name", "")
    folder = services().library.place(name)
    is_leftover = (
        folder.is_dir() and not folder.is_symlink() and set(folder.iterdir()) <= {folder / STORE}
    )
    if os.path.lexists(folder) and not is_leftover:
        raise Problem(409, f"The name {name!r} is taken. Choose another, or delete that project.")
    return _start(
        Job(name, "create"), lambda job: {"inputs": _inputs(job, PROJECT_FILES, DEFAULT_CORPUS)}
    )


@route(
    "POST /projects/<name>/corpora",
    "Started",
    202,
    body={FORM: form_schema(CORPUS_FILES, "The corpus's name.")},
)
def add_corpus(name: str) -> Any:
    """Add a corpus, and bring the results up to date."""
    services().library.folder(name)
    corpus = request.form.get("name") or DEFAULT_CORPUS
    return _start(
        Job(name, "add-corpus"), lambda job: {"inputs": _inputs(job, CORPUS_FILES, corpus)}
    )


@route("DELETE /projects/<name>/corpora/<corpus>", "Started", 202)
def remove_corpus(name: str, corpus: str) -> Any:
    """Take a corpus out, and bring the results up to date. Decisions stay."""
    known = {each.removesuffix(":matched") for each in services().library.state(name).graph.sets}
    if corpus not in known:
        raise unknown_name("corpus", corpus, known)
    return _start(Job(name, "remove-corpus"), lambda job: {"corpus": corpus})


@route(
    "POST /projects/<name>/thesaurus",
    "Started",
    202,
    body={FORM: form_schema(THESAURUS_FILES, "Not used.")},
)
def replace_thesaurus(name: str) -> Any:
    """Load the next release in place of the thesaurus. Corpora and decisions stay."""
    services().library.folder(name)
    return _start(
        Job(name, "replace-thesaurus"),
        lambda job: {"inputs": _inputs(job, THESAURUS_FILES, DEFAULT_CORPUS)},
    )


@route(
    "POST /projects/<name>/runs",
    "Started",
    202,
    body={"application/json": {"$ref": "#/components/schemas/Run"}},
)
def run_plugin(name: str) -> Any:
    """Run a plugin."""
    services().library.folder(name)
    request.max_content_length = LARGEST_JSON
    try:
        body = request.get_json()
    except RecursionError:
        body = None
    is_run = (
        isinstance(body, dict)
        and isinstance(body.get("plugin"), str)
        and body.keys() <= {"plugin", "params"}
    )
    if not is_run or not isinstance(params := body.get("params") or {}, dict):
        raise Problem(422, 'Send {"plugin": NAME, "params": {…}}.')
    try:
        validate(services().registry[body["plugin"]], params)
    except InputError as error:
        raise Problem(422, str(error)) from None
    return _start(Job(name, "run"), lambda job: {"plugin": body["plugin"], "params": params})


@route("DELETE /projects/<name>", "", 204)
def delete_project(name: str) -> Any:
    """Remove a project, and cancel its jobs."""
    services().library.folder(name)
    for job in reversed(services().jobs.unfinished(name)):
        services().jobs.cancel(job)
    services().library.remove(name)
    return "", 204


@route("GET /jobs/<id>", "Job")
def get_job(id: str) -> Any:
    """A job's state, progress and error."""
    return asdict(services().jobs[id])


@route("GET /jobs/<id>/viewer-data", "file")
def get_early_results(id: str) -> Any:
    """A running job's results so far, or 204. Their form is private to the viewer."""
    jobs = services().jobs
    try:
        return Response(jobs.early_results(jobs[id]).read_bytes(), mimetype="application/gzip")
    except FileNotFoundError:
        return "", 204


@route("DELETE /jobs/<id>", "Job")
def cancel_job(id: str) -> Any:
    """Cancel a job. One that has ended stays as it is."""
    job = services().jobs[id]
    services().jobs.cancel(job)
    return asdict(job)


def _inputs(job: Job, roles: tuple[str, ...], corpus: str) -> dict[str, Any]:
    files = saved_files(services().jobs.uploads(job), roles)
    inputs: dict[str, Any] = {
        "thesaurus": files.get("thesaurus", []),
        "corpus": {corpus: files.get("corpus", [])},
    }
    NewFiles.from_arguments(None, inputs["corpus"], None, {})  # checks the corpus's name
    if len(files["context"]) > 1:
        raise Problem(422, "Send at most one context file.")
    inputs |= {"network": files.get("network", []), "context": next(iter(files["context"]), None)}
    if not any(files[role] for role in roles[:-1]):
        raise Problem(422, f"Upload a file as {' or '.join(roles[:-1])}.")
    return inputs | reading_options()


def _start(job: Job, details: Callable[[Job], dict[str, Any]]) -> Any:
    task: dict[str, Any] = {
        "action": job.action,
        "folder": str(services().library.place(job.project)),
        "is_watched": "early" in request.args,  # by the viewer
    }
    try:
        services().jobs.submit(job, task | details(job))
    except BaseException:
        shutil.rmtree(services().jobs.uploads(job), ignore_errors=True)
        raise
    return {"job": asdict(job)}, 202, {"Location": url_for("api.get_job", id=job.id)}
