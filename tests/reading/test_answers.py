"""Tables of answers, wherever their names stand."""

import pytest
from support.samples import write

import graphsvc

NAMES = [f"Member {letter}" for letter in "ABCDEFGHIJKL"]


@pytest.mark.parametrize(
    "columns",
    [
        "q1 q2 q3 q4 who",
        "party who q1 q2 q3 q4",
        "number who q1 q2 q3 q4",
        "code q1 q2 who q3 q4",
        "number code town name q1 q2 q3 q4",
    ],
)
def test_names_in_any_column(tmp_path, columns):
    rows = [
        {"who": name, "name": name, "party": "DR"[at % 2], "number": at, "code": f"S{at:03}"}
        | {"town": f"{name[-1]}ville"}
        | {f"q{bit + 1}": ("no", "yes")[at >> bit & 1] for bit in range(4)}
        for at, name in enumerate(NAMES)
    ]
    lines = [columns.split(), *([str(row[key]) for key in columns.split()] for row in rows)]
    file = write(tmp_path, "votes.csv", "\n".join(map(",".join, lines)))
    graph = graphsvc.load(corpus=file).graph
    assert list(graph.labels) == NAMES
    assert len(graph.annotations().documents) == 2 * (4 + ("party" in columns))
