import csv
import io

import openpyxl
import pytest
from support.samples import FINANCE, HOSTILE, json_lines, turtle, write

import graphsvc

FAULTS = ':central skos:related :finance . :cafe skos:altLabel "Lenders"@en .'
NOTE = '=1+1; Café, "so"\nsecond line'


@pytest.fixture
def make(tmp_path):
    records = [
        {"id": "1", "title": "A mortgage in Bern", "keywords": ["Banks"]},
        {"id": "2", "title": "=Tea", "keywords": ["Café prices"]},
        {"id": "3", "title": "Homes", "keywords": ["Finance", "mortgages"]},
    ]
    files = turtle(tmp_path, FINANCE + FAULTS), json_lines(tmp_path, records)

    def make():
        project = graphsvc.load(*files)
        project.run("quality")
        return project

    return make


def rows_of(project, file, format):
    project.export(file, format=format)
    if file.suffix == ".csv":
        return list(csv.DictReader(io.StringIO(file.read_bytes().decode("utf-8-sig"), newline="")))
    header, *rows = openpyxl.load_workbook(file).active.rows
    assert {cell.data_type for row in rows for cell in row} <= {"s", "n", "inlineStr"}
    return [{h.value: c.value or "" for h, c in zip(header, row, strict=True)} for row in rows]


def key_of(project, kind):
    return project.review(kind)["findings"][0]["key"]


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_the_committee_reads_labels_and_no_text_is_a_formula(make, tmp_path, ending):
    project = make()
    project.decide("accept", "relation-clashes", note=NOTE, by="AB")
    project.propose("label", concept="Banks", label=HOSTILE[3])
    rows = rows_of(project, tmp_path / f"decisions.{ending}", "decisions")
    assert rows[0]["change"] == "Remove the link of 'Banks, central' as related to 'Finance'"
    assert (rows[0]["note"], rows[0]["by"]) == ("'" * (ending == "csv") + NOTE, "AB")
    assert HOSTILE[3] in rows[1]["change"]
    assert "http" not in str(rows)


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_documents_to_index_again(make, tmp_path, ending):
    project = make()
    project.propose("retire", concept="Café prices", successor="Finance")
    project.propose("add", label="Mortgages", parent="Banks")
    rows = rows_of(project, tmp_path / f"again.{ending}", "reindex")
    assert [(row["id"], row["remove"], row["add"]) for row in rows] == [
        ("2", "Café prices", "Finance"),
        ("1", "", "Mortgages"),
        ("3", "", "Mortgages"),
    ]


@pytest.mark.parametrize(
    ("encoding", "delimiter"),
    [("utf-8-sig", ","), ("cp1252", ";"), ("utf-16", "\t"), ("mac-roman", ","), ("xlsx", "")],
)
def test_a_sheet_is_read_however_excel_saved_it(make, tmp_path, encoding, delimiter):
    theirs, ours = make(), make()
    note = NOTE.replace("é", "e") if encoding == "mac-roman" else NOTE
    theirs.decide("reject", "relation-clashes", note=note, by="AB")
    rows = rows_of(theirs, tmp_path / "sent.csv", "decisions")
    table = [list(rows[0]), *(list(row.values()) for row in rows), [""] * len(rows[0])]
    if encoding == "xlsx":
        theirs.export(sheet := tmp_path / "back.xlsx", format="decisions")
    else:
        csv.writer(text := io.StringIO(), delimiter=delimiter).writerows(table)
        sheet = write(tmp_path, "back.csv", text.getvalue().encode(encoding))
    ours.import_decisions(sheet)
    (finding,) = ours.review(state="rejected")["findings"]
    assert (finding["kind"], finding["note"], finding["by"]) == ("relation-clashes", note, "AB")
    assert ours.import_decisions(sheet)["unchanged"] == 1


def test_disagreements_are_listed_and_overwrite_nothing(make, tmp_path):
    project = make()
    clash, overlap = key_of(project, "relation-clashes"), key_of(project, "overlapping-labels")
    project.decide("reject", clash, by="AB")
    lines = f"Key,Decision,By\n{clash},accept,CD\n{overlap},later,CD\ncycles:00,accept,CD\n"
    outcome = project.import_decisions(write(tmp_path, "sheet.csv", lines))
    assert [(each["key"], each["state"]) for each in outcome["decided"]] == [(overlap, "later")]
    assert [each["line"] for each in outcome["disagreements"] + outcome["refused"]] == [2, 4]
    assert "rejected by AB. In the sheet: accepted by CD" in outcome["disagreements"][0]["reason"]
    assert project.review(state="rejected")["findings"][0]["key"] == clash


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("key,decision\n{0},later\n{0},perhaps\n", r"sheet.csv.*line 3.*'perhaps' is no decision"),
        ("key,decision,choices\n{0},accept,Banks\n", r"line 2.*choices cannot be read"),
        ("title,year\nTea,2020\n", "needs the columns 'key' and 'decision'"),
    ],
)
def test_a_faulty_sheet_changes_nothing(make, tmp_path, lines, message):
    project = make()
    sheet = write(tmp_path, "sheet.csv", lines.format(key_of(project, "relation-clashes")))
    with pytest.raises(graphsvc.InputError, match=message):
        project.import_decisions(sheet)
    assert project.history() == []


def test_a_colleagues_objection_and_note_are_kept_under_their_name(tmp_path):
    project = graphsvc.load(turtle(tmp_path), folder=tmp_path / "project")
    project.run("quality")
    first, second = (each["key"] for each in project.review("one-way-relations")["findings"][:2])
    project.decide("accept", first, second, note="Fine", by="AB")
    rows = f"key,decision,note,by\n{first},reject,Too soon,CD\n{second},accept,Overdue,CD\n"
    for _ in range(2):
        project.import_decisions(write(tmp_path, "theirs.csv", rows))
    graphsvc.Project(project.folder).export(tmp_path / "sheet.csv", format="decisions")
    with (tmp_path / "sheet.csv").open(encoding="utf-8-sig") as file:
        kept = [(row["decision"], row["note"], row["objections"]) for row in csv.DictReader(file)]
    assert kept == [
        ("accepted", "Fine", "rejected by CD (Too soon)"),
        ("accepted", "Fine\nCD: Overdue", ""),
    ]
    project.undo()
    assert project.review("one-way-relations")["findings"][0]["objections"] == []
