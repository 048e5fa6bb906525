"""A worker's look at uploaded files."""

import json
from dataclasses import replace
from pathlib import Path
from typing import Any

from graphsvc.project.loading import NewFiles
from graphsvc.project.store import FolderStore
from graphsvc.reading.preview import preview
from graphsvc.server.channel import Channel


def answer(task: dict[str, Any], channel: Channel) -> None:
    options = NewFiles.from_arguments(None, None, None, task["options"]).options
    thesaurus = None
    if task["folder"]:
        inputs = FolderStore(Path(task["folder"])).inputs()
        thesaurus = inputs.thesaurus
        options = replace(options, language=options.language or inputs.language)
    files = {role: list(map(Path, paths)) for role, paths in task["files"].items()}
    channel.send_body("application/json", [json.dumps(preview(files, options, thesaurus)).encode()])
