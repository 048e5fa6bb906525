"""Pajek's .net files, and the first network of a .paj project.

NetworkX's reader passes over sections that it does not know, such as *Arcslist, without a word.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from graphsvc.model.inputs import NetworkFile
from graphsvc.reading.decoding import Text
from graphsvc.reading.networks.edges import EdgeList
from graphsvc.reading.source import Source
from graphsvc.reading.wording import counted, quoted

#: Vertices need no lines of their own, so a short file could ask for any amount of memory.
MOST_UNLISTED_VERTICES = 5_000_000
_START = re.compile(r"\s*(?:[%#][^\n]*+\s*+)*+\*(vertices|network|partition|vector)\b", re.I)
_VERTEX = re.compile(r'(\d+)(?:\s+(?:"(.*?)"(?=\s|$)|([^"\s]\S*))|$)')
_RELATION = re.compile(r"^\d+:\s*")
#: What may follow an edge's ends in place of a weight: its looks, or its times.
_NO_WEIGHT = re.compile(r"[wcpsal]|ap|l[prca]|lphi|fos|font|[hak][12]|\[.*", re.I)
_LINKS = ("edges", "arcs", "edgeslist", "arcslist", "matrix")
_OTHER_OBJECTS = ("partition", "vector", "permutation", "cluster", "hierarchy")


@dataclass
class _Section:
    name: str
    arguments: list[str]
    line: int
    rows: list[tuple[int, str]] = field(default_factory=list)


def is_pajek(text: Text) -> bool:
    return bool(_START.match(text.head))


def read_pajek(text: Text) -> NetworkFile:
    source = text.source
    vertices, *links = _first_network(text)
    edges = EdgeList(source, text.warnings)
    sizes = _add_vertices(edges, vertices, source)
    for section in links:
        found = _cells(section, sizes, source) if section.name == "matrix" else _links(section)
        for line, ends, weight in found:
            numbers = [int(end) if end.isdecimal() and len(end) < 20 else None for end in ends]
            if len(ends) < 2 or any(number not in edges.numbers for number in numbers):
                cause = f"{quoted(' '.join(ends))} are not two of its {sizes[0]:,} vertices."
                raise source.error(f"{cause} An edge starts with the numbers of its ends.", line)
            edges.add_edge(numbers[0], numbers[1], weight, line)
    return edges.finished("Pajek")


def _first_network(text: Text) -> list[_Section]:
    """Its *Vertices, and then the sections of its links."""
    sections: list[_Section] = []
    for number, line in enumerate(map(str.strip, text.lines()), 1):
        if line.startswith("*"):
            name, *arguments = line[1:].replace(":", " :").split() or [""]
            sections.append(_Section(name.lower(), arguments, number))
        elif line and sections and not line.startswith(("%", "#")):
            sections[-1].rows.append((number, line))
    networks: list[list[_Section]] = []
    for before, section in zip([None, *sections], sections, strict=False):
        if section.name == "vertices":
            if before is None or before.name not in _OTHER_OBJECTS:
                networks.append([section])
        elif section.name in _LINKS and networks:
            networks[-1].append(section)
        elif section.name not in ("network", *_OTHER_OBJECTS) and section.rows:
            raise text.source.error(
                f"{quoted('*' + section.name)} is not read here. A Pajek network has *Vertices, "
                "and then *Edges, *Arcs, *Edgeslist, *Arcslist or *Matrix.",
                section.line,
            )
    if not networks:
        raise text.source.error("a Pajek network starts with *Vertices and their number.")
    if len(networks) > 1:
        text.warnings.append(f"of {len(networks)} networks, read the first.")
    return networks[0]


def _add_vertices(edges: EdgeList, section: _Section, source: Source) -> list[int]:
    """Gives their number and, in a network of two modes, how many are of the first."""
    sizes = [int(word) for word in section.arguments[:2] if re.fullmatch("[0-9]{1,12}", word)]
    if not sizes or sizes[0] > MOST_UNLISTED_VERTICES + len(section.rows):
        cause = f"*Vertices needs their number, of at most {MOST_UNLISTED_VERTICES:,}."
        raise source.error(cause, section.line)
    for line, row in section.rows:
        if not (found := _VERTEX.match(row)):
            raise source.error(f'{quoted(row)} is no vertex, such as 1 "Sea level".', line)
        if int(found[1]) in edges.numbers:
            raise source.error(f"vertex {found[1]} is listed twice. Is *Edges missing?", line)
        edges.add_node(int(found[1]), found[2] or found[3] or "")
    if len(edges.numbers) < sizes[0]:
        for number in range(1, sizes[0] + 1):
            edges.add_node(number, "")
    return sizes


def _links(section: _Section) -> Iterator[tuple[int, list[str], str]]:
    for line, row in section.rows:
        words = _RELATION.sub("", row).split() or [row]
        if section.name.endswith("list"):  # a minus sign there only asks for an undirected line
            yield from ((line, [words[0], end.lstrip("-")], "") for end in words[1:])
        else:
            has_weight = len(words) > 2 and not _NO_WEIGHT.fullmatch(words[2])
            yield line, words[:2], words[2] if has_weight else ""


def _cells(
    section: _Section, sizes: list[int], source: Source
) -> Iterator[tuple[int, list[str], str]]:
    """A row may run over several lines. With two modes, the rows are those of the first."""
    before = sizes[1] if len(sizes) > 1 else 0
    height, width = before or sizes[0], sizes[0] - before
    cells = [(line, cell) for line, row in section.rows for cell in row.split()]
    if len(cells) != height * width:
        cause = f"the matrix has {counted(len(cells), 'cell')}, and needs {height} by {width}."
        raise source.error(cause, section.line)
    for at, (line, cell) in enumerate(cells):
        if cell.strip("0.,"):
            yield line, [str(at // width + 1), str(at % width + before + 1)], cell
