import math

import numpy as np
import pytest
from lxml import etree
from support.planted import partnered_branches
from support.samples import EX, json_lines, turtle

import graphsvc
from graphsvc.drawing import palette

STW = "http://zbw.eu/stw/"
DIAMOND = ":l skos:broader :top . :r skos:broader :top . :low skos:broader :l, :r ."


@pytest.mark.parametrize(
    ("concept", "analysis", "base", "by_paths"),
    [
        ("thsys/b", 0.118487, 0.170988, 0.173773),
        ("thsys/g", 0.199464, 0.311384, 0.234691),
        ("descriptor/10513-0", 0.569604, 0.729792, 0.615186),
    ],
)
def test_reference_values(stw, concept, analysis, base, by_paths):
    graph, paths = stw.preview("ic"), stw.preview("ic", counting="paths")
    vertex = graph.find(STW + concept)
    found = [
        graph.vertex_values(name)[vertex] for name in ("ic_analysis", "ic_base", "ic_difference")
    ]
    assert found == pytest.approx([analysis, base, analysis - base], abs=2e-6)
    assert paths.vertex_values("ic_analysis")[vertex] == pytest.approx(by_paths, abs=1e-6)
    totals = [
        each.steps["ic"].result[key]
        for each, key in (
            (graph, "total_analysis"),
            (graph, "total_base"),
            (paths, "total_analysis"),
        )
    ]
    assert totals == [23439, 13259, 77195]


@pytest.fixture
def diamond(tmp_path):
    records = [
        {"year": 2000, "concepts": [EX + "low", EX + "l"]},
        {"year": 2010, "concepts": [EX + "r"]},
    ]
    return graphsvc.load(turtle(tmp_path, DIAMOND), json_lines(tmp_path, records))


@pytest.mark.parametrize(
    ("counting", "left", "whole"), [("concepts", 2, 3), ("paths", 2, 4), ("documents", 1, 2)]
)
def test_ways_of_counting(diamond, counting, left, whole):
    graph = diamond.preview("ic", counting=counting)
    assert graph.vertex_values("ic_analysis")[graph.find("l")] == pytest.approx(
        -math.log((left + 1) / (whole + 1)) / math.log(whole + 1)
    )


def test_two_periods_and_their_divergence(diamond):
    result = diamond.run("ic", analysis_years="2005-", base="corpus", base_years="-2005").result
    late, early = np.array([1, 1, 2, 1]) / 5, np.array([2, 2, 1, 1]) / 6
    assert result["kl_divergence"] == pytest.approx(late @ np.log(late / early))
    assert result["used_more"][0]["label"] == "r"


def test_an_empty_set_is_named(diamond, tmp_path):
    diamond.load(corpus={"none": json_lines(tmp_path, [{"concepts": ["unknown"]}], "none.jsonl")})
    with pytest.raises(graphsvc.InputError, match="'none' has no annotations"):
        diamond.run("ic", analysis="none")


def test_over_assigned_labels_show(uat):
    graph = uat.preview("ic", analysis="corpus:matched", base="corpus")
    worst = graph.steps["ic"].result["used_more"][:5]
    assert {"Detection", "Stars"} <= {label for item in worst for label in item["labels_found"]}
    assert graph.vertex_values("ic_difference")[graph.find("Detection")] < -0.3


def test_reference_rectangles(tmp_path):
    body = "".join(
        f":g{group} skos:broader :top ."
        + "".join(f":g{group}c{child} skos:broader :g{group} ." for child in range(size - 1))
        for group, size in enumerate([6, 6, 4, 3, 2, 2, 1])
    )
    project = graphsvc.load(turtle(tmp_path, body.replace(" .:", " . :")))
    found = [(box["width"], box["height"]) for box in project.run("treemap").result["rectangles"]]
    expected = [
        (3, 2),
        (3, 2),
        (1.714, 2.333),
        (1.286, 2.333),
        (1.2, 1.667),
        (1.2, 1.667),
        (0.6, 1.667),
    ]
    assert np.array(found) == pytest.approx(np.array(expected), abs=1e-3)
    sliced = project.run("treemap", tiling="slice-and-dice", top="g0").result["rectangles"]
    assert [(box["width"], box["height"]) for box in sliced] == [(pytest.approx(1.2), 4)] * 5


def test_many_parents_do_not_blow_the_tiling_up(tmp_path):
    body = " ".join(
        f":n{level + 1}{a} skos:broader :n{level}{b} ."
        for level in range(40)
        for a in "xy"
        for b in "xy"
    )
    graph = graphsvc.load(turtle(tmp_path, body)).preview("treemap")
    arrays = graph.steps["treemap"].arrays
    assert np.count_nonzero(arrays["concepts"] == graph.find("n1x")) == 2
    assert len(arrays["concepts"]) < 50_000
    boxes, outer = arrays["boxes"][1:], arrays["boxes"][arrays["parents"][1:]]
    assert (boxes[:, :2] >= outer[:, :2]).all()
    assert (boxes[:, :2] + boxes[:, 2:] <= outer[:, :2] + outer[:, 2:] + 1e-9).all()


def test_the_picture_sets_unused_concepts_apart(tmp_path):
    graphsvc.load(*partnered_branches(tmp_path)).draw("ice-map", tmp_path / "map.svg")
    picture = etree.parse(tmp_path / "map.svg")
    cells = picture.xpath("//*[starts-with(@id, 'PolyCollection')]/*[@style]")
    assert sum(f"fill: {palette.UNUSED}" in cell.get("style") for cell in cells) == 6
    assert "Never used" in [text.text for text in picture.iter("{*}text")]


def test_on_stw_the_large_cells_have_titles(stw, tmp_path):
    stw.in_memory().draw("ice-map", tmp_path / "map.svg")
    texts = [text.text for text in etree.parse(tmp_path / "map.svg").iter("{*}text")]
    for title in ("V Economics", "P Commodities", "G Geographic names", "V.13 Labour", "Geogra"):
        assert any(text.startswith(title) for text in texts), title
