"""When a corridor is narrow enough to be finished on one rank, by hulls."""

from ...nise.geometry import Accuracy
from ...nise.tasks import Split
from ..networks.network import Network
from .corridor import Corridor, share_passing

# Hulls finish a corridor sooner than more splits would, from about so many arcs down. On a small
# network, it must also have shrunk to this share of the nodes.
SMALL_ARCS, QUICK_SHARE = 250_000, 1 / 16
BRIEF_NODES = 62_500
# No search by hulls has more nodes than this, so that it stays short and its memory small.
MOST_NODES = 400_000
# Uniform or nearly free ground holds a corridor open. Splitting it then saves nothing, which shows
# in this share of its nodes lying on routes that use only a trace of what the interval allows.
LASTING_SHARE, TRACE = 0.27, 1 / 64
# Hulls over such ground can be large, so the corridor must be within this multiple of the usual
# size, or else its ends' slopes within this multiple of each other.
MOST_LASTING, ALIKE_SLOPES = 6, 2.5
SAMPLED_NODES = 128


def small_size(network: Network) -> float:
    """In nodes."""
    return network.nodes * min(QUICK_SHARE, SMALL_ARCS / max(network.arcs, 1))


def listed_nodes(task: Split) -> int:
    """0 if its corridor is too wide to be listed."""
    return next((len(hint.arrays()[0]) for hint in task.interval.hints if hint), 0)


def is_brief(task: Split, network_nodes: int) -> bool:
    """Whether its whole interval takes too little time to be worth the messages."""
    return 0 < listed_nodes(task) <= min(network_nodes * QUICK_SHARE, BRIEF_NODES)


def is_narrow(task: Split, small_nodes: float) -> bool:
    (left, right, hints), nodes = task.interval, listed_nodes(task)
    if not 0 < nodes <= MOST_NODES:
        return False
    if nodes <= small_nodes:
        return True
    are_alike = right.weight.ratio <= ALIKE_SLOPES * left.weight.ratio
    is_simple = are_alike or nodes <= MOST_LASTING * small_nodes
    return is_simple and all(hints) and _lasting_share(task) >= LASTING_SHARE


def _lasting_share(task: Split) -> float:
    corridor = Corridor(task, 0, Accuracy())
    blend, step = corridor.scaled_blend(), len(corridor.nodes) // SAMPLED_NODES + 1
    limit = blend.limit * (1 - (1 - TRACE) * corridor.blend.height)
    left, right = (end[::step] for end in corridor.ends)
    return share_passing(left, right, blend._replace(limit=limit))
