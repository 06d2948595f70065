"""Connectivity."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from analysis.model.arrays import Ints


def components(count: int, links: Ints) -> Ints:
    """A label for each of `count` items, the same for those that (n, 2) links connect."""
    links = np.asarray(links, dtype=np.int64).reshape(-1, 2)
    graph = sparse.coo_matrix((np.ones(len(links)), (links[:, 0], links[:, 1])), shape=(count, count))
    return connected_components(graph, directed=False)[1].astype(np.int64)
