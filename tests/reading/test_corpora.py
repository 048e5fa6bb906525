import json

import openpyxl
import pytest
from support.samples import (
    EX,
    PREFIXES,
    indexed,
    json_lines,
    turtle,
    warnings_of,
    with_labels,
    write,
)

import graphsvc

WANTED = [{"Banks", "Café prices"}, {"Banks, central"}]
TABLE = 'id,title,year,keywords\na,One,2001,Banks; Café prices\nb,Two,2002,"Banks, central"\n'
RECORDS = [
    {"id": "a", "title": "One", "year": 2001, "concepts": [f"{EX}banks", ":cafe"]},
    {"id": "b", "title": "Two", "year": "2002-05-01", "subjects": [{"uri": f"{EX}central"}]},
]
FORMS = {
    "csv": TABLE,
    "commas in keywords": TABLE.replace("Banks; Café prices", '"Lenders, café prices"'),
    "DSpace": "id,dc.title[en_US],dc.date.issued,dc.subject[en],dc.subject.lcsh\n"
    'a,One,2001,Banks||Café prices,\nb,Two,2002,,"Banks, central -- History."\n',
    "a row for each keyword": "id,title,year,subject\na,One,2001,Banks\n,,,Café prices\n"
    'b,Two,2002,"Banks, central"\n,,,"Banks, central"\n',
    "a column for each concept": 'id,title,year,Banks,Café prices,"Banks, central",Finance\n'
    "a,One,2001,1,x,0,\nb,Two,2002,0,,1,\n",
    "Zotero": json.dumps(
        [
            {"key": "a", (
"title"
): "One", "date": "2001", "tags": [{"tag": "Banks", "type": 1}, {"tag": (
"Café prices"
)}]},
            {"key": "b", "title": "Two", "date": "2002", "tags": [{"tag": "Banks, central"}]},
        ]
    ),
    "Ovid": "TY  - JOUR\nTI  - One\nPY  - 2001\nKW  - *Banks/ec [Economics]\n"
    "KW  - Café prices/\nER  - \n"
    "TY  - JOUR\nTI  - Two\nPY  - 2002\nKW  - *Banks, central\nER  - \n",
    "bars": TABLE.replace("; ", "|"),
    "semicolons": (
'Export of 2020;;;\n\nID;Title;Year;Keywords\n\na;One;2001;"Banks;Café '
    'prices"\n;;;\nb;Two;2002;Banks, central\n'
),
    "tabs": (
"id\ttitle\tyear\tkeywords\na\tOne\t2001\t\"Banks\nCafé prices\"\nb\tTwo\t2002\tBanks, "
    "central\n"
),
    "unnamed column": TABLE.replace("keywords", "what"),
    "utf-16": TABLE.replace("\n", "\r\n").encode("utf-16"),
    "cp1252": TABLE.encode("cp1252"),
    "one keyword a row": (
'id,title,year,keyword\na,One,2001,Banks\na,One,2001,Café prices\nb,Two,2002,"Banks, '
    'central"\n'
),
    "json": json.dumps({"documents": RECORDS}, indent=1),
    "jsonl": "\n\n".join(map(json.dumps, RECORDS)),
    "ris": (
"TY  - JOUR\nTI  - One\nPY  - 2001///\nKW  - Banks\nCafé prices\nER  -\n\nTY  - JOUR\nT1  "
    "- Two\nY1  - 2002\nKW  - Banks, central\nER  - \n"
),
    "wos": (
"FN Web of Science\nVR 1.0\nPT J\nTI One\nDE Banks; Café\n   prices\nPY 2001\nER\n\nPT "
    "J\nTI Two\nID BANKS, CENTRAL\nPY 2002\nER\nEF\n"
),
    "pubmed": (
"PMID- 1\nDP  - 2001 Jan\nTI  - One\nMH  - *Banks/economics\nOT  - Café prices\n\nPMID- "
    "2\nDP  - 2002\nTI  - Two\nMH  - Banks, central\n"
),
    "bibtex": (
"@article{a,\n title={{O}ne}, year=2001,\n keywords={Banks, Caf{\\'e} "
    "prices}}\n@book{b,\n title=\"Two\", year={2002}, keywords={Banks, central}}\n"
),
    "rss": (
"<rss><channel><title>Feed</title><item><title>One</title><pubDate>Mon, 01 Jan 2001 "
    "10:00:00 +0100</pubDate><category>Banks</category><category>Café "
    "prices</category></item><item><title>Two</title><pubDate>1 Feb "
    "2002</pubDate><category>Banks, central</category></item></channel></rss>"
),
    "atom": (
'<feed '
    'xmlns="http://www.w3.org/2005/Atom"><entry><title>One</title><updated>2020</updated>'
    '<published>2001-01-01</published><category '
    'term="Banks"/><category term="Café '
    'prices"/></entry><entry><title>Two</title><updated>2002-01-01</updated><category '
    'term="Banks, central"/></entry></feed>'
),
    "rdf": PREFIXES + (
':a dct:title "One" ; dct:issued "2001" ; dct:subject :banks, :cafe . :b dct:title "Two" '
    '; dct:date "2002" ; dct:subject "Banks, central" .'
),
}  # fmt: skip


@pytest.fixture
def load(tmp_path):
    def loaded(content, name="corpus.txt", **options):
        return graphsvc.load(turtle(tmp_path), write(tmp_path, name, content), **options)

    return loaded


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_documents(load, form):
    project = load(FORMS[form])
    documents = project.graph.annotations().documents
    assert indexed(project) == WANTED
    assert (documents.titles, documents.years.tolist()) == (["One", "Two"], [2001, 2002])


def test_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in (
        ["Title"],
        [],
        ["Title", "Subjects"],
        ["One", "Banks; Café prices"],
        ["Two", "Banks, central"],
    ):
        book.active.append(row)
    book.save(tmp_path / "corpus.xlsx")
    assert indexed(graphsvc.load(turtle(tmp_path), tmp_path / "corpus.xlsx")) == WANTED


def test_annif_tsv_keeps_quotation_marks_as_text(load):
    project = load(f'"Open quote\t<{EX}banks> <{EX}cafe>\nclosed"\t<{EX}central>\n')
    assert indexed(project) == WANTED


def test_folders(tmp_path):
    write(tmp_path, "docs/a.txt", "Lenders and café prices")
    write(tmp_path, "docs/b.txt", "A central bank")
    assert indexed(graphsvc.load(turtle(tmp_path), tmp_path / "docs")) == WANTED
    write(tmp_path, "docs/a.tsv", f"<{EX}finance>\tFinance\n")
    write(tmp_path, "docs/b.key", "Banks, central\n")
    project = graphsvc.load(turtle(tmp_path), tmp_path / "docs")
    assert indexed(project) == [{"Finance"}, {"Banks, central"}]
    assert project.graph.annotations().documents.ids == ["a", "b"]


def test_a_very_long_cell(load):
    project = load(f'title,abstract\nOne,"{"word " * 40_000} lenders"\n')
    assert indexed(project) == [{"Banks"}]


def test_openalex_abstract_is_put_in_order(load):
    work = {
        "display_name": "X",
        "publication_year": 2020,
        "abstract_inverted_index": {"bank": [1], "central": [0]},
    }
    assert indexed(load(json.dumps({"results": [work]}))) == [{"Banks, central"}]


def test_flags_override_the_guess(load):
    project = load("keywords,other\nFinance,Banks/F\n", concept_column="other", separator="/")
    assert indexed(project) == [{"Banks", "Finance"}]
    with pytest.raises(graphsvc.InputError, match=r"no column 'third'.*'keywords', 'other'"):
        load("keywords,other\nFinance,Banks\n", concept_column="third")


def test_doubtful_terms_are_reported(load):
    project = load(f"id,keywords\n1,https://example.org/banks; Usurers; Unicorns\n2,{EX}nothing\n")
    assert indexed(project) == [{"Banks", "Usurers"}, set()]
    warnings = warnings_of(project)
    assert "2 terms (2 uses) unknown" in warnings
    assert f"https://example.org/banks for {EX}banks" in warnings
    assert f"Usurers <{EX}old>, replaced by Banks" in warnings


def test_a_shared_label_names_both_concepts(tmp_path):
    thesaurus = turtle(tmp_path, with_labels(["Bank", "Bank"]))
    project = graphsvc.load(thesaurus, json_lines(tmp_path, [{"keywords": ["bank"]}]))
    assert indexed(project) == [set()]
    assert f"Bank <{EX}c0> and Bank <{EX}c1>" in warnings_of(project)


def test_duplicate_ids(load):
    project = load("id,title,keywords\na,One,Banks\nb,Two,Banks\na,One,Finance\nb,Other,Finance\n")
    assert indexed(project) == [{"Banks", "Finance"}, {"Banks"}, {"Finance"}]
    assert "'a' in line 2 and line 4" in warnings_of(project)
    assert "'b' in line 3 and line 5" in warnings_of(project)


def test_overlapping_exports_of_two_databases(tmp_path):
    scopus = write(
        tmp_path,
        "scopus.csv",
        "Title,DOI,Author Keywords,EID\nOne,10.1000/ABC,Banks,2-s1\nTwo,,Banks,2-s2\n",
    )
    wos = write(tmp_path, "wos.txt", "PT\tTI\tDE\tDI\tUT\nJ\tONE\tFinance\t10.1000/abc\tWOS:1\n")
    project = graphsvc.load(turtle(tmp_path), [scopus, wos])
    assert indexed(project) == [{"Banks", "Finance"}, {"Banks"}]
    assert "1 duplicate record counted once" in warnings_of(project)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("id,keywords\n1,\n2,\n", "'keywords' is empty in every row"),
        ('id,keywords\n1,Banks\n2,"Finance\n3,Banks\n', "line 3: a quotation mark"),
        (
            "id,title,keywords\n1,One,Banks\n2,Two, or so,Banks\n3,Three,Banks\n",
            "line 3: the row has 4 cells",
        ),
        ('{"keywords": ["Banks"]}\n{"keywords": [}\n', "line 2: the JSON is broken"),
        (FORMS["ris"][:-8], "line 8: the last record has no ER"),
        (FORMS["bibtex"][:-20], "line 4: this entry is cut short"),
        (
            "id,keywords\n1,Café\n2,Café\n".encode() + b"3,Caf\xe9 prices\n",
            "line 4: these bytes are not utf-8",
        ),
    ],
    ids=range(7),
)
def test_faults_name_their_place(load, content, message):
    with pytest.raises(graphsvc.InputError, match=message):
        load(content)


def test_nothing_matched_says_why(load):
    assert "try --language de" in warnings_of(load("title\nDas Finanzwesen\n"))
    assert "looked for in 'title'" in warnings_of(load("title\nNothing here\n"))


@pytest.mark.parametrize(
    ("word", "encoding"),
    [
        ("Центральные банки России", "cp1251"),
        ("中央銀行の金融政策について", "cp932"),
        ("Café société", "mac_roman"),
    ],
)
def test_code_pages_are_guessed_aloud(tmp_path, word, encoding):
    content = "id,keywords\n" + "".join(f"{number},{word}\n" for number in range(9))
    project = graphsvc.load(corpus=write(tmp_path, "old.csv", content.encode(encoding)))
    assert project.graph.labels == [word]
    assert "--encoding" in warnings_of(project)


@pytest.mark.parametrize(
    "date",
    ["20.11.2002", "11/20/2002", "20021120", "2,002", "2002.0", "Nov 20 2002", "2002-11-20T10:15"],
)
def test_years_in_any_form(load, date):
    assert load(
        f'date,keywords\n"{date}",Banks\n'
    ).graph.annotations().documents.years.tolist() == [2002]


def test_rows_and_columns_that_spreadsheets_add(load):
    project = load(
        'pages,title,keywords,\n9,One,Banks;\xa0Café\xa0prices,\n9,Two,"Banks, central",\nTotal '
        "18,,,\n"
    )
    assert indexed(project) == WANTED
    assert "line 4" in warnings_of(project)
    assert indexed(load(f"<{EX}banks> <{EX}cafe>\tOne\t\n<{EX}central>\tTwo\t\n")) == WANTED


def test_numbered_keyword_columns(load):
    assert indexed(load('Keyword 1,Keyword 2\nBanks,Café prices\n"Banks, central",\n')) == WANTED


def test_an_encoding_for_the_corpus_leaves_a_utf8_thesaurus_alone(load):
    assert indexed(load(TABLE.encode("cp850"), encoding="cp850")) == WANTED


@pytest.mark.parametrize("order", ["name q", "q name", "number name q"])
def test_answers_are_named_by_their_column_of_names(tmp_path, order):
    columns = {
        "name": [["member", *(f"member {row}" for row in range(12))]],
        "number": [["no", *map(str, range(12))]],
        "q": [[f"q{n}", *("yes" if row % n else "no" for row in range(12))] for n in range(2, 8)],
    }
    rows = zip(*(column for part in order.split() for column in columns[part]), strict=True)
    project = graphsvc.load(corpus=write(tmp_path, "votes.csv", "\n".join(map(",".join, rows))))
    assert sorted(project.graph.labels) == sorted(columns["name"][0][1:])
    assert project.summary()["sets"]["corpus"]["documents"] == 6 * 2


def test_a_first_row_of_keywords_is_a_document(tmp_path):
    corpus = write(tmp_path, "a.csv", "One,Banks;Café prices\nTwo,Finance;Banks\nSix,Finance\n")
    assert indexed(graphsvc.load(turtle(tmp_path), corpus))[0] == WANTED[0]


def test_separator_applies_to_ris(tmp_path):
    corpus = write(tmp_path, "a.ris", "TY  - JOUR\nKW  - Banks, Café prices\nER  - \n")
    assert indexed(graphsvc.load(turtle(tmp_path), corpus, separator=",")) == WANTED[:1]


def test_commas_that_may_invert_names_are_reported(tmp_path):
    corpus = write(tmp_path, "a.csv", 'title,subject\nOne,"Austen, Jane"\n')
    assert "--separator" in warnings_of(graphsvc.load(corpus=corpus))
    assert indexed(graphsvc.load(corpus=corpus, separator=";")) == [{"Austen, Jane"}]


def test_bibtex_braces_keep_a_keyword_whole(tmp_path):
    corpus = write(tmp_path, "a.bib", "@book{b, keywords={{Banks, central}, Roses}}")
    assert indexed(graphsvc.load(corpus=corpus)) == [{"Banks, central", "Roses"}]
