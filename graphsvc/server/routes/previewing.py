"""Routes that tell how files would be read, and change nothing."""

import tempfile
from pathlib import Path

from flask import Response

from graphsvc.server.children import Download
from graphsvc.server.problems import Problem
from graphsvc.server.routes import route, services
from graphsvc.server.uploads import form_schema, reading_options, saved_files

FILES = ("thesaurus", "corpus", "network", "context")
_BODY = {"multipart/form-data": form_schema(FILES, "Not used.")}


@route("POST /preview", body=_BODY)
def preview_files() -> Response:
    """The first rows of uploaded files, and what each column would be taken for."""
    return _preview("")


@route("POST /projects/<name>/preview", body=_BODY)
def preview_addition(name: str) -> Response:
    """The same, for files that are to join a project."""
    return _preview(str(services().library.folder(name)))


def _preview(folder: str) -> Response:
    settings = services().settings
    with tempfile.TemporaryDirectory(dir=settings.work / "scratch") as scratch:
        files = saved_files(Path(scratch), FILES)
        contexts = files.pop("context")
        if not any(files.values()) or len(contexts) > 1:
            raise Problem(422, f"Upload a file as {' or '.join(files)}, and at most one context.")
        options = reading_options() | {"context": next(iter(contexts), None)}
        task = {"action": "preview", "folder": folder, "files": files, "options": options}
        download = Download(settings, task)  # returns once the files are read
    return Response(download, mimetype=download.media_type)
