import re

import numpy as np
import pytest
from scipy import stats
from sklearn.linear_model import PoissonRegressor
from support.samples import json_lines, turtle, with_labels

import graphsvc
from graphsvc_plugins.trends.testing import discoveries, trends_of

YEARS = np.arange(2000, 2020)
DOCUMENTS = (100 * 1.15 ** np.arange(len(YEARS))).astype(int)  # a growing corpus
STEADY = [f"steady{number}" for number in range(30)]


def records(chances, documents=DOCUMENTS // 4):
    """`chances(t)` gives each keyword's chance in the t-th year."""
    random = np.random.default_rng(0)
    return [
        {"year": int(year), "keywords": [w for w, p in chances(t).items() if random.random() < p]}
        for t, (year, count) in enumerate(zip(YEARS, documents, strict=True))
        for _ in range(count)
    ]


def planted(t):
    return dict.fromkeys(STEADY, 0.1) | {"up": 0.02 * 1.12**t, "down": 0.3 * 0.88**t}


def listed(result, key):
    return [entry["label"] for entry in result[key]]


@pytest.fixture(scope="module")
def corpus(tmp_path_factory):
    return json_lines(tmp_path_factory.mktemp("trends"), records(planted))


def test_planted_trends_are_found_in_a_growing_corpus(corpus):
    graph = graphsvc.load(corpus=corpus).preview("trends")
    result = graph.steps["trends"].result
    assert (listed(result, "rising"), listed(result, "falling")) == (["up"], ["down"])
    trends = graph.vertex_values("trend", [graph.find(w) for w in ("up", "down", "steady0")])
    assert trends == pytest.approx([np.log(1.12), np.log(0.88), 0], abs=0.025)
    in_2019 = [each for each in records(planted) if each["year"] == 2019]
    assert result["rising"][0]["counts"][-1] == sum("up" in each["keywords"] for each in in_2019)


def test_more_keywords_a_document_are_no_trend(tmp_path):
    longer = records(lambda t: dict.fromkeys(STEADY, 0.05 * 1.1**t))
    result = graphsvc.load(corpus=json_lines(tmp_path, longer)).run("trends").result
    assert result["rising"] == result["falling"] == []


def test_a_branch_rises_though_its_concepts_are_too_rare(tmp_path):
    rare = [f"rare{number}" for number in range(150)]
    links = "".join(f":c{number + 1} skos:broader :c0 .\n" for number in range(len(rare)))
    thesaurus = turtle(tmp_path, with_labels(["Branch", *rare, *STEADY]) + links)
    held = records(lambda t: dict.fromkeys(STEADY, 0.1) | dict.fromkeys(rare, 4e-5 * 1.2**t))
    result = graphsvc.load(thesaurus, json_lines(tmp_path, held)).run("trends").result
    assert (listed(result, "branches_rising"), result["rising"]) == (["Branch"], [])


def test_the_slope_is_that_of_poisson_regression():
    counts = np.random.default_rng(0).poisson(DOCUMENTS * 0.05 * 1.07 ** (YEARS - 2000))
    peer = PoissonRegressor(alpha=0, tol=1e-9).fit(
        (YEARS - 2010)[:, None], counts / DOCUMENTS, sample_weight=DOCUMENTS
    )
    fit = trends_of(counts[None], YEARS, DOCUMENTS, 5 * DOCUMENTS)
    assert fit.slopes[0] == pytest.approx(peer.coef_[0], rel=0.005)


def test_discoveries_agree_with_scipy():
    z = np.random.default_rng(0).normal(0, 1.6, 500)
    expected = np.flatnonzero(stats.false_discovery_control(2 * stats.norm.sf(np.abs(z))) <= 0.05)
    assert sorted(discoveries(z, 0.05)) == expected.tolist() != []


@pytest.mark.parametrize("periods", [5, 20])
def test_fashions_without_a_direction_are_no_trends(periods):
    random = np.random.default_rng(0)
    documents = 10 * DOCUMENTS[:periods]
    shares = np.geomspace(0.002, 0.1, 2000)[:, None] * random.gamma(5, 1 / 5, (2000, periods))
    fit = trends_of(random.poisson(shares * documents), YEARS[:periods], documents, 5 * documents)
    assert len(discoveries(fit.z, 0.05)) <= 2


def test_next_to_nothing_on_shuffled_years(data):
    project = graphsvc.load(corpus=data / "vis/vis-papers.csv")
    assert listed(project.run("trends").result, "rising")[0] == "visual analytics"
    years, found = project.graph.annotations().documents.years, []
    for seed in range(10):
        np.random.default_rng(seed).shuffle(years)
        result = project.run("trends").result
        found += result["rising"] + result["falling"]
    assert len(found) <= 2


def test_a_second_set_serves_where_the_first_has_no_years(corpus, tmp_path):
    undated = json_lines(tmp_path, [{"keywords": ["up", "down"]}])
    step = graphsvc.load(corpus={"first": undated, "second": corpus}).run("trends")
    assert (step.result["set"], listed(step.result, "rising")) == ("second", ["up"])
    with pytest.raises(graphsvc.NotApplicable, match="two or more years"):
        graphsvc.load(corpus=undated).run("trends")


def test_trends_follow_the_map_and_outlast_a_single_year(corpus):
    project = graphsvc.load(corpus=corpus)
    project.run("trends")
    project.run("cooccurrence", years="2005-", exclude=["down"])
    result = project.graph.steps["trends"].result
    assert (result["years"][0], listed(result, "rising"), result["falling"]) == (2005, ["up"], [])
    project.run("cooccurrence", years="2019")
    assert project.graph.steps["trends"].result["rising"] == []
    project.run("cooccurrence")
    assert listed(project.graph.steps["trends"].result, "falling") == ["down"]


def test_a_misprinted_year_does_not_stretch_the_time_lines(tmp_path):
    held = [*records(planted), {"year": 1019, "keywords": ["up"]}]
    result = graphsvc.load(corpus=json_lines(tmp_path, held)).run("trends").result
    assert (result["period"], result["years"]) == (1, YEARS.tolist())


def test_one_document_of_a_thin_year_is_no_peak(tmp_path):
    held = [*records(planted), {"year": 1999, "keywords": ["up"]}]
    graphsvc.load(corpus=json_lines(tmp_path, held)).draw("trends", tmp_path / "trends.svg")
    peaks = re.findall(r"peak share ([\d.]+)%", (tmp_path / "trends.svg").read_text())
    assert list(map(float, peaks)) == pytest.approx([17, 30], abs=9)  # as planted


def test_stw_in_nbers_titles(data):
    project = graphsvc.load(data / "stw/stw.ttl", data / "stw/nber-titles.csv", match=True)
    result = project.run("trends").result
    assert "China" in listed(result, "rising")[:10]
    assert "Rational expectations" in listed(result, "falling")[:10]
    np.random.default_rng(0).shuffle(project.graph.annotations().documents.years)
    result = project.run("trends").result
    assert len(result["rising"] + result["falling"] + result["branches_rising"]) <= 2
