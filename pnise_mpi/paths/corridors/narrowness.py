"""When a corridor is narrow enough to be finished on one rank, as a braid."""

from typing import Any

import numpy as np

from ...nise.geometry import Probe
from ...nise.tasks import Split
from .blend import blend_for
from .bounds import scale_of

# Dijkstra's algorithm is quicker than a braid until a corridor has this share of the nodes.
QUICK_SHARE = 1 / 16
BRIEF_NODES = 62_500
# No braid has more nodes than this, so that its task stays short and its rank's memory small.
MOST_NODES = 400_000
# A corridor that is still large when its routes differ by this share is held open by nearly free
# ground. Only a braid can narrow it.
STALLED = 1e-4
# Nor can searches of the network much narrow one in which this share of the nodes lie on routes
# that tie at both ends, as on uniform ground. Ties are judged just above the bounds' rounding.
TIED_SHARE, TIED = 0.4, 2e-5
MOST_TIED = 12  # Times the usual size. Beyond it, a braid's start costs more than a few searches.
SAMPLED_NODES = 128


def small_size(network_nodes: int, share: float) -> float:
    """`share` is below 1 for searches that are quicker than Dijkstra's."""
    return min(network_nodes * QUICK_SHARE, MOST_NODES) * share


def is_brief(task: Split, network_nodes: int) -> bool:
    """Whether its whole interval takes too little time to be worth the messages."""
    nodes = next((len(hint.arrays()[0]) for hint in task.interval.hints if hint), 0)
    return 0 < nodes <= min(network_nodes * QUICK_SHARE, BRIEF_NODES)


def is_narrow(task: Split, small_nodes: float) -> bool:
    left, right, hints = task.interval
    ends = [hint.arrays() for hint in hints if hint]
    nodes = len(ends[0][0]) if ends else 0
    if not 0 < nodes <= MOST_NODES:
        return False
    if nodes <= small_nodes:
        return True
    samples = [values[:: len(values) // SAMPLED_NODES + 1] for _, values in ends]
    is_stalled = blend_for(task.weight, left, right, 0).height <= STALLED
    if not is_stalled and len(samples) == 2 and nodes <= MOST_TIED * small_nodes:
        is_stalled = _tied_share(samples, (left, right)) >= TIED_SHARE
    return is_stalled and not _is_free(samples)


def _tied_share(samples: list[np.ndarray], ends: tuple[Probe, Probe]) -> float:
    """Of the nodes, those that lie on an all but best route at both ends."""
    is_tied: Any = True
    for values, end in zip(samples, ends, strict=True):
        optimum = end.weight.value(end)
        through = np.add(values[:, 0], values[:, 1], dtype=float) * scale_of(values, optimum)
        is_tied &= through <= optimum * (1 + TIED)
    return int(np.count_nonzero(is_tied)) / len(is_tied)


def _is_free(samples: list[np.ndarray]) -> bool:
    """Whether most nodes tie with others, as on wholly free ground, which no braid narrows."""
    sample = np.hstack(samples)
    return len(set(map(tuple, sample.tolist()))) < len(sample) / 2
