"""When a corridor is narrow enough to be finished on one rank, or as a braid."""

import numpy as np

from ..nise.tasks import Hints, Split
from .corridors import blend_for

# A corridor is finished on one rank once it has this share of the nodes, and no more than this.
QUICK_SHARE, QUICK_NODES = 1 / 16, 400_000
# Tiles are quicker than a braid until the corridor has shrunk to this share of that size.
BRAID_SHARE = 1 / 8
# A corridor that is still large when its routes differ by this share is held open by nearly free
# ground. Only a braid can narrow it.
STALLED = 1e-4
SAMPLED_NODES = 64


def small_size(network_nodes: int) -> float:
    return min(network_nodes * QUICK_SHARE, QUICK_NODES)


def is_narrow(task: Split, small_nodes: float) -> bool:
    left, right, hints = task.interval
    nodes = len(hints[0][0]) if hints[0] else 0
    if not 0 < nodes <= QUICK_NODES:
        return False
    if nodes <= small_nodes:
        return True
    return blend_for(task.weight, left, right, 0).height <= STALLED and not _is_free(hints)


def _is_free(hints: Hints) -> bool:
    """Whether most nodes tie with others, as on wholly free ground, which no braid narrows."""
    step = len(hints[0][0]) // SAMPLED_NODES + 1
    sample = np.hstack([hint[1][::step] for hint in hints if hint])
    return len(set(map(tuple, sample.tolist()))) < len(sample) / 2
