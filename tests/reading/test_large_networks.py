"""An edge list that is read as whole arrays gives what it gives row by row."""

import csv
import io
import random
from collections import Counter

import pytest

import graphsvc
from graphsvc.reading.networks import tabular

NAMES = [
    *("7", "07", "a", "eight by", "eight byt", "sixteen bytes 16", "sixteen bytes 17", "Café 中央"),
    *('a "b"', "c, d; e", "#tag"),
    *(f"http://example.org/concept/{number}" for number in range(300)),
]


def rows(count=700):
    chance = random.Random(0)
    return [
        [chance.choice(NAMES), chance.choice(NAMES), chance.choice(["1", "0.25", "2e1", "0"])]
        for _ in range(count)
    ]


def written(table, **style):
    csv.writer(text := io.StringIO(), **{"lineterminator": "\n"} | style).writerows(table)
    return text.getvalue()


def outcome(file):
    try:
        project = graphsvc.load(network=file)
    except graphsvc.InputError as error:
        return str(error)
    network = project.graph.network
    edges = network.pairs.tolist(), network.weights.tolist()
    return list(project.graph.labels), edges, project.summary()


@pytest.fixture
def both_ways(tmp_path, monkeypatch):
    """Reads the text both ways, and tells whether the quick way served."""

    def compare(text):
        file, served = tmp_path / "edges", []
        file.write_bytes(text.encode())
        with monkeypatch.context() as patch:
            at_once = tabular._at_once
            patch.setattr(tabular, "_at_once", lambda *a: served.append(at_once(*a)) or served[0])
            quick = outcome(file)
            patch.setattr(tabular, "columns_of", lambda *_: None)
            assert quick == outcome(file)
        return quick, any(served)

    return compare


HEADER = [["source", "target", "weight"]]
REGULAR = {
    "commas": written(HEADER + rows()),
    "tabs, no header": written(rows(), delimiter="\t"),
    "all quoted, Windows": written(HEADER + rows(), quoting=csv.QUOTE_ALL, lineterminator="\r\n"),
    "comments above": "# made up\n# by chance\n" + written(rows(), delimiter=" ").rstrip(),
    "decimal commas": written([[a, b, w.replace(".", ",")] for a, b, w in rows()], delimiter=";"),
    "kinds": written(
        [[*HEADER[0], "kind"], *([*row, "x"] for row in rows()), [1, 2, 9, "broader"]]
    ),
}


@pytest.mark.parametrize("form", REGULAR)
def test_regular_lists(both_ways, form):
    (labels, (pairs, weights), _), was_quick = both_ways(REGULAR[form])
    wanted = Counter()
    for first, second, weight in rows():
        if first != second and float(weight):
            wanted[frozenset((first, second))] += float(weight)
    ends = [frozenset(labels[end] for end in pair) for pair in pairs]
    assert was_quick and dict(zip(ends, weights, strict=True)) == wanted


@pytest.mark.parametrize(
    "line",
    [
        *("a,b,-1", "a,b,nan", "a,b,inf", "a,b,many", 'a,b,"1,234"', "a,b,", ",b,1", "a,b"),
        *("a,b,1,2", "a,b\nc,d,1,2", "", "source,target,weight", '"a\nb",c,1', '"a,b,1', " a ,7,1"),
        *('a, "b",1', '5" disk,b,1', "\ufeffa,b,1", "a\0,a,1", "# a, b, 1", "a\xa0b,a b,1"),
    ],
)
def test_an_odd_line_far_down(both_ways, line):
    found, _ = both_ways(f"{REGULAR['commas']}{line}\nx,y,1\n")
    assert not isinstance(found, str) or "line 702" in found or "line 703" in found
