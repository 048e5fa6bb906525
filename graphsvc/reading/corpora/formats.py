"""Telling a corpus's format from its content, and reading it."""

import logging
import re
from collections import defaultdict
from pathlib import Path

from graphsvc.errors import InputError, unknown_name
from graphsvc.model.inputs import CorpusFile
from graphsvc.progress import Progress, portion
from graphsvc.reading.addresses import Address
from graphsvc.reading.corpora import (
    annif,
    answers,
    bibtex,
    catalogues,
    embase,
    feeds,
    folders,
    harvest,
    json_records,
    tabular,
    tagged,
)
from graphsvc.reading.corpora.collecting import Collector
from graphsvc.reading.corpora.columns import is_known
from graphsvc.reading.corpora.rdf_documents import read_rdf_documents
from graphsvc.reading.corpora.records import Reading
from graphsvc.reading.corpora.repairs import with_unnamed_column
from graphsvc.reading.decoding import Text
from graphsvc.reading.foreign import refuse_known_format
from graphsvc.reading.json_text import is_json
from graphsvc.reading.rdf.syntax import is_turtle
from graphsvc.reading.source import Source, sources_in
from graphsvc.reading.tables import open_table
from graphsvc.reading.totals import without_total
from graphsvc.reading.wording import counted, some
from graphsvc.reading.workbook import is_workbook
from graphsvc.reading.xml_text import is_xml, root_name

log = logging.getLogger("graphsvc")

FORMATS = (
    "table",
    "answers",
    "json",
    "jsonl",
    *tagged.DIALECTS,
    "bibtex",
    "embase-rows",
    "feed",
    "rdf",
    "text",
    "annif",
    *catalogues.FORMATS,
    "oai",
)
_NOT_TEXT = re.compile(r"pdf|docx?|pptx?|odt|rtf|png|jpe?g|gif|tiff?|html?")


def read_corpus(
    name: str, path: Path | str, collector: Collector, progress: Progress
) -> list[CorpusFile]:
    """A text, unlike a path, is a URL."""
    options = collector.options
    if options.corpus_format not in (None, *FORMATS):
        raise unknown_name("corpus format", options.corpus_format or "", FORMATS)
    if isinstance(path, str):
        sources = harvest.fetched(path, options.corpus_format, portion(progress, 0, 0.5))
        progress, path = portion(progress, 0.5, 1), Address(path).base
    else:
        sources = sources_in(path)
    path = Path(path)
    is_folder = path.is_dir() or len(sources) > 1
    if is_folder:
        sources = _without_other_files(sources, path)
    texts = [source for source in sources if _is_one_document(source, is_folder, collector)]
    folder = folders.Folder(sources, texts)
    others = [member for each in sources if each not in folder.taken for member in each.members()]

    files = []
    if folder.taken:
        source, reading = folder.read(name, path, options)
        reading = annif.with_suggestions(reading, source, options.min_score)
        files.append(collector.collect(name, source, reading, progress))
    groups: dict[str | Source, list[Source]] = defaultdict(list)
    for source in others:  # a catalogue often comes as a file for each record, or each page
        groups[catalogues.catalogue_format(source, options) or source].append(source)
        if len(others) > 1:
            source.forget_content()
    for number, (format, members) in enumerate(groups.items()):
        part = portion(progress, number / len(groups), (number + 1) / len(groups))
        part(0, f"reading {members[0].name}")
        if isinstance(format, Source):
            try:
                files.append(_read_file(name, format, collector, part))
            except InputError:
                refuse_known_format(format)  # which says more than "no column of keywords"
                raise
            if options.vocabulary:
                log.warning(
                    "%s: --vocabulary serves only catalogue records, so all its keywords were "
                    "read. --concept-column chooses a column or field.",
                    format.name,
                )
            continue
        source = members[0]
        if len(members) > 1:
            source = folders.as_one(path.resolve(), members, f"#{format}")
        reading = catalogues.read_catalogue(source, members, format, options)
        files.append(collector.collect(name, source, reading, part))
    return files


def _without_other_files(sources: list[Source], path: Path) -> list[Source]:
    skipped = [s for s in sources if _NOT_TEXT.fullmatch(folders.stem_and_ending(s)[1])]
    listing = some(source.name for source in skipped)
    if len(skipped) == len(sources):
        raise InputError(f"it holds no text files, only {listing}. Save them as .txt.", file=path)
    if skipped:
        log.warning("Skipped %s other than plain text: %s.", counted(len(skipped), "file"), listing)
    return sorted(set(sources) - set(skipped), key=lambda source: source.name)


def _is_one_document(source: Source, is_in_folder: bool, collector: Collector) -> bool:
    asked, ending = collector.options.corpus_format, folders.stem_and_ending(source)[1]
    if asked not in (None, "annif"):
        return asked == "text" and ending not in (*folders.SUBJECT_ENDINGS, "annif")
    if not is_in_folder or ending not in ("txt", "md", "text", "json"):
        return False
    if catalogues.catalogue_format(source, collector.options):
        return False
    text = Text(source, collector.options.encoding)
    if ending == "json":
        is_single = (
            bool(re.match(r"\s*\{", text.head)) and len(re.findall(r'"text"\s*:', text.head)) == 1
        )
    else:
        is_export = text.head.startswith("PT\t") or re.match(r"[^\t\n]*\t<\w+:", text.head)
        is_single = not (is_export or tagged.tagged_dialect(text) or bibtex.is_bibtex(text))
    source.forget_content()
    return is_single


def _read_file(name: str, source: Source, collector: Collector, progress: Progress) -> CorpusFile:
    options = collector.options
    format = None if options.corpus_format == "annif" else options.corpus_format
    if not is_workbook(source) and format not in ("table", "answers"):
        text = Text(source, options.encoding)
        text.refuse_web_page()
        if format := format or _format_of(text):
            reading = _reading(text, format, options.context)
            if not options.concept_column:
                reading = annif.with_suggestions(reading, source, options.min_score)
            return collector.collect(name, source, reading, progress)
    table = open_table(source, options, lambda column: is_known(column, options))
    table = without_total(with_unnamed_column(table, options))
    may_tick = format != "answers" and not options.concept_column
    if may_tick and (ticked := tabular.ticked_columns(table, collector.resolver)):
        table = tabular.with_ticks_as_keywords(table, ticked)
    if format == "answers" or (not format and answers.holds_answers(table, options)):
        return answers.read_answers(name, table, options)
    reading = tabular.read_table(table, options, collector.resolver)
    return collector.collect(name, source, reading, progress)


def _format_of(text: Text) -> str | None:
    if is_xml(text):
        if not feeds.is_feed(text) and "22-rdf-syntax-ns" not in text.head:
            raise text.source.error(
                f"XML with the root <{root_name(text)}> is not read. Export the documents as RIS, "
                "CSV, MARC, MODS, Dublin Core or RDF."
            )
        return "feed" if feeds.is_feed(text) else "rdf"
    if is_json(text):
        if re.search(r'"@(context|graph)"|"@id".*"http://purl.org/dc/', text.head[:5000], re.S):
            return "rdf"
        return "jsonl" if json_records.is_json_lines(text) else "json"
    if annif.is_printout(text):
        return "annif"
    if is_turtle(text):
        return "rdf"
    if embase.has_a_row_for_each_field(text):
        return "embase-rows"
    return tagged.tagged_dialect(text) or ("bibtex" if bibtex.is_bibtex(text) else None)


def _reading(text: Text, format: str, context: str | None) -> Reading:
    if format in tagged.DIALECTS:
        return tagged.read_tagged(text, format)
    if format == "rdf":
        return read_rdf_documents(text, context)
    readers = {
        "json": json_records.read_json,
        "jsonl": json_records.read_json_lines,
        "bibtex": bibtex.read_bibtex,
        "embase-rows": embase.read_rows,
        "annif": annif.read_printout,
        "feed": feeds.read_feed,
    }
    return readers[format](text)
