"""The pictures and exports that `analyze` puts in a project folder, kept in step with it."""

import json
import logging
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

from graphsvc.drawing.saving import draw_view
from graphsvc.errors import GraphsvcError, NotApplicable, StoreError
from graphsvc.model.graph import ConceptGraph
from graphsvc.model.state import State
from graphsvc.model.step import Step
from graphsvc.plugin.registry import Registry
from graphsvc.plugin.runner import Runner
from graphsvc.progress import Progress, silent
from graphsvc.project.formats import ExportOptions, format_for
from graphsvc.project.protection import is_input
from graphsvc.project.second_hand import second_hand
from graphsvc.project.store import STORE, FolderStore
from graphsvc.storage.atomic import replacing

log = logging.getLogger("graphsvc")

EXPORTS = ("graph.gexf", "graph.graphml", "report.html")
ALSO_AS_SVG = ("map",)

Stamps = dict[str, list[str]]  # file name -> checksums of what it shows
OWED: list[str] = []  # the stamp of a picture that is gone until it fits again


class _Output(NamedTuple):
    files: list[Path]
    stamp: list[str]
    write: Callable[[], None]
    view: str | None = None


def write_export(
    graph: ConceptGraph, file: Path, format: str | None = None, options: ExportOptions | None = None
) -> None:
    chunks = format_for(file.name, format).write(graph, options or ExportOptions())
    with replacing(file) as target:
        target.writelines(chunks)


def write_outputs(folder: Path, state: State, registry: Registry, progress: Progress) -> None:
    """Write every output that fits the project."""
    for name in EXPORTS:
        if is_input(state.graph, folder / name):
            log.warning("%s was not written, since a file of that name was read.", folder / name)
    resting = [plugin for name, plugin in registry.plugins.items() if name in state.resting]
    lacking = {need for plugin in resting for need in (plugin.name, *plugin.provides)}
    owed = {f"{name}.png": OWED for name, view in registry.views.items() if lacking & {*view.needs}}
    _write(folder, state, registry, list(_outputs(folder, state, registry)), owed, progress)


def refresh_outputs(folder: Path, state: State, registry: Registry, progress: Progress) -> None:
    """Write again the outputs that show an earlier state, and remove those that no longer fit."""
    # What the user has deleted stays deleted, and a file of theirs under an owed name stays theirs.
    stamps = {
        name: stamp
        for name, stamp in _stamps(folder).items()
        if (folder / name).exists() == (stamp != OWED)
    }
    outdated: list[_Output] = []
    current = dict.fromkeys(stamps, OWED)
    for output in _outputs(folder, state, registry):
        present = {file.name: stamps[file.name] for file in output.files if file.name in stamps}
        if any(stamp != output.stamp for stamp in present.values()):
            outdated.append(output)
        else:
            current |= present
    _write(folder, state, registry, outdated, current, progress)


def written_outputs(folder: Path) -> list[Path]:
    files = [folder / name for name, stamp in _stamps(folder).items() if stamp != OWED]
    return [file for file in files if file.exists()]


def _outputs(folder: Path, state: State, registry: Registry) -> Iterator[_Output]:
    def stamp(steps: Iterable[Step]) -> list[str]:
        return [state.checksum, *(step.checksum for step in steps)]

    runner = Runner(state, registry, silent, stored_only=True)
    for name, view in registry.views.items():
        with suppress(GraphsvcError):
            steps = runner.inputs_of(view).values()
            suffixes = (".png", ".svg") if name in ALSO_AS_SVG else (".png",)
            files = [folder / (name + suffix) for suffix in suffixes]
            yield _Output(
                files, stamp(steps), partial(draw_view, view, state.graph, {}, files), name
            )
    for name in EXPORTS:
        if not is_input(state.graph, folder / name):
            write = partial(_write_with_decisions, folder, state, name)
            yield _Output([folder / name], stamp(state.steps), write)


def _write_with_decisions(folder: Path, state: State, name: str) -> None:
    options = ExportOptions(review=FolderStore(folder).review(state))
    write_export(state.graph, folder / name, None, options)


def _write(
    folder: Path,
    state: State,
    registry: Registry,
    outputs: list[_Output],
    stamps: Stamps,
    progress: Progress,
) -> None:
    # Outdated files go first: after a kill, a missing picture is better than a wrong one.
    for file in written_outputs(folder):
        if stamps.get(file.name, OWED) == OWED and not is_input(state.graph, file):
            file.unlink(missing_ok=True)
    owed = [name for name, stamp in stamps.items() if stamp == OWED]
    stamps = stamps | {file.name: output.stamp for output in outputs for file in output.files}
    _save_stamps(folder, stamps)
    waiting = deque(sorted(outputs, key=lambda output: output.view is not None))

    def work_off() -> None:
        while True:
            try:
                output = waiting.popleft()
            except IndexError:
                return
            progress(1 - (len(waiting) + 1) / len(outputs), f"writing {output.files[0].name}")
            _write_one(output)

    with second_hand(folder, registry, waiting):
        work_off()
    work_off()
    if refused := {name: OWED for name in owed if not (folder / name).exists()}:
        _save_stamps(folder, stamps | refused)


def _write_one(output: _Output) -> None:
    try:
        output.write()
    except NotApplicable:
        return
    except StoreError:
        raise
    except GraphsvcError as error:
        log.warning("%s was not written. %s", output.files[0].name, error)


def _stamp_file(folder: Path) -> Path:
    return folder / STORE / "outputs.json"


def _save_stamps(folder: Path, stamps: Stamps) -> None:
    with replacing(_stamp_file(folder)) as file:
        file.write(json.dumps(stamps).encode())


def _stamps(folder: Path) -> Stamps:
    try:
        stamps = json.loads(_stamp_file(folder).read_bytes())
    except (OSError, ValueError):
        return {}
    return {name: stamp for name, stamp in stamps.items() if Path(name).name == name}
