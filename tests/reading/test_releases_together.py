"""Two releases of one thesaurus get a warning when loaded together; its parts do not."""

import pytest
from support.commands import graphsvc as command
from support.samples import EX, turtle, warnings_of, with_labels, write

import graphsvc

OLD = ["Boats", "Canoes", "Ferries", "Harbours", "Tides", "Docks"]
NEW = ["Boats", "Canoes", "Ferry boats", "Harbours", "Tides", "Docks", "Locks"]
WARNING = "look like two releases of one thesaurus"


def as_classes(labels):
    return "".join(f':c{n} a owl:Class ; rdfs:label "{text}" .' for n, text in enumerate(labels))


def as_skos_xl(labels, language="en"):
    return "@prefix xl: <http://www.w3.org/2008/05/skos-xl#> ." + "".join(
        f':c{n} a skos:Concept ; xl:prefLabel [ xl:literalForm "{text}"@{language} ] .'
        for n, text in enumerate(labels)
    )


def together(tmp_path, *bodies):
    files = [turtle(tmp_path, body, f"{number}.ttl") for number, body in enumerate(bodies)]
    return warnings_of(graphsvc.load(files))


@pytest.mark.parametrize("written", [with_labels, as_classes, as_skos_xl])
def test_releases(tmp_path, written):
    assert f"0.ttl and 1.ttl {WARNING}" in together(tmp_path, written(OLD), written(NEW))


def test_a_release_with_new_uris(tmp_path):
    moved = with_labels(NEW).replace(":c", ":moved")
    assert "each such concept is there twice" in together(tmp_path, with_labels(OLD), moved)


def test_releases_beside_a_larger_thesaurus(tmp_path):
    large = with_labels(map(str, range(100))).replace(":c", ":other")
    warnings = together(tmp_path, with_labels(OLD), large, with_labels(NEW))
    assert f"0.ttl and 2.ttl {WARNING}" in warnings
    assert warnings.count(WARNING) == 1


def test_releases_as_tables(tmp_path):
    files = [write(tmp_path, f"{len(each)}.csv", "\n".join(["Term", *each])) for each in (OLD, NEW)]
    assert WARNING in warnings_of(graphsvc.load(files))


@pytest.mark.parametrize(
    ("whole", "part"),
    [
        (with_labels(OLD), with_labels(["Boote", "Kanus", "Fähren", "Häfen", "Tiden"], "de")),
        (with_labels(OLD), with_labels(OLD, "en-GB")),
        (as_skos_xl(OLD), as_skos_xl(OLD, "de")),
        (with_labels(OLD), "".join(f":c{n} a skos:Concept; skos:broader :c0 ." for n in (1, 2))),
        (
            with_labels([*OLD, *map(str, range(30))]),
            with_labels(OLD[:4]) + f":c0 skos:exactMatch <{EX}other> .",
        ),
        (with_labels(OLD), with_labels(["Boats", "Cars", "Vans", "Roads"]).replace(":c", ":d")),
    ],
    ids=["translation", "same words", "SKOS-XL", "links", "mappings", "another thesaurus"],
)
def test_parts_are_no_releases(tmp_path, whole, part):
    assert WARNING not in together(tmp_path, whole, part)


def test_one_after_the_other_on_the_command_line(tmp_path):
    old, new = (turtle(tmp_path, with_labels(each), f"{len(each)}.ttl") for each in (OLD, NEW))
    graphsvc.Project(tmp_path / "project").load(old)
    said = command("load", "-t", new, "-o", tmp_path / "project").stderr
    assert f"6.ttl and 7.ttl {WARNING}" in said
    project = graphsvc.Project(tmp_path / "project")
    project.load(new, replace_thesaurus=True)
    assert WARNING not in warnings_of(project)


def test_real_releases(data):
    releases = graphsvc.load([data / "releases/uat-3.0.rdf.gz", data / "uat/uat.rdf"])
    assert f"uat-3.0.rdf.gz and uat.rdf {WARNING}" in warnings_of(releases)
