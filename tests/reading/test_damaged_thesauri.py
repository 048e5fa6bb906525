"""One deleted character in a tagged format: the place is named, or other records lose nothing."""

import json
import random
import re

import pytest
from support.thesauri import as_marc, as_marc_text, as_marcxml

import graphsvc
from graphsvc.reading.options import ReadOptions
from graphsvc.reading.thesauri import read_thesaurus

#: Each states its own links only, so that no other record makes up for a loss.
TERMS = {
    "Boats": [("UF", "Vessels"), ("NT", "Canoes"), ("NT", "Car ferries"), ("RT", "Harbours")],
    "Canoes": [("UF", "Dugouts"), ("UF", "Pirogues"), ("RT", "Tides")],
    "Car ferries": [("RT", "Harbours"), ("UF", "Ro-ro ships")],
    "Harbours": [("UF", "Ports"), ("NT", "Marinas")],
    "Marinas": [("RT", "Canoes"), ("RT", "Yachts")],
    "Tides": [("RT", "Marinas"), ("UF", "Ebb and flow")],
    "Yachts": [("BT", "Boats"), ("UF", "Sloops")],
}
MARC_FIELDS = {"UF": "450 $a", "BT": "550 $wg$a", "NT": "550 $wh$a", "RT": "550 $a"}
JSKOS_FIELDS = {"BT": "broader", "NT": "narrower", "RT": "related"}


def tagged(first, further=None, between="\n"):
    def record(term, fields):
        tags = [None, *(tag for tag, _ in fields)]
        lines = [
            (further if further and tag == before else first).format(tag, value)
            for before, (tag, value) in zip(tags, fields, strict=False)
        ]
        return ("\n".join([term, *lines]) + "\n" + between).encode()

    return record


def marc(written):
    def record(term, fields):
        content = written([[f"150 $a{term}", *(MARC_FIELDS[tag] + text for tag, text in fields)]])
        return content.split(b"\n")[1] + b"\n" if written is as_marcxml else content

    return record


def jskos(term, fields):
    record = {"uri": "urn:" + term[:3], "prefLabel": {"en": term}, "altLabel": {"en": []}}
    for tag, value in fields:
        if tag == "UF":
            record["altLabel"]["en"].append(value)
        else:
            record.setdefault(JSKOS_FIELDS[tag], []).append({"uri": "urn:" + value[:3]})
    return json.dumps(record).encode() + b"\n"


FORMATS = {
    "indented": tagged("\t{} {}", between=""),
    "MultiTes": tagged("  {}: {}", "      {1}"),
    "TemaTres": tagged("\t{}: {}"),
    "flat": tagged("{}: {}", "===: {1}"),
    "flat without colons": tagged("{} {}"),
    "JSKOS": jskos,
    "MARC": marc(as_marc),
    "MARCXML": marc(as_marcxml),
    "MARC text": marc(as_marc_text),
}


def stated(term):
    forms = {"UF": "{} UF {}", "BT": "{} BT {}", "NT": "{1} BT {0}"}
    return {
        forms[tag].format(term, value) if tag in forms else " RT ".join(sorted([term, value]))
        for tag, value in TERMS[term]
    }


def read(file, content):
    """The statements, and the warnings. A concept whose name was damaged keeps its URI's."""
    file.write_bytes(content)
    thesaurus = read_thesaurus([file], ReadOptions(), lambda *_: None)
    by_uri = {"urn:" + term[:3]: term for term in TERMS}
    names = [by_uri.get(*pair) for pair in zip(thesaurus.uris, thesaurus.names, strict=True)]
    found = {f"{names[a]} BT {names[b]}" for a, b in thesaurus.broader}
    found |= {" RT ".join(sorted([names[a], names[b]])) for a, b in thesaurus.related}
    for concept, name in enumerate(names):
        found |= {
            f"{name} UF {text}" for kind, _, text in thesaurus.labels.of(concept) if kind == "alt"
        }
    return found, " ".join(thesaurus.sources[0].report.warnings)


@pytest.mark.parametrize("format", FORMATS)
def test_one_deleted_character(tmp_path, format):
    parts = [FORMATS[format](*item) for item in TERMS.items()]
    start, end = (b"<collection>\n", b"</collection>") if format == "MARCXML" else (b"", b"")
    whole, file = start + b"".join(parts) + end, tmp_path / "boats"
    assert read(file, whole) == (set().union(*map(stated, TERMS)), "")
    chance, offset = random.Random(15), len(start)
    for number, (term, part) in enumerate(zip(TERMS, parts, strict=True), 1):
        others = set().union(*(stated(other) for other in TERMS if other != term))
        breaks = [at for at, sign in enumerate(part) if sign < ord(" ")]
        for at in (offset + at for at in {*breaks, *chance.sample(range(len(part)), 10)}):
            where = whole[max(at - 30, 0) : at] + b"^^" + whole[at + 1 : at + 30]
            try:
                found, said = read(file, whole[:at] + whole[at + 1 :])
                if found >= others:
                    continue
            except graphsvc.InputError as error:
                said = str(error)
            unit, right = (
                ("record", number) if format == "MARC" else ("line", 1 + whole.count(b"\n", 0, at))
            )
            named = map(int, re.findall(rf"{unit} (\d+)", said))
            is_unrecognised = at < len("=LDR") and "this is not RDF" in said
            assert is_unrecognised or any(abs(place - right) <= 1 for place in named), (where, said)
        offset += len(part)


def test_a_term_that_no_other_names_and_no_empty_line_sets_apart(tmp_path):
    _, warning = read(
        tmp_path / "boats",
        b"Boats\nNT: Canoes\nNT: Ferries\n\nCanoes\nBT: Boats\n\n"
        b"Ferries\nBT: Boats\n\nHarbours\nUF: Ports\nTides\nUF: Ebb\n",
    )
    assert "further value of the tag above: 'Tides' (line 13)" in warning
