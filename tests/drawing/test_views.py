from itertools import combinations

import matplotlib
import pytest
from lxml import etree
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from support.samples import HOSTILE, hostile_files

import graphsvc
from graphsvc.drawing.rendering import DOTS_PER_INCH, PAGE_INCHES
from graphsvc.plugin.registry import Registry

VIEWS = Registry().views


@pytest.mark.parametrize("view", VIEWS)
def test_text_stays_text(hostile, tmp_path, view):
    if view == "agreement":
        thesaurus, corpus = hostile_files(tmp_path)
        hostile = graphsvc.load(thesaurus, {"people": corpus, "machine": corpus})
    hostile.draw(view, tmp_path / "view.svg")
    texts = [element.text or "" for element in etree.parse(tmp_path / "view.svg").iter("{*}text")]
    assert any(HOSTILE[1] in text for text in texts)
    assert view == "cluster-bundles" or any(HOSTILE[5] in text for text in texts)


@pytest.mark.parametrize(("ending", "start"), [("png", b"\x89PNG"), ("pdf", b"%PDF")])
def test_other_formats(example, tmp_path, ending, start):
    example.draw("edge-bundles", tmp_path / f"view.{ending}", layout="map", safe_colors=True)
    assert (tmp_path / f"view.{ending}").read_bytes().startswith(start)


@pytest.mark.parametrize(
    "name", ["map", "density", "contours", "clusters", "cluster-bundles", "mst"]
)
def test_labels_do_not_overlap(example, name):
    with matplotlib.rc_context({"text.hinting": "none"}):
        figure = Figure(PAGE_INCHES, DOTS_PER_INCH)
        VIEWS[name].draw(example.graph, VIEWS[name].params(), figure)
        renderer = FigureCanvasAgg(figure).get_renderer()
        boxes = [text.get_window_extent(renderer) for axes in figure.axes for text in axes.texts]
    assert len(boxes) > 25
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))
