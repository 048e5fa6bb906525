"""What a worker process does to a project."""

import json
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Any

from graphsvc.plugin.parameters import Typed
from graphsvc.project.formats import ExportOptions, format_for
from graphsvc.project.project import Project
from graphsvc.server.caches import cache_place, fill_cache
from graphsvc.server.channel import Channel
from graphsvc.server.early import EarlyResults
from graphsvc.server.library import version_of
from graphsvc.viewer.payload import packed_payload


def perform(task: dict[str, Any], channel: Channel) -> None:
    folder, work = Path(task["folder"]), Path(task["work"])
    project = Project(folder, plugins_dirs=task["plugins_dirs"], progress=channel.progress)
    if task.get("is_watched"):
        before = project._store.state() if project._store.exists() else None
        project._watcher = EarlyResults(Path(task["early"]), before, channel)
    match task["action"]:
        case "export":
            format = format_for(task["file"], task["format"])
            graph = project.graph.in_language(task["language"])
            chunks = format.write(graph, ExportOptions(**task["options"], review=project._review()))
            channel.send_body(format.media_type, chunks)
            return
        case "view":
            params = {name: Typed(value) for name, value in task["params"].items()}
            with tempfile.TemporaryDirectory(dir=work / "scratch") as scratch:
                file = Path(scratch, f"view.{task['extension']}")
                project.in_memory().draw(task["view"], file, **params)
                content = file.read_bytes()
            channel.send_body(task["media_type"], [content])
            return
        case "viewer":
            channel.send_body("application/gzip", [_viewer_data(project, folder, work)])
            return
        case "import-decisions":
            outcome = project.import_decisions(task["sheet"])
            channel.send_body("application/json", [json.dumps(outcome).encode()])
            return
        case "replace-thesaurus" if not project.graph.thesaurus.sources:  # more plugins fit now
            project.analyze(**_with_paths(task["inputs"]), outputs=False)
        case "replace-thesaurus":
            project.load(**_with_paths(task["inputs"]), replace_thesaurus=True)
        case "remove-corpus":
            project.load(remove_corpus=task["corpus"])
        case "create":
            project.analyze(**_with_paths(task["inputs"]), outputs=False)
        case "add-corpus" if not project.graph.sets:  # the first makes more plugins fit
            project.analyze(**_with_paths(task["inputs"]), outputs=False)
        case "add-corpus":
            project.load(**_with_paths(task["inputs"]))
        case "run":
            project.run(task["plugin"], **task["params"])
    _viewer_data(project, folder, work)


def _with_paths(inputs: dict[str, Any]) -> dict[str, Any]:
    """A path, unlike a text, is never taken for a URL."""
    corpora = {name: list(map(Path, files)) for name, files in inputs["corpus"].items()}
    return inputs | {"thesaurus": list(map(Path, inputs["thesaurus"])), "corpus": corpora}


def _viewer_data(project: Project, folder: Path, work: Path) -> bytes:
    version = version_of(folder)
    content = packed_payload(project.graph)
    if version_of(folder) == version:
        with suppress(OSError):
            fill_cache(
                work,
                cache_place(work, folder.name, version, "viewer"),
                lambda draft: draft.write_bytes(content),
            )
    return content
