"""The one Project behind the command line, the Python API and the server."""

import logging
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from dataclasses import replace
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from graphsvc.drawing.saving import draw_view, picture_format, take_language
from graphsvc.environment import require_working_environment
from graphsvc.model.graph import ConceptGraph
from graphsvc.model.inputs import Inputs
from graphsvc.model.state import State
from graphsvc.model.step import Step
from graphsvc.model.summary import summarize
from graphsvc.plugin.parameters import validate
from graphsvc.plugin.registry import Registry
from graphsvc.plugin.runner import Runner, Watcher
from graphsvc.progress import Progress, portion, silent
from graphsvc.project.analysis import Settings, run_standard_steps
from graphsvc.project.drafts import Drafts
from graphsvc.project.formats import ExportOptions
from graphsvc.project.loading import NewFiles, add_files, dataset_checksum, nothing_to_load
from graphsvc.project.outputs import (
    begin_outputs,
    refresh_outputs,
    write_export,
    write_outputs,
    written_outputs,
)
from graphsvc.project.protection import require_free
from graphsvc.project.reviewing import Reviewing
from graphsvc.project.second_hand import SecondHand
from graphsvc.project.store import FolderStore, MemoryStore

if TYPE_CHECKING:
    import graph_tool
    import networkx
    import rdflib

log = logging.getLogger("graphsvc")

PathLike = str | os.PathLike[str]


class Project(Reviewing):
    """A thesaurus, its corpora and the results of plugins: in a folder, or else in memory.

    Every change is stored at once, all or nothing, and brings up to date what depends on it.
    """

    def __init__(
        self,
        folder: PathLike | None = None,
        *,
        plugins_dirs: Iterable[PathLike] = (),
        progress: Progress | None = None,
    ) -> None:
        require_working_environment()
        self.folder = None if folder is None else Path(folder)
        self._store = MemoryStore() if self.folder is None else FolderStore(self.folder)
        self._plugins_dirs = [Path(plugins_dir) for plugins_dir in plugins_dirs]
        self._progress = progress or silent
        self._watcher: Watcher | None = None  # the server's, to show results as they come

    @property
    def graph(self) -> ConceptGraph:
        """The concept graph as it is now. Later changes to the project leave it as it was."""
        return self._store.state().graph

    def summary(self) -> dict[str, Any]:
        """What `graphsvc show --json` prints."""
        return summarize(self.graph)

    def load(
        self, thesaurus: Any = None, corpus: Any = None, network: Any = None, **options: Any
    ) -> None:
        """Add files to the project.

        `thesaurus` is a path, a URL or an rdflib graph, or a list of them. `corpus` is a path, a
        list of paths, or a dictionary from corpus names to those. `network` is a path or a
        NetworkX graph. `options` are the command line's reading flags, such as `language="de"`.
        """
        files = NewFiles.from_arguments(thesaurus, corpus, network, options)
        with self._writing():
            state, inputs = self._with_files(files, self._phase(0, 0.6))
            if state.steps or state.resting:
                progress = self._phase(0.6, 0.8)
                state = Runner(state, self._registry, progress, watcher=self._watcher).finish()
            self._commit(self._with_release(state), inputs)

    def analyze(
        self,
        thesaurus: Any = None,
        corpus: Any = None,
        network: Any = None,
        *,
        settings: Settings | None = None,
        outputs: bool = True,
        **options: Any,
    ) -> None:
        """Load any files given, run the standard plugins, and write pictures and exports.

        `settings` gives parameters by plugin, such as `{"clusters": {"count": 8}}`.
        """
        files = NewFiles.from_arguments(thesaurus, corpus, network, options)
        settings = settings or {}
        for name, params in settings.items():
            validate(self._registry[name], params)
        if outputs and isinstance(self._store, FolderStore):
            self._analyze_with_outputs(self._store, files, settings)
            return
        with self._writing():
            state, inputs = self._with_files(files, self._phase(0, 0.25))
            progress = self._phase(0.25, 0.6)
            state = run_standard_steps(state, settings, self._registry, progress, self._watcher)
            self._commit(self._with_release(state), inputs)

    def run(self, plugin: str, /, **params: Any) -> Step:
        """Run a plugin, after what it needs, and store the results."""
        self._store.state()
        with self._writing():
            state = self._after(plugin, params, self._phase(0, 0.8))
            self._commit(state)
        return state.graph.steps[plugin]

    def preview(self, plugin: str, /, **params: Any) -> ConceptGraph:
        """The graph as it would be after `run`. Nothing is stored."""
        return self._after(plugin, params, self._progress).graph

    def export(
        self,
        file: PathLike,
        *,
        format: str | None = None,
        scope: str | None = None,
        annotations: str | None = None,
        suggestions: Sequence[str] = (),
        language: str | None = None,
    ) -> None:
        """Write the graph for another program, in the format that the extension names."""
        require_free(self.graph, Path(file))
        graph = self.graph.in_language(language)
        options = ExportOptions(scope, annotations, suggestions, self._review())
        write_export(graph, Path(file), format, options)

    def draw(self, view: str, file: PathLike, /, **params: Any) -> None:
        """Draw a view as SVG, PNG or PDF. Plugins that it needs are run first.

        Beside its own parameters, every view takes `language`, that of the labels.
        """
        declared = self._registry.view(view)
        picture_format(Path(file))
        language = take_language(declared, params)
        validate(declared, params)
        require_free(self.graph, Path(file))

        def with_needs(state: State) -> State:
            runner = Runner(state, self._registry, self._phase(0, 0.8))
            runner.inputs_of(declared)
            return runner.finish()

        # Only a view that needs new results waits for other writers.
        before = self._store.state()
        state = with_needs(before)
        if state is not before:
            with self._writing():
                if (latest := self._store.state()) is not before:
                    state = with_needs(latest)
                self._commit(state)
        self._progress(0.9, f"drawing {view}")
        draw_view(declared, state.graph.in_language(language), params, [Path(file)])

    def in_memory(self) -> "Project":
        """A copy to run plugins and draw views on, leaving this project as it is."""
        copy = Project(plugins_dirs=self._plugins_dirs, progress=self._progress)
        copy._store.commit(self._store.state(), self._store.inputs())
        return copy

    def to_graph_tool(self) -> "graph_tool.Graph":
        """A graph-tool graph of your own, with every concept, edge and property."""
        return self.graph.new_graph_tool()

    def to_networkx(self, scope: str | None = None) -> "networkx.MultiDiGraph":
        """The mapped concepts, or with `scope="all"` every one, as a NetworkX graph."""
        from graphsvc.exports.handover import to_networkx

        return to_networkx(self.graph, scope)

    def to_rdflib(self, scope: str | None = None) -> "rdflib.Graph":
        """The statements of the thesaurus, and the results, as an rdflib graph."""
        from graphsvc.exports.handover import to_rdflib

        return to_rdflib(self.graph, scope)

    @cached_property
    def _registry(self) -> Registry:
        return Registry(self._plugins_dirs).reporting_failures()

    def _phase(self, start: float, end: float) -> Progress:
        return portion(self._progress, start, end)

    @contextmanager
    def _writing(self) -> Iterator[None]:
        def on_wait() -> None:
            self._progress(0, "waiting for another program that is changing this project")

        with self._store.writing(on_wait):
            yield

    def _analyze_with_outputs(
        self, store: FolderStore, files: NewFiles, settings: Settings
    ) -> None:
        """One process seeks the findings while the other maps and draws."""
        hand = SecondHand(store, self._registry)
        with self._writing(), closing(Drafts(hand)) as drafts, hand.helping():
            state, inputs = self._with_files(files, self._phase(0, 0.25))
            begin = partial(begin_outputs, drafts, state)
            progress = self._phase(0.25, 0.8)
            state = run_standard_steps(state, settings, self._registry, progress, begin, hand)
            state = self._with_release(state)
            store.commit(state, inputs)
            write_outputs(drafts, state, self._phase(0.8, 1))

    def _with_files(self, files: NewFiles, progress: Progress) -> tuple[State, Inputs | None]:
        from graphsvc.reading.joining.dataset import join

        before = self._store.state() if self._store.exists() else None
        if not files:
            if before is None:
                raise nothing_to_load()
            return before, None
        inputs = add_files(self._store.inputs(), files, progress)
        progress(1, "resolving concepts")
        dataset = join(inputs)
        for warning in dataset.warnings:
            log.warning("%s", warning)
        checksum = dataset_checksum(dataset)
        if before is None:
            return State(dataset, checksum), inputs
        return replace(before, dataset=dataset, checksum=checksum), inputs

    def _with_release(self, state: State) -> State:
        """With what a new release changed, or else with what the last one did."""
        if not self._store.exists() or (before := self._store.state()).dataset is state.dataset:
            return state
        from graphsvc.review.releases import is_other_release, release_of

        release = before.dataset.release
        if is_other_release(before.graph, state.graph):
            release = release_of(before.graph, state.graph)
        return replace(state, dataset=replace(state.dataset, release=release)) if release else state

    def _after(self, plugin: str, params: Mapping[str, Any], progress: Progress) -> State:
        runner = Runner(self._store.state(), self._registry, progress, watcher=self._watcher)
        runner.request(plugin, params, choose=True)
        runner.step(plugin)
        return runner.finish()

    def _commit(self, state: State, inputs: Inputs | None = None) -> None:
        self._progress(0.8, "saving" if self.folder else "")
        self._store.commit(state, inputs)
        if isinstance(self._store, FolderStore) and written_outputs(self._store.folder):
            refresh_outputs(self._store, state, self._registry, self._phase(0.8, 1))


def load(
    thesaurus: Any = None,
    corpus: Any = None,
    network: Any = None,
    *,
    folder: PathLike | None = None,
    **options: Any,
) -> Project:
    """Load files into the project in `folder`, or into one in memory. See `Project.load`."""
    project = Project(folder)
    project.load(thesaurus, corpus, network, **options)
    return project


def analyze(
    thesaurus: Any = None,
    corpus: Any = None,
    network: Any = None,
    *,
    folder: PathLike | None = None,
    **options: Any,
) -> Project:
    """Load files and run the standard plugins. See `Project.analyze`."""
    project = Project(folder)
    project.analyze(thesaurus, corpus, network, **options)
    return project
