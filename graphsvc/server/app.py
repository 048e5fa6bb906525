"""The Flask application: the API, and the viewer at /."""

from functools import partial

from flask import Flask, Response
from werkzeug.exceptions import HTTPException

from graphsvc.plugin.registry import Registry
from graphsvc.server.guards import check_request, with_safe_headers
from graphsvc.server.jobs import Jobs
from graphsvc.server.library import Library
from graphsvc.server.problems import MEDIA_TYPE, Problem
from graphsvc.server.repeats import UnambiguousRequest
from graphsvc.server.routes import (  # noqa: F401
    Services,
    api,
    changing,
    downloading,
    openapi,
    previewing,
    reading,
    reviewing,
)
from graphsvc.server.settings import Settings
from graphsvc.server.starting import STARTER
from graphsvc.server.uploads import declared_options
from graphsvc.viewer.report import asset, served_page


def create_app(settings: Settings) -> Flask:
    app = Flask("graphsvc.server", static_folder=None)
    app.request_class = UnambiguousRequest
    app.config["MAX_CONTENT_LENGTH"] = settings.max_upload_mb * 2**20
    app.json.sort_keys = False  # type: ignore[attr-defined]
    app.url_map.merge_slashes = False
    registry = Registry(settings.plugins_dirs).reporting_failures()
    app.extensions["graphsvc"] = Services(settings, Library(settings), Jobs(settings), registry)
    app.before_request(partial(check_request, settings))
    app.after_request(with_safe_headers)
    app.register_error_handler(Exception, _as_problem)
    app.register_blueprint(api)

    @app.get("/")
    def page() -> Response:
        STARTER.warm_up()  # while the user chooses files
        return Response(served_page(declared_options()), mimetype="text/html")

    @app.get("/viewer.<any(js, css):ending>")
    def page_asset(ending: str) -> Response:
        return Response(
            asset(f"viewer.{ending}"), mimetype={"js": "text/javascript", "css": "text/css"}[ending]
        )

    return app


def _as_problem(error: Exception) -> Response:
    if isinstance(error, HTTPException):
        problem = Problem(error.code or 500, error.description or "")
        headers = [header for header in error.get_headers() if header[0] == "Allow"]
    else:
        problem, headers = Problem.of(error), []
    return Response(problem.document(), problem.status, headers, content_type=MEDIA_TYPE)
