"""What the readers make of the first rows of some files, before anything is loaded."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass, field, replace
from itertools import islice
from pathlib import Path
from typing import Any

from graphsvc.errors import InputError
from graphsvc.model.inputs import CorpusFile
from graphsvc.model.report import FileReport
from graphsvc.model.thesaurus import Thesaurus
from graphsvc.progress import Progress, silent
from graphsvc.reading import networks, thesauri
from graphsvc.reading.beginnings import beginning
from graphsvc.reading.corpora import formats as corpora
from graphsvc.reading.corpora.collecting import Collector
from graphsvc.reading.corpora.columns import is_known
from graphsvc.reading.corpora.records import Reading, as_term, as_text, fields_of
from graphsvc.reading.decoding import Text
from graphsvc.reading.joining.replacements import replacement_list
from graphsvc.reading.json_text import is_json
from graphsvc.reading.misplaced import likely_role
from graphsvc.reading.networks.combining import combined
from graphsvc.reading.networks.tabular import open_network_table
from graphsvc.reading.options import VARIANT_CHOICES, ReadOptions
from graphsvc.reading.rdf.syntax import is_turtle
from graphsvc.reading.source import Source, sources_in
from graphsvc.reading.tables import SAMPLE_ROWS, Table, open_table
from graphsvc.reading.thesauri.spreadsheet.columns import use_of
from graphsvc.reading.workbook import is_workbook
from graphsvc.reading.xml_text import is_xml

#: Most thesauri fit, and they tell which columns of a corpus hold keywords. It takes a second.
BYTES_READ = 6 * 2**20
ROWS_SHOWN, COLUMNS_SHOWN, CHARACTERS_SHOWN = 4, 200, 120
FORMATS = {
    "thesaurus_format": [name for name in thesauri.FORMATS if name != "sparql"],
    "corpus_format": corpora.FORMATS,
    "network_format": networks.FORMATS,
    "variants": VARIANT_CHOICES,
}


@dataclass
class FilePreview:
    file: str
    role: str
    likely_role: str | None
    is_whole: bool  # or else only its beginning was read
    format: str = ""
    counts: dict[str, int] = field(default_factory=dict)
    columns: list[str] = field(default_factory=list)
    uses: dict[str, list[str]] = field(default_factory=dict)  # use -> columns
    rows: list[list[str]] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    error: str | None = None

    def take(self, report: FileReport) -> None:
        self.format = report.format
        self.uses = {use: [name.strip() for name in names] for use, names in report.columns.items()}
        self.counts = report.counts if self.is_whole else {}
        self.warnings = [text.removeprefix(f"{report.file}: ") for text in report.warnings]

    def show(self, columns: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
        self.columns = [name.strip() for name in columns[:COLUMNS_SHOWN]]
        self.rows = [
            [cell[:CHARACTERS_SHOWN] for cell in row[:COLUMNS_SHOWN]] for row in rows[:ROWS_SHOWN]
        ]

    @contextmanager
    def catching(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.error = str(error)


def preview(
    files: Mapping[str, Sequence[Path]], options: ReadOptions, thesaurus: Thesaurus | None = None
) -> dict[str, Any]:
    """`files`, by role, are copies: a large one is cut down to its beginning."""
    options = replace(options, workers=1)
    looks = {
        role: {path: _first_look(path, role, options) for path in files.get(role, ())}
        for role in ("thesaurus", "corpus", "network")
    }
    if looks["thesaurus"]:
        thesaurus = _thesauri(looks["thesaurus"], options)
    for path, look in looks["corpus"].items():
        _corpus(path, look, _Sampler(thesaurus, options))
    if looks["network"]:
        _networks(looks["network"], options)
    everything = [look for by_path in looks.values() for look in by_path.values()]
    for look in everything:
        if not look.is_whole and not look.rows:
            look.error = None  # XML and JSON are broken by the cut
    return {"files": list(map(asdict, everything)), "choices": FORMATS}


def _first_look(path: Path, role: str, options: ReadOptions) -> FilePreview:
    likely = likely_role(path, options)
    if start := beginning(path, BYTES_READ):
        path.write_bytes(start)
    return FilePreview(path.name, role, likely, start is None)


def _thesauri(looks: Mapping[Path, FilePreview], options: ReadOptions) -> Thesaurus | None:
    thesaurus = None
    looks = {path: look for path, look in looks.items() if not _is_list(path, look, options)}
    try:
        thesaurus = thesauri.read_thesaurus(list(looks), options, silent) if looks else None
    except InputError as error:
        faulty = [look for look in looks.values() if str(error).startswith(look.file)]
        for look in faulty or looks.values():
            look.error = str(error)
    for path, look in looks.items():
        for source in thesaurus.sources if thesaurus else ():
            if source.report.file.partition("/")[0] == look.file and not look.format:
                look.take(source.report)
        if thesaurus and len(looks) == 1 and look.is_whole:
            look.counts = {"concepts": len(thesaurus), "broader links": len(thesaurus.broader)}
        _show_table(path, look, options, lambda name: bool(use_of(name)))
    return thesaurus


def _is_list(path: Path, look: FilePreview, options: ReadOptions) -> bool:
    """Whether it is a list of replacements, sound or not."""
    with look.catching():
        if found := replacement_list(path, options):
            look.take(found.report)
    return bool(look.format or look.error)


class _Sampler(Collector):
    """Reads only the first documents, and keeps them to be shown."""

    names: Sequence[str] = ()
    records: Sequence[Mapping[str, Any]] = ()
    is_whole = True

    def collect(
        self, corpus: str, source: Source, reading: Reading, progress: Progress
    ) -> CorpusFile:
        items = list(islice(reading.items, SAMPLE_ROWS + 1))
        self.is_whole &= len(items) <= SAMPLE_ROWS
        if not self.records:
            self.names = reading.names
            self.records = [fields_of(item, source.name, reading.place) for item in items]
        return super().collect(corpus, source, replace(reading, items=items), progress)


def _corpus(path: Path, look: FilePreview, sampler: _Sampler) -> None:
    with look.catching():
        first, *others = corpora.read_corpus("corpus", path, sampler, silent)
        look.is_whole &= sampler.is_whole and not others
        look.take(first.report)
    if sampler.names or not sampler.records:
        _show_table(path, look, sampler.options, lambda name: is_known(name, sampler.options))
    if sampler.records and not look.rows:
        names = list(dict.fromkeys(name for fields in sampler.records for name in fields))
        shown = sampler.records[:ROWS_SHOWN]
        look.show(names, [[_cell(fields.get(name)) for name in names] for fields in shown])


def _cell(value: Any) -> str:
    return "; ".join(map(as_term, value)) if isinstance(value, list | tuple) else as_text(value)


def _networks(looks: Mapping[Path, FilePreview], options: ReadOptions) -> None:
    parts = []
    for path, look in looks.items():
        with look.catching():
            sources = sources_in(path)
            is_alone = len(looks) == len(sources) == 1
            parts += [networks.read_part(source, options, is_alone) for source in sources]
            look.take(parts[-len(sources)].report)
        _show_table(path, look, options, None)
    if all(look.is_whole and not look.error for look in looks.values()):
        with look.catching():
            combined(parts)


def _show_table(
    path: Path, look: FilePreview, options: ReadOptions, is_usual: Callable[[str], bool] | None
) -> None:
    """Shows the file's first rows if it is the table that was read, or one that could not be."""
    used = {name for names in look.uses.values() for name in names}
    if not used and not look.error:
        return
    with suppress(InputError):
        source = sources_in(path)[0]
        if not is_workbook(source):
            text = Text(source, options.encoding)
            if is_xml(text) or is_json(text) or is_turtle(text):
                return
        table: Table = (
            open_table(source, options, lambda name: name in used or is_usual(name))
            if is_usual
            else open_network_table(source, options)
        )
        rows = [cells for _, cells in islice(table.rows(), ROWS_SHOWN)]
        if used <= set(table.names):
            look.show(table.names, rows)
        elif all(map(str.isdecimal, used)):  # the reader found that the first row is no header
            look.show([str(at + 1) for at in range(len(table.names))], [table.names, *rows])
