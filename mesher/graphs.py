"""Connectivity."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from analysis.model.arrays import Ints


def components(count: int, links: Ints) -> Ints:
    """A label for each of `count` items, the same for those that (n, 2) links connect."""
    links = np.asarray(links, dtype=np.int64).reshape(-1, 2)
    # Built directly: this runs for every solid, and scipy's conversions would cost more than the search.
    starts = np.concatenate([[0], np.cumsum(np.bincount(links[:, 0], minlength=count))]).astype(np.int32)
    targets = links[np.argsort(links[:, 0], kind="stable"), 1].astype(np.int32)
    graph = sparse.csr_array((np.ones(len(links)), targets, starts), shape=(count, count))
    return connected_components(graph, directed=False)[1].astype(np.int64)
