"""Boats, Canoes, Ferries and Harbours, as thesaurus programs and libraries write them."""

from pymarc import Field, Indicators, Record, Subfield, record_to_xml
from support.samples import EX

_TEMATRES = (
    "Title: Sea\r\nAuthor: \r\nURI: http://example.org/\r\nVersion: TemaTres 3\r\n"
    + "_" * 74
    + "\r\n\nBoats\r\ncreated: 2020-01-02 10:11:12\r\n\t{4}: Small craft of any kind \r\n"
    "\t{3}: Vessels\r\n\t{1}: Canoes\r\n\t{1}: Ferries\r\n\t{2}: Harbours\r\n"
    "\nCanoes\r\n\t{0}: Boats\r\n\nFerries\r\n\t{0}: Boats\r\n\nHarbours\r\n\t{2}: Boats\r\n"
    "\nVessels\r\n\n\tUSE: Boats\r\n"
)
TAGGED = {
    "indented": "Boats\n\tUF Vessels\n\tNT Canoes\n\tNT Ferries\n\tRT Harbours\n"
    "Canoes\n\tBT Boats\nFerries\n\tBT Boats\nHarbours\n\tRT Boats\nVessels\n\tUSE Boats\n",
    "continued": "Boats\n  UF: Vessels\n  NT: Canoes\n      Ferries\n  RT: Harbours\n"
    "  SN: Small craft of any kind\n\nCanoes\n  BT: Boats\n\nFerries\n  BT: Boats\n\n"
    "Harbours\n  RT: Boats\n\nVessels\n  USE: Boats\n",
    "flat": "Boats\nUF: Vessels\nNT: Canoes\nNT: Ferries\nRT: Harbours\n\nCanoes\nBT: Boats\n\n"
    "Ferries\nBT: Boats\n\nHarbours\nRT: Boats\n",
    "MultiTes": "7/29/2026 11:55:28 AM\n\nBoats\n  SN: Small craft\n      of any kind\n"
    "  UF: Vessels\n  NT: Canoes\n      Ferries\n  RT: Harbours\n  TNR: 1\n\n"
    "Canoes\n  BT: Boats\n  TNR: 2\n\nFerries\n  BT: Boats\n\nHarbours\n  RT: Boats\n",
    "TemaTres's import": "Boats\nUF: Vessels\nNT: Canoes\n===: Ferries\n\nHarbours\nRT: Boats\n",
    "TemaTres": _TEMATRES.format("BT", "NT", "RT", "UF", "Scope note"),
    "TemaTres in Spanish": _TEMATRES.format("TG", "TE", "TR", "UP", "Nota de alcance"),
    "TemaTres in German": _TEMATRES.format(
        "Oberbegriff: ", "Unterbegriff: ", "Verwandter Begriff: ", "Synonymbegriff: ", "Scope note"
    ),
    "directives": "%top Boats\n# By the harbour office\n\nBoats\nUF Vessels\nNT Canoes\n"
    "NT Ferries\n\nHarbours\nRT Boats\n",
}

JSKOS = [
    {"uri": EX + "1", "prefLabel": {"en": "Boats", "de": "Boote"}, "altLabel": {"en": ["Vessels"]}},
    {
        "uri": EX + "2",
        "prefLabel": {"en": "Canoes", "de": "Kanus"},
        "broader": [{"uri": EX + "1"}],
        "notation": ["1.1"],
    },
    {
        "uri": EX + "3",
        "prefLabel": {"en": "Ferries", "de": "Fähren"},
        "broader": [{"uri": EX + "1"}],
    },
    {"uri": EX + "4", "prefLabel": {"en": "Harbours", "-": ""}, "related": [{"uri": EX + "1"}]},
]

#: "LDR" gives the leader from its sixth place on: the record's status and kind.
AUTHORITIES = [
    [
        "010 $ash 85000001",
        "040 $aDLC$beng",
        "150 $aBoats",
        "450 $aVessels",
        "550 $wh$aFerries",
        "680 $iSmall craft of any kind",
    ],
    ["010 $ash 85000002", "150 $aCanoes", "550 $wg$aBoats and boating$0(DLC)sh 85000001"],
    ["150 $aFerries"],
    ["150 $aHarbours", "550 $aBoats"],
]


def _records(records):
    for fields in records:
        record = Record()
        record.leader[5:7] = "nz"
        for tag, content in (line.split(" ", 1) for line in fields):
            if tag == "LDR":
                record.leader[5 : 5 + len(content)] = content
            else:
                parts = [Subfield(part[0], part[1:]) for part in content.split("$")[1:]]
                record.add_field(Field(tag, Indicators(" ", " "), parts))
        yield record


def as_marc(records):
    return b"".join(record.as_marc() for record in _records(records))


def as_marcxml(records):
    written = b"\n".join(map(record_to_xml, _records(records)))
    return b'<collection xmlns="http://www.loc.gov/MARC21/slim">\n' + written + b"\n</collection>"


def as_marc_text(records):
    return "\n".join(map(str, _records(records))).encode()
