"""The pictures and exports that `analyze` puts in a project folder, kept in step with it."""

import json
import logging
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from graphsvc.drawing.saving import draw_view
from graphsvc.errors import GraphsvcError, NotApplicable, StoreError
from graphsvc.model.graph import ConceptGraph
from graphsvc.model.state import State
from graphsvc.model.step import Step
from graphsvc.plugin.registry import Registry
from graphsvc.plugin.runner import Runner
from graphsvc.progress import Progress, portion, silent
from graphsvc.project.drafts import Drafts
from graphsvc.project.formats import ExportOptions, format_for
from graphsvc.project.protection import is_input
from graphsvc.project.second_hand import SecondHand
from graphsvc.project.store import STORE, FolderStore
from graphsvc.storage.atomic import replacing

log = logging.getLogger("graphsvc")

REPORT = "report.html"
EXPORTS = (REPORT, "graph.gexf", "graph.graphml")
FEWEST_SHARED = 9  # fewer outputs are written before a second process would be ready
ALSO_AS_SVG = ("map",)

Stamps = dict[str, list[str]]  # file name -> checksums of what it shows
OWED: list[str] = []  # the stamp of a picture that is gone until it fits again


class _Output(NamedTuple):
    files: list[Path]
    stamp: list[str]
    name: str  # of the view, or of the export's file


def write_export(
    graph: ConceptGraph, file: Path, format: str | None = None, options: ExportOptions | None = None
) -> None:
    chunks = format_for(file.name, format).write(graph, options or ExportOptions())
    with replacing(file) as target:
        target.writelines(chunks)


def begin_outputs(
    drafts: Drafts, before: State, so_far: Callable[[], State], only_findings_left: bool
) -> None:
    """A runner's watcher: all but the report can be written while the findings are sought."""
    if not only_findings_left or drafts.shown is not None:
        return
    state, hand = so_far(), drafts.hand
    drafts.shown = _shown(state)
    if _shown(before).keys() <= drafts.shown.keys():  # else a step of the user's is still to come
        for output in _outputs(hand.store.folder, state, hand.registry):
            if output.name != REPORT:
                drafts.begin(output.files, state, _write_output, output.name)


def write_outputs(drafts: Drafts, state: State, progress: Progress) -> None:
    """Write every output that fits the project."""
    folder, registry = drafts.hand.store.folder, drafts.hand.registry
    if drafts.shown != _shown(state):
        drafts.give_up()
    for name in EXPORTS:
        if is_input(state.graph, folder / name):
            log.warning("%s was not written, since a file of that name was read.", folder / name)
    resting = [plugin for name, plugin in registry.plugins.items() if name in state.resting]
    lacking = {need for plugin in resting for need in (plugin.name, *plugin.provides)}
    owed = {f"{name}.png": OWED for name, view in registry.views.items() if lacking & {*view.needs}}
    _write(drafts, state, list(_outputs(folder, state, registry)), owed, progress)


def refresh_outputs(
    store: FolderStore, state: State, registry: Registry, progress: Progress
) -> None:
    """Write again the outputs that show an earlier state, and remove those that no longer fit."""
    folder = store.folder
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
    with SecondHand(store, registry).helping(len(outdated) >= FEWEST_SHARED) as hand:
        _write(Drafts(hand), state, outdated, current, progress)


def written_outputs(folder: Path) -> list[Path]:
    files = [folder / name for name, stamp in _stamps(folder).items() if stamp != OWED]
    return [file for file in files if file.exists()]


def _outputs(folder: Path, state: State, registry: Registry) -> Iterator[_Output]:
    def stamp(steps: Iterable[Step]) -> list[str]:
        return [state.checksum, *(step.checksum for step in steps)]

    for name in EXPORTS:  # the longest tasks first, so that two processes end together
        if not is_input(state.graph, folder / name):
            yield _Output([folder / name], stamp(state.steps), name)
    runner = Runner(state, registry, silent, stored_only=True)
    for name, view in registry.views.items():
        with suppress(GraphsvcError):
            steps = runner.inputs_of(view).values()
            suffixes = (".png", ".svg") if name in ALSO_AS_SVG else (".png",)
            yield _Output([folder / (name + suffix) for suffix in suffixes], stamp(steps), name)


def _shown(state: State) -> dict[str, str]:
    """The checksums of the steps that give more than findings."""
    return {
        step.plugin: step.checksum
        for step in state.steps
        if step.vertex_properties or step.edge_properties or not step.findings
    }


def _write_output(
    state: State, registry: Registry, progress: Progress, name: str, files: list[Path]
) -> None:
    progress(0, f"writing {name}")
    if name in registry.views:
        draw_view(registry.views[name], state.graph, {}, files)
    else:
        review = FolderStore(files[0].parent).review(state) if name == REPORT else None
        write_export(state.graph, files[0], None, ExportOptions(review=review))


def _write(
    drafts: Drafts, state: State, outputs: list[_Output], stamps: Stamps, progress: Progress
) -> None:
    hand, folder = drafts.hand, drafts.hand.store.folder
    # Outdated files go first: after a kill, a missing picture is better than a wrong one.
    for file in written_outputs(folder):
        if stamps.get(file.name, OWED) == OWED and not is_input(state.graph, file):
            file.unlink(missing_ok=True)
    owed = [name for name, stamp in stamps.items() if stamp == OWED]
    stamps = stamps | {file.name: output.stamp for output in outputs for file in output.files}
    _save_stamps(folder, stamps)
    tasks = {
        output.name: hand.offer(state, _write_output, output.name, output.files)
        for output in outputs
        if not drafts.has(output.files)
    }
    for done, output in enumerate(outputs):
        title = f"writing {output.name}"
        shown = portion(progress, done / len(outputs), (done + 1) / len(outputs))
        if output.name not in tasks and drafts.put_in_place(output.files, title, shown):
            continue
        task = tasks.get(output.name) or hand.offer(state, _write_output, output.name, output.files)
        try:
            hand.result(task, title, shown)
        except NotApplicable:
            continue
        except StoreError:
            raise
        except GraphsvcError as error:
            log.warning("%s was not written. %s", output.files[0].name, error)
    if refused := {name: OWED for name in owed if not (folder / name).exists()}:
        _save_stamps(folder, stamps | refused)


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
