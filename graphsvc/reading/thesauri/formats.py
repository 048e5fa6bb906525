"""Telling a thesaurus's format from its content."""

from collections.abc import Callable

from graphsvc.reading.decoding import Text
from graphsvc.reading.foreign import refuse_known_format
from graphsvc.reading.json_text import is_json
from graphsvc.reading.marc import marc_format
from graphsvc.reading.options import ReadOptions
from graphsvc.reading.rdf.syntax import SYNTAXES, is_turtle
from graphsvc.reading.source import Source
from graphsvc.reading.thesauri.authority import read_authority
from graphsvc.reading.thesauri.jskos import is_jskos, read_jskos
from graphsvc.reading.thesauri.spreadsheet import is_table_by_flags, read_table
from graphsvc.reading.thesauri.tagged import is_tagged, read_tagged
from graphsvc.reading.thesauri.templates import read_template
from graphsvc.reading.thesauri.triples import Converted
from graphsvc.reading.workbook import is_workbook
from graphsvc.reading.xml_text import is_xml

_CONVERTERS: dict[str, Callable[[Source, ReadOptions], Converted]] = {
    "table": read_table,
    "tagged": read_tagged,
    "jskos": read_jskos,
    "marc": read_authority,
}
FORMATS = (*SYNTAXES, *_CONVERTERS, "sparql")


def converted_unless_rdf(source: Source, options: ReadOptions) -> Converted | None:
    asked = options.thesaurus_format
    if asked in _CONVERTERS:
        return _CONVERTERS[asked](source, options)
    if marc_format(source):
        return read_authority(source, options)
    if asked not in SYNTAXES:
        refuse_known_format(source)
    if not is_workbook(source):
        text = Text(source, options.encoding)
        text.refuse_web_page()
        if asked not in SYNTAXES and is_jskos(text):
            return read_jskos(source, options)
        if asked in SYNTAXES or is_xml(text) or is_json(text) or is_turtle(text):
            return None
        if not is_table_by_flags(options) and is_tagged(text):
            return read_tagged(source, options)
    template = None if is_table_by_flags(options) else read_template(source, options)
    return template or read_table(source, options)
