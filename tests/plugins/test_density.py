import math

import numpy as np
import pytest

import graphsvc

ROOT_PI = math.sqrt(math.pi)
KERNELS = {
    "laplace": (lambda t: math.exp(-abs(t)) / 2, lambda n: (ROOT_PI / (6 * n)) ** 0.2),
    "gaussian": (
        lambda t: math.exp(-t * t / 2) / math.sqrt(2 * math.pi),
        lambda n: (4 / (3 * n)) ** 0.2,
    ),
    "epanechnikov": (
        lambda t: 0.75 * (1 - t * t) * (abs(t) <= 1),
        lambda n: (40 * ROOT_PI / n) ** 0.2,
    ),
    "triangular": (lambda t: (1 - abs(t)) * (abs(t) <= 1), lambda n: (64 * ROOT_PI / n) ** 0.2),
}


def summed(kernel, xy, masses, x, y):
    shape, factor = KERNELS[kernel]
    h1, h2 = factor(len(xy)) * xy.std(axis=0, ddof=1)
    terms = (
        mass * shape((x - a) / h1) * shape((y - b) / h2)
        for (a, b), mass in zip(xy, masses, strict=True)
    )
    return sum(terms) / (sum(masses) * h1 * h2)


@pytest.mark.parametrize("kernel", KERNELS)
@pytest.mark.parametrize("options", [{}, {"weighted": True}, {"region": [-0.6, -0.6, 0.5, 0.7]}])
def test_equals_the_formula(example, kernel, options):
    graph = example.preview("density", kernel=kernel, grid=21, **options)
    step = graph.steps["density"]
    left, bottom, right, top = options.get("region", step.result["region"])
    inside = ((graph.positions >= [left, bottom]) & (graph.positions <= [right, top])).all(axis=1)
    xy, vertices = graph.positions[inside], graph.mapped[inside]
    masses = graph.importance[vertices] if options.get("weighted") else np.ones(len(xy))
    assert graph.vertex_values("density", vertices[:20]) == pytest.approx(
        [summed(kernel, xy, masses, *at) for at in xy[:20]]
    )
    row = [
        summed(kernel, xy, masses, x, bottom + 0.4 * (top - bottom))
        for x in np.linspace(left, right, 21)
    ]
    assert step.arrays["grid"][8] == pytest.approx(row, abs=1e-12)


def test_a_peak_is_named_by_concepts_near_it(example):
    graph = example.graph
    step = graph.steps["density"]
    peak = step.result["peaks"][0]
    leader = graph.positions[graph.mapped.tolist().index(graph.find(peak["concepts"][0]["uri"]))]
    assert peak["density"] == step.arrays["grid"].max()
    assert (abs(leader - [peak["x"], peak["y"]]) < 1.5 * np.array(step.result["bandwidths"])).all()


def test_an_empty_region_says_where_the_map_is(example):
    with pytest.raises(graphsvc.InputError, match="The whole map is"):
        example.preview("density", region=[50, 50, 51, 51])


@pytest.mark.parametrize("grid", [21, 500])
def test_a_large_map_reads_nearly_the_same_from_a_grid(example, monkeypatch, grid):
    monkeypatch.setattr("graphsvc_plugins.density.EXACT_UP_TO", 0)
    graph = example.preview("density", grid=grid)
    xy = graph.positions
    assert "grid" in graph.steps["density"].notes[0]
    assert graph.vertex_values("density", graph.mapped[:20]) == pytest.approx(
        [summed("laplace", xy, np.ones(len(xy)), *at) for at in xy[:20]], rel=0.02
    )
