import os
from pathlib import Path
from typing import Any

import click

from graphsvc.cli.arguments import PATH, plugins_dir_option, plugins_dirs
from graphsvc.cli.terminal import say
from graphsvc.server.settings import Settings


def _limit(flag: str, field: str, unit: str, help: str) -> Any:
    default = getattr(Settings, field)
    return click.option(
        flag,
        field,
        type=click.IntRange(1),
        default=default,
        show_default=True,
        metavar=unit,
        help=help,
    )


@click.command("serve")
@click.option(
    "--data",
    type=PATH,
    default="projects",
    show_default=True,
    metavar="DIR",
    help="The folder of projects.",
)
@click.option(
    "--host",
    default="127.0.0.1",
    show_default=True,
    help="Any but a loopback address needs a token.",
)
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=8000,
    show_default=True,
    metavar="N",
    help="0 takes a free one.",
)
@click.option(
    "--token", envvar="GRAPHSVC_TOKEN", help="What clients must send. Better set as GRAPHSVC_TOKEN."
)
@click.option(
    "--allow-host",
    multiple=True,
    metavar="NAME",
    help="A name under which clients reach the server.",
)
@_limit("--workers", "workers", "N", "Jobs that run at once.")
@_limit("--max-queue", "max_queue", "N", "Jobs that may wait.")
@_limit("--max-upload", "max_upload_mb", "MB", "The largest request.")
@_limit("--job-time", "job_seconds", "SECONDS", "The longest that a job may take.")
@_limit("--job-memory", "job_memory_mb", "MB", "The most memory that a job may take.")
@_limit("--query-time", "query_seconds", "SECONDS", "The longest that a SPARQL query may take.")
@plugins_dir_option
def command(data: Path, host: str, port: int, allow_host: tuple[str, ...], **limits: Any) -> None:
    """Serve the viewer and the API."""
    from graphsvc.server.serving import serve

    os.environ["GRAPHSVC_SERVING"] = "1"  # as for the workers: parameters are checked here too
    settings = Settings(
        data.resolve(),
        allowed_hosts=tuple(map(str.lower, allow_host)),
        plugins_dirs=tuple(folder.resolve() for folder in plugins_dirs()),
        **limits,
    )
    serve(
        settings,
        host,
        port,
        lambda url: say(f"Serving the projects in {data} at {url} (Ctrl+C stops it)"),
    )
