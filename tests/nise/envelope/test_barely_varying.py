import numpy as np

from pnise_mpi.nise.envelope.regions import shares_of


def test_a_corner_that_wins_only_on_a_barely_varying_objective_has_weights_that_select_it():
    corners = np.array([[1e5, 9.0, 9.0], [1e5 + 5e-8, 1.0, 2.0], [1e5 + 5e-8, 2.0, 1.0]])
    weights = shares_of(corners).weights
    assert np.allclose(weights.sum(axis=1), 1)
    assert (weights @ corners.T).argmin(axis=1).tolist() == [0, 1, 2]
