import numpy as np
import pytest
from scipy import sparse
from sklearn.feature_extraction.text import TfidfVectorizer

from graphsvc_plugins._shared import neighbours
from graphsvc_plugins._shared.likeness import Spelling


def found_share(found, products, count):
    best = np.argsort(-products, axis=1)[:, :count]
    return (np.take_along_axis(found.toarray(), best, axis=1) > 0).mean()


def test_spelling_is_scikit_learn_s_tf_idf_of_letter_runs():
    texts = ["labour market", "labor markets", "market research", "youth unemployment", "tax"]
    theirs = TfidfVectorizer(analyzer="char_wb", ngram_range=(3, 5), binary=True).fit_transform(
        texts
    )
    ours = Spelling(texts).rows
    assert (ours @ ours.T).toarray() == pytest.approx((theirs @ theirs.T).toarray(), abs=1e-5)


@pytest.mark.parametrize(("budget", "least"), [(10**6, 1), (150, 0.8)])
def test_a_sparse_search_against_all_pairs(monkeypatch, budget, least):
    monkeypatch.setattr(neighbours, "PRODUCTS_PER_ROW", budget)
    rows = sparse.random(600, 200, 0.06, "csr", np.float32, random_state=0).power(3)
    found, products = neighbours.nearest(rows, rows, 5), (rows @ rows.T).toarray()
    assert found_share(found, products, 5) >= least
    assert found.data == pytest.approx(products[found.tocoo().row, found.indices], rel=1e-4)


@pytest.mark.parametrize(("exact_rows", "least"), [(10**6, 1), (100, 0.9)])
def test_a_dense_search_against_all_pairs(monkeypatch, exact_rows, least):
    monkeypatch.setattr(neighbours, "EXACT_DENSE_ROWS", exact_rows)
    chance = np.random.default_rng(0)
    rows = chance.normal(size=(40, 16))[chance.integers(40, size=1500)]
    rows = (rows + chance.normal(0, 0.5, rows.shape)).astype(np.float32)
    rows /= np.linalg.norm(rows, axis=1, keepdims=True)
    assert found_share(neighbours.nearest(rows, rows, 5), rows @ rows.T, 5) >= least
