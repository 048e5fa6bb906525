"""MARC, MODS, Dublin Core and PubMed's XML, as files and harvested."""

import threading
import tracemalloc
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qsl, urlsplit

import pytest
from pymarc import Field, Indicators, Record, Subfield, record_to_xml
from support.samples import EX, PREFIXES, indexed, turtle, warnings_of, write

import graphsvc
from graphsvc.reading import source
from graphsvc.reading.corpora import catalogues
from graphsvc.reading.options import ReadOptions

WANTED = [{"Banks", "Café prices"}, {"Banks, central"}]


def marc(*lines, leader="00000nam a2200000 a 4500"):
    record = Record(leader=leader, force_utf8=True)
    for line in lines:
        tag, marks, rest = line[:3], line[4:6], line[7:]
        if tag < "010":
            record.add_field(Field(tag, data=line[4:]))
        else:
            parts = [Subfield(part[0], part[1:]) for part in rest.split("$")]
            record.add_field(Field(tag, Indicators(*marks), parts))
    return record


MARC = [
    marc(
        "001 a",
        "008 990101s2001",
        "245 10$aOne /$cby someone.",
        "520   $aOn finance.",
        "650  0$aBanks$xHistory$y20th century.",
        f"650  7$aCafe\u0301 prices.$2stw$0(uri) {EX}cafe",
        "655  7$aFinance.$2lcgft",
    ),
    marc("001 x", "245 00$aGone", "650  0$aFinance.", leader="00000dam a2200000 a 4500"),
    marc("001 b", "245 00$aTwo.", "264  1$c[2002]", "650  0$aBanks, central.$edepicted"),
]
MODS = [
    "<mods><titleInfo type='alternative'><title>Other</title></titleInfo><titleInfo><title>One"
    "</title></titleInfo><originInfo><dateIssued>2001</dateIssued></originInfo>"
    "<subject authority='lcsh'><topic>Banks</topic><topic>History</topic></subject>"
    f"<subject><topic authority='stw' valueURI='{EX}cafe'>Café prices</topic></subject>"
    "<relatedItem><subject><topic>Finance</topic></subject></relatedItem></mods>",
    "<m:mods xmlns:m='http://www.loc.gov/mods/v3'><m:titleInfo><m:title>Two</m:title></m:titleInfo>"
    "<m:originInfo><m:dateCreated>2002-03</m:dateCreated></m:originInfo>"
    "<m:subject><m:topic>Banks, central</m:topic></m:subject></m:mods>",
]
DUBLIN_CORE = [
    "<oai_dc:dc><dc:title>One</dc:title><dc:date>2015-01-01T10:00:00Z</dc:date>"
    "<dc:date>2001</dc:date><dc:subject>Banks; Café prices</dc:subject></oai_dc:dc>",
    "<oai_dc:dc><dc:title>Two</dc:title><dc:date>2002</dc:date>"
    "<dc:subject>Banks, central</dc:subject></oai_dc:dc>",
]
PUBMED = (
    "<PubmedArticleSet><PubmedArticle><MedlineCitation><PMID>1</PMID><DateRevised><Year>2020</Year>"
    "</DateRevised><Article><Journal><JournalIssue><PubDate><Year>2001</Year></PubDate>"
    "</JournalIssue></Journal><ArticleTitle>O<i>ne</i></ArticleTitle></Article><MeshHeadingList>"
    "<MeshHeading><DescriptorName UI='D000001'>Banks</DescriptorName><QualifierName>Finance"
    "</QualifierName></MeshHeading></MeshHeadingList><KeywordList><Keyword>Café prices</Keyword>"
    "</KeywordList></MedlineCitation></PubmedArticle><PubmedBookArticle><BookDocument><PMID>2</PMID>"
    "<Book><BookTitle>Two</BookTitle><PubDate><MedlineDate>2002 Jan-Feb</MedlineDate></PubDate>"
    "</Book><KeywordList><Keyword>Banks, central</Keyword></KeywordList></BookDocument>"
    "</PubmedBookArticle></PubmedArticleSet>"
)
MARCXML = [record_to_xml(record).decode() for record in MARC]
DELETED = "<record><header status='deleted'><identifier>oai:x</identifier></header></record>"


def wrapped(records, start=0):
    return "".join(
        f"<record><header><identifier>oai:{number}</identifier></header>"
        f"<metadata>{record}</metadata></record>"
        for number, record in enumerate(records, start)
    )


def page(content, token="", size=""):
    return (
        f"<?xml version='1.0'?>\n<OAI-PMH><ListRecords>{content}<resumptionToken "
        f"completeListSize='{size}'>{token}</resumptionToken></ListRecords></OAI-PMH>"
    )


FORMS = {
    "MARC 21": b"".join(record.as_marc() for record in MARC),
    "MARC text": "\n".join(map(str, MARC)),
    "MARCXML": f"<collection>{''.join(MARCXML)}</collection>",
    "MARCXML in OAI-PMH": page(wrapped(MARCXML)),
    "MODS": f"<modsCollection>{''.join(MODS)}</modsCollection>",
    "MODS in OAI-PMH": page(DELETED + wrapped(MODS)),
    "Dublin Core": f"<records>{''.join(DUBLIN_CORE)}</records>",
    "Dublin Core in OAI-PMH": page(wrapped(DUBLIN_CORE) + DELETED),
    "PubMed XML": PUBMED,
    "PubMed XML in UTF-16": PUBMED.encode("utf-16"),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_documents(tmp_path, form):
    corpus = write(tmp_path, "records", FORMS[form])
    for thesaurus in (turtle(tmp_path), None):
        project = graphsvc.load(thesaurus, corpus)
        documents = project.graph.annotations().documents
        assert indexed(project) == WANTED
        assert (documents.titles, documents.years.tolist()) == (["One", "Two"], [2001, 2002])
        assert project.summary()["files"][-1]["format"] == form.partition(" in ")[0]


def test_control_numbers_come_before_headings(tmp_path):
    record = marc(
        "245 00$aOne",
        f"650  7$aFinance$0https://elsewhere.example/1$0{EX}banks",
        "689 00$aKaffee$0(DE-588)cafe",
        "653   $aFinance$aUnicorns",
    )
    project = graphsvc.load(turtle(tmp_path), write(tmp_path, "a.mrc", record.as_marc()))
    assert indexed(project) == [{"Banks", "Finance", "Café prices"}]


@pytest.mark.parametrize("form", ["MARC 21", "MODS"])
def test_a_choice_of_vocabulary(tmp_path, form):
    corpus = write(tmp_path, "records", FORMS[form])
    assert "stw (1)" in warnings_of(graphsvc.load(corpus=corpus))
    assert indexed(graphsvc.load(corpus=corpus, vocabulary="STW")) == [{"Café prices"}, set()]
    assert indexed(graphsvc.load(corpus=corpus, vocabulary=["stw", "lcsh"]))[0] == WANTED[0]
    with pytest.raises(graphsvc.InputError, match=r"no subject is from 'gnd'.* lcsh \(\d\)"):
        graphsvc.load(corpus=corpus, vocabulary="gnd")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (marc("150   $aBanks", leader="00000nz  a2200000n  4500").as_marc(), "give it with -t"),
        (marc("200 1 $aUn", "606   $aBanques").as_marc(), "UNIMARC record. Convert"),
        (FORMS["MARC 21"][:-30], "record 3 has no end"),
        (FORMS["MODS"][:-30], "cut short"),
        ("<OAI-PMH>\n<error code='badArgument'>No set</error></OAI-PMH>", "line 2: .*No set"),
        (page(wrapped(["<lido><name>One</name></lido>"])), "only 1 empty or unknown record"),
    ],
    ids=range(6),
)
def test_what_cannot_be_read_is_named(tmp_path, content, message):
    with pytest.raises(graphsvc.InputError, match=message):
        graphsvc.load(corpus=write(tmp_path, "records", content))


def test_saved_pages_are_one_list(tmp_path):
    first = write(tmp_path, "pages/1.xml", page(wrapped(DUBLIN_CORE[:1]), "more"))
    assert "the list goes on" in warnings_of(graphsvc.load(corpus=first))
    write(tmp_path, "pages/2.xml", page(DELETED, "yet more"))
    write(tmp_path, "pages/3.xml", page(wrapped(DUBLIN_CORE[1:], 1)))
    project = graphsvc.load(corpus=first.parent)
    assert (indexed(project), warnings_of(project)) == (WANTED, "pages: skipped 1 deleted record.")


def test_subjects_that_rdf_describes_in_place(tmp_path):
    body = ':a dct:title "One" ; dct:subject [ rdfs:label "Banks" ], :x . :x skos:prefLabel "Tea" .'
    project = graphsvc.load(corpus=write(tmp_path, "a.ttl", PREFIXES + body))
    assert indexed(project) == [{"Banks", "Tea"}] and f"{EX}x" in project.graph.uris


@pytest.mark.parametrize("form", ["MARC 21", "MODS"])
def test_records_stream(tmp_path, monkeypatch, form):
    monkeypatch.setattr(source, "KEPT_IN_MEMORY", 0)
    long = "word " * 1800
    binary = marc("245 00$aOne", *[f"520   $a{long}"] * 5).as_marc()
    mods = f"<mods><abstract>{long * 5}</abstract></mods>"
    content = binary * 500 if form == "MARC 21" else f"<all>{mods * 500}</all>"
    file = source.Source.of_path(write(tmp_path, "records", content))
    tracemalloc.start()
    count = sum(1 for _ in catalogues.read_catalogue(file, [file], form, ReadOptions()).items)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert count == 500 and peak < len(content) / 2


TOKEN = "a+b/c=1&d"


class Repository(BaseHTTPRequestHandler):
    """Keeps to the protocol: a token comes alone. Its sets name the ways in which it fails."""

    def do_GET(self):
        asked = dict(parse_qsl(urlsplit(self.path).query))
        self.server.asked.append(dict(asked))
        asked.pop("key", None)
        token, fault = asked.get("resumptionToken"), asked.get("set", "")
        error = "<OAI-PMH><error code='{}'>No.</error></OAI-PMH>".format
        if asked.get("verb") != "ListRecords":
            body = error("badVerb")
        elif token and len(asked) > 2:
            body = error("badArgument")
        elif fault == "none":
            body = error("noRecordsMatch")
        elif not token:
            records = MODS if asked["metadataPrefix"] == "mods" else DUBLIN_CORE
            size = 9 if fault == "short" else 3
            given = fault if fault in ("lost", "loop", "broken") else TOKEN
            body = page(wrapped(records[:1]), given.replace("&", "&amp;"), size)
        else:
            body = {
                TOKEN: page(DELETED, "last"),
                "last": page(wrapped(DUBLIN_CORE[1:], 1).replace("Two", "Two\x0c")),
                "loop": page("", "loop"),
                "broken": page(wrapped(DUBLIN_CORE))[:-40],
            }.get(token, error("badResumptionToken"))
        is_busy = len(self.server.asked) == 2
        self.send_response(503 if is_busy else 200)
        self.send_header("Retry-After", "0")
        self.end_headers()
        self.wfile.write(body.encode())

    def log_message(self, *_):
        pass


@pytest.fixture
def repository(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with HTTPServer(("127.0.0.1", 0), Repository) as server:
        server.asked, server.url = [], f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()


@pytest.mark.parametrize(
    "path", ["/oai/request", "/anywhere", "/x?verb=ListRecords&metadataPrefix=mods&set=a%3Ab"]
)
def test_a_harvest_follows_the_tokens(repository, tmp_path, path):
    project = graphsvc.load(turtle(tmp_path), repository.url + path)
    project.load(corpus=repository.url + path)  # takes its own place
    assert indexed(project) == WANTED
    assert project.graph.annotations().documents.ids == ["oai:0", "oai:1"]
    assert any(each.get("set") == "a:b" for each in repository.asked) == ("set" in path)


def test_a_key_goes_with_every_request_and_is_not_kept(repository):
    url = repository.url.replace("//", "//me:password1@") + "/oai?key=secret1"
    summary = str(graphsvc.load(corpus=url).summary())
    assert {each["key"] for each in repository.asked} == {"secret1"}
    assert "secret1" not in summary and "password1" not in summary


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ("none", "noRecordsMatch.*Check set"),
        ("lost", "after 1 record, .*badResumptionToken.*Nothing was loaded"),
        ("loop", "the same token"),
        ("broken", "page 2, line 2: the XML ends too early"),
    ],
)
def test_a_harvest_that_fails_loads_nothing(repository, fault, message):
    with pytest.raises(graphsvc.InputError, match=message):
        graphsvc.load(corpus=f"{repository.url}/oai?set={fault}")


def test_fewer_records_than_announced(repository):
    project = graphsvc.load(corpus=f"{repository.url}/oai?set=short")
    assert "announced 9 records and sent 3" in warnings_of(project)


def test_other_files_say_that_they_have_no_vocabularies(tmp_path, caplog):
    graphsvc.load(corpus=write(tmp_path, "a.csv", "title,keywords\nA,x;y"), vocabulary=["mesh"])
    assert "a.csv: --vocabulary serves only catalogue records" in caplog.text


def test_a_known_format_is_named_also_as_a_corpus(tmp_path):
    with pytest.raises(graphsvc.InputError, match="an OBO ontology"):
        graphsvc.load(corpus=write(tmp_path, "a.obo", "format-version: 1.2\n\n[Term]\nid: X:1\n"))
