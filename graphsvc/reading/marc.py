"""MARC records, one at a time: binary (ISO 2709), MARCXML, and MarcEdit's text."""

import codecs
import re
from collections.abc import Iterator
from typing import TYPE_CHECKING
from xml.etree.ElementTree import Element

from graphsvc.reading.decoding import Text
from graphsvc.reading.source import BLOCK, Source
from graphsvc.reading.wording import quoted
from graphsvc.reading.xml_text import xml_records

if TYPE_CHECKING:
    from pymarc import Record

BINARY, XML, MNEMONIC = "MARC 21", "MARCXML", "MARC text"
_END_OF_FIELD, _END_OF_RECORD = b"\x1e", b"\x1d"
_LONGEST_RECORD = 2**24  # the standard allows 99,999 bytes, which some systems exceed
_PADDING = b" \r\n\x00\x1a" + codecs.BOM_UTF8
_BLANK_LEADER = " " * 24
_STARTS = {
    BINARY: re.compile(  # a sound leader and directory, or damaged ones before the first field
        rb"\A\s*(?:\d{5}[ -~]{7}\d{5}[ -~]{7}(?:\w{3}\d{9})+\d*\Z|\d{4}[ -~]{30,}[\x1e\x1f])"
    ),
    MNEMONIC: re.compile(rb"\A\s*=(?:LDR|000)  "),
    XML: re.compile(
        rb"<(?:[\w.-]+:)?record\b[^<>]*>\s*(?:<!--.*?-->\s*)?"
        rb"<(?:[\w.-]+:)?(?:leader|controlfield|datafield)\b"
    ),
}
_FIELD_WITHIN = re.compile(r"=(?:LDR|00\d)  |=\d{3}  ..\$")
_MNEMONICS = {"{dollar}": "$", "{bsol}": "\\", "{lcub}": "{", "{rcub}": "}"}


def marc_format(source: Source) -> str | None:
    """Which form of MARC this is, if any. Ask before making a `Text`: binary MARC is none."""
    head = source.head.replace(b"\0", b"").lstrip(_PADDING + b"\xff\xfe")  # UTF-16 too
    if head.startswith(b"<"):
        return XML if _STARTS[XML].search(head) else None
    return next((form for form in (BINARY, MNEMONIC) if _STARTS[form].match(head)), None)


def marc_records(source: Source, encoding: str | None = None) -> Iterator["Record"]:
    """Every record. A damaged one stops the reading, with its place."""
    form = marc_format(source)
    if form == BINARY:
        return _binary_records(source, encoding)
    text = Text(source, encoding)
    return _mnemonic_records(text) if form == MNEMONIC else _xml_records(text)


def is_authority(record: "Record") -> bool:
    return str(record.leader)[6] == "z"


def _binary_records(source: Source, encoding: str | None) -> Iterator["Record"]:
    """Split at their end marks, since the lengths that records state are often wrong."""
    from pymarc.exceptions import PymarcException

    number, rest = 0, b""
    with source.open() as stream:
        while len(rest) < _LONGEST_RECORD and (block := stream.read(BLOCK)):
            *whole, rest = (rest + block).split(_END_OF_RECORD)
            for content in filter(None, (each.lstrip(_PADDING) for each in whole)):
                number += 1
                try:
                    yield _decoded(content, encoding)
                except UnicodeError:
                    raise source.error(
                        f"record {number:,} is neither UTF-8 nor MARC-8. Name its encoding with "
                        "--encoding."
                    ) from None
                except (PymarcException, ValueError, LookupError) as error:
                    raise source.error(
                        f"record {number:,} is damaged ({error}). Export the records again, as "
                        "MARCXML if you can."
                    ) from None
    if rest.strip(_PADDING):
        raise source.error(f"record {number + 1:,} has no end: the file is cut short.")


def _decoded(content: bytes, encoding: str | None) -> "Record":
    from pymarc import Record

    # pymarc trusts the directory, so a wrong one would shift text from field to field.
    directory, *fields = content.removesuffix(_END_OF_FIELD).split(_END_OF_FIELD)
    stated = [int(directory[at + 3 : at + 7]) - 1 for at in range(24, len(directory), 12)]
    if sorted(stated) != sorted(map(len, fields)) or int(content[12:17]) != len(directory) + 1:
        raise ValueError("its directory does not fit its fields")
    # Leaders often name the wrong encoding; MARC-8 beyond ASCII is next to never valid UTF-8.
    is_utf8 = b"\x1b" not in content and content.decode(errors="ignore").encode() == content
    scheme = b"a" if is_utf8 or (content[9:10] == b"a" and not encoding) else b" "
    content = b"00000" + content[5:9] + scheme + content[10:] + _END_OF_RECORD
    if encoding and not is_utf8:  # pymarc takes its own spelling of Latin-1 to mean MARC-8
        return Record(content, file_encoding=encoding.upper())  # type: ignore[arg-type]
    return Record(content)  # type: ignore[arg-type]


def _xml_records(text: Text) -> Iterator["Record"]:
    for _, outer in xml_records(text, {"record"}):
        # OAI-PMH and SRU wrap each in a record of theirs.
        yield from (each for each in map(record_in_xml, outer.iter("record")) if each.fields)


def record_in_xml(element: Element) -> "Record":
    from pymarc import Field, Indicators, Subfield

    record = _empty_record(element.findtext("leader") or "")
    for child in element:
        tag = child.get("tag", "")
        if child.tag == "controlfield":
            record.add_field(Field(tag, data=child.text or ""))
        elif child.tag == "datafield":
            marks = Indicators(child.get("ind1") or " ", child.get("ind2") or " ")
            parts = [Subfield(each.get("code", ""), each.text or "") for each in child]
            record.add_field(Field(tag, marks, parts))
    return record


def _mnemonic_records(text: Text) -> Iterator["Record"]:
    from pymarc import Field, Indicators, Subfield

    def plain(value: str) -> str:
        return re.sub(r"\{\w+\}", lambda name: _MNEMONICS.get(name[0], name[0]), value)

    record = None
    for number, line in enumerate(text.lines(), 1):
        if not line.strip():
            continue
        found = re.fullmatch(r"=(LDR|00\d)  (.*)|=(\w{3})  (.)(.)\$(.*)", line.rstrip("\n"))
        if _FIELD_WITHIN.search(line, 1):
            raise text.source.error("two fields stand in one line. Give each its own.", number)
        if found and found[1] in ("LDR", "000"):
            if record is not None:
                yield record
            record = _empty_record(found[2].replace("\\", " "))
        elif not found or record is None:
            cause = f"{quoted(line.strip())} is no MARC field, such as =150  \\\\$aBoats."
            raise text.source.error(cause, number)
        elif found[1]:
            record.add_field(Field(found[1], data=found[2].replace("\\", " ")))
        else:
            marks = Indicators(*(mark.replace("\\", " ") for mark in found.group(4, 5)))
            parts = [Subfield(part[:1], plain(part[1:])) for part in found[6].split("$")]
            record.add_field(Field(found[3], marks, parts))
    if record is not None:
        yield record


def _empty_record(leader: str) -> "Record":
    from pymarc import Leader, Record

    record = Record()
    record.leader = Leader((leader + _BLANK_LEADER)[: len(_BLANK_LEADER)])
    return record
