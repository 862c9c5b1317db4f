"""The weights that a choice of solutions stands for."""

import numpy as np

from ...errors import InputError
from ...result import Frontier, Result, description_of, probes_of
from ..choosing.selection import Chosen, Selection, picks_of

Weight = tuple[float, ...]
Weights = list[tuple[int, Weight]]  # Each with its query.


def chosen_weights(result: Result, selection: Selection, chosen: Chosen) -> Weights:
    """A weight that was given is used as it is, and not as that of the solution it picks."""
    description, weights = description_of(result), []
    others = selection.without_weights()
    for frontier in (frontier for frontier, _ in chosen if len(frontier)):
        own = selection.asked_weights(frontier)
        if not (own and others.is_everything):
            own += _weights_of(frontier, list(picks_of(frontier, description, others)))
        query = description.queries.index(frontier.name)
        weights += [(query, weight) for weight in dict.fromkeys(own)]
    if not weights:
        raise InputError("this result has no route to start from")
    return weights


def _weights_of(frontier: Frontier, indices: list[int]) -> list[Weight]:
    """A corner has the middle of its weights, and any other solution its nearest edge's."""
    if frontier.z.shape[1] != 2:
        return [tuple(weight) for weight in frontier.weights[indices].tolist()]
    corners = np.flatnonzero(frontier.extreme)
    # From the corners themselves, since an alpha near 1 has lost the digits of 1 - alpha.
    normals = np.column_stack([-np.diff(frontier.z2[corners]), np.diff(frontier.z1[corners])])
    edges = np.vstack([(1, 0), normals / normals.sum(axis=1, keepdims=True), (0, 1)])
    # A corner lies between two edges; for any other solution these two are the same.
    before = edges[corners.searchsorted(indices, "left")]
    after = edges[corners.searchsorted(indices, "right")]
    weights: list[Weight] = [(w1, w2) for w1, w2 in ((before + after) / 2).tolist()]
    if frontier.complete:
        return weights
    # The ranges of a run that stopped early may hold weights at which an unfound route is better.
    solved = {int(row[4]): (row[0], row[1]) for row in probes_of(frontier).tolist()}
    return [
        solved.get(index, weight) if frontier.extreme[index] else weight
        for index, weight in zip(indices, weights, strict=True)
    ]
