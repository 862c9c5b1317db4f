"""A routing problem from a table of arcs, or from a DIMACS file for each objective."""

from collections.abc import Sequence
from typing import Any

from ..errors import InputError
from ..formats.dimacs import is_dimacs, read_dimacs
from ..formats.edge_lists import arc_columns
from ..formats.pairs import read_node_pairs
from ..formats.roads import read_roads
from ..formats.text import first_characters
from ..formats.vectors import is_vector
from ..problems.base import Problem
from ..problems.graph import routes_over
from ..problems.routing import named_pairs
from ..storage.atomic import FilePath
from .request import Request, naming


def read_graph(
    request: Request,
    *,
    source: Any = None,
    target: Any = None,
    via: Any = None,
    pairs: FilePath | None = None,
    undirected: bool = False,
    columns: Sequence[str] | None = None,
    cost_columns: Sequence[str] | None = None,
    one_way: str | None = None,
    reverse_columns: Sequence[str] | None = None,
    merge_names: bool = False,
) -> Problem:
    files = request.files
    if (source is None, target is None) != (bool(pairs),) * 2:
        raise InputError(
            f"{files[0]}: give either --source ID and --target ID, or --pairs PAIRS.csv"
        )
    if isinstance(via, list) and any(isinstance(stop, dict) for stop in via):
        raise InputError("the --via-* flags are for rasters; on a graph, give --via ID")
    names: Sequence[str]
    if len(files) > 1 or is_dimacs(first_characters(files[0])):
        if cost_columns or one_way or reverse_columns or merge_names:
            raise InputError(
                f"{files[0]}: --cost-columns, --one-way, --reverse-columns and --merge-names apply "
                "to a CSV table, not to DIMACS files"
            )
        edges, names = read_dimacs(*files), request.stems
    else:
        titles = arc_columns(columns, cost_columns)
        edges, names = read_roads(
            files[0], request.dialect, titles, undirected, one_way, reverse_columns, merge_names
        )
    if pairs and is_vector(pairs):
        raise InputError(f"{pairs}: a graph's pairs are node names, so list them in a CSV file")
    listed = read_node_pairs(pairs, request.dialect) if pairs else None
    with naming(pairs, files[0]):
        named = named_pairs(source, target, listed)
        return routes_over(edges, named, undirected, names, via)
