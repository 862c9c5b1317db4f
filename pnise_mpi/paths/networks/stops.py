"""The network of a raster route with several ends, via points or rules for turning.

A *leg* runs from one stop to the next, and has a copy of the raster to itself. With turns, each
cell of a copy has a node for each *heading*, the move that entered it:

    node = (leg * cells + cell) * headings + heading

*Links* are arcs that cost nothing. At a via cell, one leads from each node to the same node of the
next leg. Others form two trees of *hubs*, numbered after the legs: one leads from a single source
to every heading of the first stop, and one from the last stop to a single target.
"""

from collections.abc import Sequence

import numpy as np

from .arcs import Raster, Staged
from .network import Network, Trip

HUB_DEGREE = 16  # The queue of a search keeps room for the largest degree.


def fan(leaves: np.ndarray, first_free: int) -> tuple[np.ndarray, np.ndarray, int]:
    """(parents, children, root) of a tree over `leaves`, of new nodes from `first_free` on."""
    parents: list[np.ndarray] = []
    children = [np.asarray(leaves, np.int64)]
    while not parents or len(children[-1]) > 1:
        parents.append(first_free + np.arange(len(children[-1])) // HUB_DEGREE)
        children.append(np.arange(first_free, parents[-1][-1] + 1))
        first_free += len(children[-1])
    return np.concatenate(parents), np.concatenate(children[:-1]), first_free - 1


def staged_trips(
    plain: Network,
    moves: np.ndarray,
    stops: Sequence[Sequence[np.ndarray]],
    turn_costs: np.ndarray | None,
) -> list[Trip]:
    """Their networks all share the arrays of the plain raster."""
    raster = plain.forward
    assert isinstance(raster, Raster)
    is_stop = np.zeros(plain.nodes, bool)
    is_stop[np.concatenate([stop for query in stops for stop in query])] = True
    ahead, behind = (_choices(raster, moves, turn_costs, back) for back in (False, True))
    headings = len(ahead[0])
    # With turns this counts closed moves too: it sizes arrays, so it must not fall short.
    moves_a_leg = plain.nodes * int((len(moves) - ahead[0]).sum()) if headings > 1 else plain.arcs
    degree = max(len(moves) - int(min(ahead[0].min(), behind[0].min())) + 1, HUB_DEGREE)

    trips = []
    for query in stops:
        legs = len(query) - 1
        tails, heads, source, target = _links(query, plain.nodes, headings)
        shared = (raster, headings.bit_length() - 1, legs * plain.nodes * headings)
        forward = Staged(*shared, *ahead, is_stop, *_by_tail(tails, heads))
        backward = Staged(*shared, *behind, is_stop, *_by_tail(heads, tails))
        arcs = legs * moves_a_leg + len(tails)
        ruler = plain.ruler.through(query, forward.heading_bits)
        network = Network(
            forward, backward, target + 1, arcs, degree, plain.sample, ruler, plain.tiling
        )
        trips.append(Trip(network, source, target))
    return trips


def _choices(
    raster: Raster, moves: np.ndarray, turn_costs: np.ndarray | None, back: bool
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The `first_choice`, `choices` and `turn_cost` of one direction."""
    count, steps = len(moves), raster.steps[:, 0]
    every = np.arange(count)
    if turn_costs is None:
        return np.zeros(1, np.int64), np.stack([every, steps], -1)[None], np.zeros((1, count, 2))

    first_choice = np.empty(count, np.int64)
    choices, turn_cost = np.zeros((count, count, 2), np.int64), np.zeros((count, count, 2))
    for heading in every:
        costs = turn_costs[:, heading] if back else turn_costs[heading]
        others = every[~np.isnan(costs).any(axis=1)]
        # Going back undoes the move that entered the node, whichever heading came before it.
        move = (moves == -moves[heading]).all(axis=1).argmax() if back else others
        first = first_choice[heading] = count - len(others)
        choices[heading, first:, 0] = move
        choices[heading, first:, 1] = steps[move] * count + others - heading
        turn_cost[heading, first:] = costs[others]
    return first_choice, choices, turn_cost


def _links(
    stops: Sequence[np.ndarray], cells: int, headings: int
) -> tuple[np.ndarray, np.ndarray, int, int]:
    """(tails, heads, the source, the target)"""

    def nodes(leg: int, stop: np.ndarray) -> np.ndarray:
        places = leg * cells + np.unique(stop).astype(np.int64)
        return (places[:, None] * headings + np.arange(headings)).ravel()

    legs = len(stops) - 1
    out_tails, out_heads, source = fan(nodes(0, stops[0]), legs * cells * headings)
    in_heads, in_tails, target = fan(nodes(legs - 1, stops[-1]), source + 1)
    passed = [nodes(leg, stop) for leg, stop in enumerate(stops[1:-1])]
    tails = np.concatenate([out_tails, *passed, in_tails])
    heads = np.concatenate([out_heads, *(via + cells * headings for via in passed), in_heads])
    return tails, heads, source, target


def _by_tail(tails: np.ndarray, heads: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    order = np.argsort(tails, kind="stable")
    return tails[order], heads[order]
