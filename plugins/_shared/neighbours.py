"""The most alike rows of two matrices, sparse or dense, without comparing all with all."""

from typing import TypeAlias

import numpy as np
from scipy import sparse

from graphsvc_plugins._shared.arrays import Floats, Ints

Rows: TypeAlias = sparse.csr_matrix | Floats

#: The products that a sparse search may spend for each row; STW's labels need about this many.
PRODUCTS_PER_ROW = 2_500
#: Up to this many rows on the smaller side, a dense search is exact.
EXACT_DENSE_ROWS = 12_000
#: A larger one looks in this many of the nearest cells, of about the square root of the rows.
CELLS_SEARCHED = 8
#: The numbers held at once.
BLOCK = 4_000_000


def nearest(queries: Rows, targets: Rows, count: int) -> sparse.csr_matrix:
    """Each query's `count` largest positive dot products. A large search may miss a few."""
    if 0 in (queries.shape[0], targets.shape[0]):
        return sparse.csr_matrix((queries.shape[0], targets.shape[0]), dtype=np.float32)
    if sparse.issparse(queries):
        return _nearest_sparse(sparse.csr_matrix(queries), sparse.csr_matrix(targets), count)
    if min(len(queries), len(targets)) <= EXACT_DENSE_ROWS:
        return _nearest_dense(queries, targets, count)
    return _nearest_by_cells(queries, targets, count)


def paired(left: Rows, right: Rows, left_rows: Ints, right_rows: Ints) -> Floats:
    """The dot product of each given row of `left` with the matching one of `right`."""
    products = np.zeros(len(left_rows), np.float32)
    step = BLOCK // 400
    for start in range(0, len(products), step):
        part = slice(start, start + step)
        one, other = left[left_rows[part]], right[right_rows[part]]
        if isinstance(one, np.ndarray):
            products[part] = np.einsum("ij,ij->i", one, other)
        else:
            products[part] = one.multiply(other) @ np.ones(one.shape[1], np.float32)
    return products


def values_at(matrix: sparse.csr_matrix, rows: Ints, columns: Ints) -> Floats:
    if not len(rows):
        return np.zeros(0, matrix.dtype)
    matrix.sum_duplicates()  # lets SciPy search each row by halves
    return np.asarray(matrix[rows, columns]).ravel()


def strongest(matrix: sparse.spmatrix, count: int) -> sparse.csr_matrix:
    """Only the `count` largest positive entries of each row."""
    matrix = sparse.csr_matrix(matrix)
    lengths = np.diff(matrix.indptr)
    kept = np.repeat(lengths <= count, lengths)
    # Rows of like length are padded to one table, which NumPy can partition at once.
    classes = np.where(lengths > count, np.ceil(2 * np.log2(np.maximum(lengths, 1))), -1)
    for length_class in np.unique(classes[classes >= 0]):
        rows = np.flatnonzero(classes == length_class)
        starts, steps = matrix.indptr[rows, None], np.arange(lengths[rows].max(), dtype=np.int32)
        table = -matrix.data.take(starts + steps, mode="clip").astype(np.float32, copy=False)
        table[steps >= lengths[rows, None]] = np.inf
        kept[starts + np.argpartition(table, count - 1, axis=1)[:, :count]] = True
    at = np.flatnonzero(kept & (matrix.data > 0))
    return sparse.csr_matrix(
        (matrix.data[at], matrix.indices[at], np.searchsorted(at, matrix.indptr)), matrix.shape
    )


def _nearest_sparse(
    queries: sparse.csr_matrix, targets: sparse.csr_matrix, count: int
) -> sparse.csr_matrix:
    """Where the work is too much, a common column leads only to the rows that it weighs most in."""
    holders = targets.T.tocsr()
    asked, held = np.bincount(queries.indices, minlength=queries.shape[1]), np.diff(holders.indptr)
    limit = longest = int(held.max(initial=0))
    budget = PRODUCTS_PER_ROW * (queries.shape[0] + targets.shape[0])
    while limit > count and asked @ np.minimum(held, limit) > budget:
        limit = limit * 3 // 4
    is_exact = limit == longest
    if not is_exact:
        holders = strongest(holders, limit)
    step = max(BLOCK * queries.shape[0] // max(int(asked @ np.minimum(held, limit)), 1), 1)
    blocks = [
        strongest(queries[start : start + step] @ holders, count if is_exact else 2 * count)
        for start in range(0, queries.shape[0], step)
    ]
    found = sparse.vstack(blocks, "csr")
    if not is_exact:
        found.data = paired(queries, targets, found.tocoo().row, found.indices)
    return strongest(found, count)


def _nearest_dense(queries: Floats, targets: Floats, count: int) -> sparse.csr_matrix:
    count, step, blocks = min(count, len(targets)), max(BLOCK // len(targets), 64), []
    for start in range(0, len(queries), step):
        products = queries[start : start + step] @ targets.T
        best = np.argpartition(products, -count, axis=1)[:, -count:]
        values = np.take_along_axis(products, best, axis=1)
        starts = np.arange(len(best) + 1) * count
        blocks.append(sparse.csr_matrix((values.ravel(), best.ravel(), starts), products.shape))
    return strongest(sparse.vstack(blocks, "csr"), count)


def _nearest_by_cells(queries: Floats, targets: Floats, count: int) -> sparse.csr_matrix:
    from sklearn.cluster import MiniBatchKMeans

    cells = MiniBatchKMeans(int(len(targets) ** 0.5), init="random", n_init=1, random_state=0)
    centres = cells.fit(targets).cluster_centers_
    centres /= np.maximum(np.linalg.norm(centres, axis=1, keepdims=True), 1e-12)
    members = _nearest_dense(targets, centres, 1).T.tolil().rows
    askers = _nearest_dense(queries, centres, CELLS_SEARCHED).T.tolil().rows
    parts = []
    for asking, held in zip(map(np.array, askers), map(np.array, members), strict=True):
        if len(asking) and len(held):
            found = _nearest_dense(queries[asking], targets[held], count).tocoo()
            parts.append((found.data, asking[found.row], held[found.col]))
    values, rows, columns = map(np.concatenate, zip(*parts, strict=True))
    shape = (len(queries), len(targets))
    return strongest(sparse.csr_matrix((values, (rows, columns)), shape), count)
