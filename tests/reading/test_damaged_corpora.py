"""With one character deleted, a file is refused near that line, or loses only what was damaged."""

import random
import re

import pytest

import graphsvc
from graphsvc.reading.corpora.collecting import Collector
from graphsvc.reading.corpora.formats import read_corpus
from graphsvc.reading.options import ReadOptions

RECORDS = range(3)
FORMATS = {  # what stands before the records, each record, and what follows
    "ris": (
        "",
        "TY  - JOUR\nTI  - Report{n}\nAU  - Anon\nKW  - Boats{n}\nKW  - Tides{n}\nAB  - Notes\n"
        "PY  - 200{n}\nER  - \n\n",
        "",
    ),
    "wos": (
        "FN Web of Science\nVR 1.0\n",
        "PT J\nAU Anon\nTI Report{n}\nDE Boats{n};\n   Canoes\nID Tides{n}\nPY 200{n}\nER\n\n",
        "EF\n",
    ),
    "pubmed": (
        "",
        "PMID- 10{n}\nOWN - NLM\nDP  - 200{n}\nTI  - Report{n}\nAB  - Notes\n      on it\n"
        "MH  - Boats{n}\nOT  - Tides{n}\n\n",
        "",
    ),
    "bib": (
        "",
        "@article{{key{n},\n  title = {{Report{n}}},\n  author_keywords = {{Boats{n}}},\n"
        '  year = 200{n},\n  keywords = "Tides{n}",\n  note = {{A {{B}}}}\n}}\n\n',
        "",
    ),
}
FACT = re.compile(r"(?:Report|Boats|Tides|200)(\d)")


def facts_of(file):
    """For each document, its title, year and keywords."""
    (read,) = read_corpus("corpus", file, Collector(None, ReadOptions()), lambda *_: None)
    rows = read.term_matrix.tolil().rows
    return [
        {title, str(year), *(read.terms[at] for at in row)}
        for title, year, row in zip(read.documents.titles, read.documents.years, rows, strict=True)
    ]


@pytest.mark.parametrize("ending", FORMATS)
def test_one_deleted_character(tmp_path, ending):
    start, template, end = FORMATS[ending]
    whole = start + "".join(template.format(n=number) for number in RECORDS) + end
    file, chance, refused = tmp_path / f"boats.{ending}", random.Random(15), 0
    structure = [at for at, sign in enumerate(whole) if not sign.islower()]
    for at in structure + chance.sample(range(len(whole)), 60):
        damaged = whole[:at] + whole[at + 1 :]
        where = repr(damaged[max(at - 30, 0) : at] + "‸" + damaged[at : at + 30])
        line, lines = whole.count("\n", 0, at), whole.split("\n")
        file.write_text(damaged)
        try:
            found = facts_of(file)
        except graphsvc.InputError as error:
            refused += 1
            named = [int(each) - 1 for each in re.findall(r"line (\d+)", str(error))]
            reach = template.count("\n") if ending == "bib" else 3  # it names the entry's start
            assert any(abs(each - line) <= reach for each in named), (where, error)
            continue
        # Without its line break, a line is one with the next. A field may run over two lines.
        touched = lines[line : line + 1 + (whole[at] == "\n")]
        touched += lines[line - 1 : line] * lines[line].startswith("   C")
        sound = "\n".join(each for each in lines if each not in touched)
        assert len(found) == len(RECORDS), where
        for fact in FACT.finditer(sound):
            assert fact[0] in found[int(fact[1])], where
    assert refused > 20


def test_two_keywords_that_ran_into_one_line(tmp_path):
    (file := tmp_path / "a.ris").write_text("TY  - JOUR\nKW  - BoatsKW  - Tides\nER  - \n")
    with pytest.raises(graphsvc.InputError, match="line 2: the field KW starts in the middle"):
        facts_of(file)
