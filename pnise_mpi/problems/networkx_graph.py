"""Routes through a NetworkX graph, such as OSMnx makes. NetworkX is not imported."""

import math
from collections.abc import Hashable, Sequence
from typing import Any

from ..errors import InputError
from .base import Problem
from .edges import Edges, make_edges, node_text
from .graph import routes_over
from .objectives import in_their_places, require_count
from .routing import Pairs, named_pairs


def networkx_problem(
    graph: Any,
    cost1: Hashable | list[Hashable],
    cost2: Any = None,
    source: Any = None,
    target: Any = None,
    *,
    pairs: Pairs | None = None,
    names: Sequence[str] | None = None,
    via: Any = None,
) -> Problem:
    """Routes whose costs are the edge attributes named `cost1` and `cost2`, or listed in `cost1`.

    The graph may be directed or not, and have parallel edges. Arcs are numbered as `graph.edges`
    lists them.
    """
    if not (hasattr(graph, "is_directed") and hasattr(graph, "edges")):
        raise InputError(f"expected a NetworkX graph, not a {type(graph).__name__}")
    if isinstance(cost1, list):
        costs, source, target = cost1, *in_their_places(cost2, source, target)
    else:
        costs = [cost1] if cost2 is None else [cost1, cost2]
    require_count(len(costs))
    if not all(isinstance(cost, Hashable) for cost in costs):
        raise InputError("cost1 and cost2 must be the names of edge attributes")
    edges, nodes = _edges(graph, costs), {node: node for node in graph}
    named = {
        name: (_as_in(nodes, start), _as_in(nodes, end))
        for name, (start, end) in named_pairs(source, target, pairs).items()
    }
    names = names or list(map(str, costs))
    return routes_over(edges, named, not graph.is_directed(), names, _as_in(nodes, via))


def _as_in(nodes: dict[Any, Any], given: Any) -> Any:
    """The graph's own spelling of a node or of a list of them: (2, 0) is its (2.0, 0.0)."""
    if isinstance(given, list):
        return [_as_in(nodes, each) for each in given]
    try:
        return nodes.get(given, given)
    except TypeError:  # A set or an array of nodes.
        return given


def _edges(graph: Any, costs: list[Hashable]) -> Edges:
    by_text: dict[str, Any] = {}
    for node in graph:
        if (other := by_text.setdefault(node_text(node), node)) is not node:
            raise InputError(f"the nodes {other!r} and {node!r} have the same name as text")
    arcs = list(graph.edges(data=True))
    return make_edges(
        [tail for tail, _, _ in arcs],
        [head for _, head, _ in arcs],
        [[_cost(arc, cost) for arc in arcs] for cost in costs],
        list(by_text),
    )


def _cost(arc: tuple[Any, Any, dict[Any, Any]], attribute: Hashable) -> float:
    """NetworkX would count a missing attribute as 1, which hides a typing error."""
    tail, head, attributes = arc
    try:
        if math.isfinite(cost := float(attributes[attribute])):
            return cost
    except KeyError:
        raise InputError(
            f"the edge from {tail!r} to {head!r} has no attribute {attribute!r}; it has "
            f"{', '.join(map(repr, attributes)) or 'none'}"
        ) from None
    except (TypeError, ValueError):
        pass
    raise InputError(
        f"the edge from {tail!r} to {head!r} has {attribute!r} = {attributes[attribute]!r}, "
        "which is not a finite number"
    )
