from itertools import pairwise

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from pnise_mpi.paths.exact.buckets import make_queue
from pnise_mpi.paths.exact.routes import make_trail
from pnise_mpi.paths.exact.search import Search, new_labels
from pnise_mpi.paths.networks.network import Trip, graph_network
from pnise_mpi.paths.networks.subset import Subsets


@given(st.integers(0, 999), st.integers(2, 400), st.floats(-8, 8), st.sampled_from([0, 0.3, 1]))
def test_distances_are_exact_for_any_width_and_a_queue_that_must_grow(seed, nodes, power, zeros):
    random = np.random.default_rng(seed)
    tail, head = np.divmod(np.unique(random.integers(0, nodes * nodes, 6 * nodes)), nodes)
    cost = 10 ** random.uniform(-3, 6, (len(tail), 2)) * (random.random((len(tail), 1)) >= zeros)
    network, _ = graph_network(nodes, tail, head, cost, False)
    matrix = csr_array((0.25 * cost[:, 0] + 0.75 * cost[:, 1], (tail, head)), (nodes, nodes))
    search = Search()
    search._queue, search._trail = make_queue(4), make_trail(1)
    search.begin(Trip(network, 0, 0), (0.25, 0.75))
    search._width = 10**power
    for settle, oriented in ((search.to_target, matrix.T), (search.from_source, matrix)):
        label, search.settled = new_labels(nodes, np.inf), 0
        settle(label)
        np.testing.assert_array_equal(label[:-1], dijkstra(oriented, indices=0))
        assert search.settled <= 2 * np.isfinite(label[:-1]).sum()

    target = int(np.where(np.isfinite(label), label, -1).argmax())
    search.begin(Trip(network, 0, target), (0.25, 0.75))
    route = search.shortest(new_labels(nodes, np.inf)).nodes
    assert (route[0], route[-1]) == (0, target)
    assert sum(matrix[a, b] for a, b in pairwise(route)) == label[target]

    among = np.flatnonzero((random.random(nodes) < 0.6) | (np.arange(nodes) == 0))
    label = new_labels(len(among), np.inf)
    with Subsets().of(among.astype(np.uint32), nodes) as subset:
        search.from_source(label, subset)
    np.testing.assert_array_equal(label[:-1], dijkstra(matrix[among][:, among], indices=0))
