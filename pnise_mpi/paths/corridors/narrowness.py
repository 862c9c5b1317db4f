"""When a corridor is narrow enough to be finished on one rank, as a braid."""

import numpy as np

from ...nise.tasks import Split
from .blend import blend_for

# Dijkstra's algorithm is quicker than a braid until a corridor has this share of the nodes.
QUICK_SHARE = 1 / 16
# No braid has more nodes than this, so that its task stays short and its rank's memory small.
MOST_NODES = 400_000
# A corridor that is still large when its routes differ by this share is held open by nearly free
# ground. Only a braid can narrow it.
STALLED = 1e-4
SAMPLED_NODES = 64


def small_size(network_nodes: int, share: float) -> float:
    """`share` is below 1 for searches that are quicker than Dijkstra's."""
    return min(network_nodes * QUICK_SHARE, MOST_NODES) * share


def is_narrow(task: Split, small_nodes: float) -> bool:
    left, right, hints = task.interval
    ends = [hint.arrays() for hint in hints if hint]
    nodes = len(ends[0][0]) if ends else 0
    if not 0 < nodes <= MOST_NODES:
        return False
    if nodes <= small_nodes:
        return True
    is_stalled = blend_for(task.weight, left, right, 0).height <= STALLED
    return is_stalled and not _is_free([values for _, values in ends])


def _is_free(ends: list[np.ndarray]) -> bool:
    """Whether most nodes tie with others, as on wholly free ground, which no braid narrows."""
    sample = np.hstack([values[:: len(values) // SAMPLED_NODES + 1] for values in ends])
    return len(set(map(tuple, sample.tolist()))) < len(sample) / 2
