"""From the ends and via points that a user gives to each query's stops."""

import logging
from typing import Any

import numpy as np

from ...errors import InputError
from ...geo.features import as_features
from ...geo.grid import Grid
from ..routing import Pairs, named_pairs, role
from .places import FeatureStop, Stop, find_stop, is_mask, via_stops

log = logging.getLogger("pnise_mpi")


def find_queries(
    source: Any, target: Any, pairs: Pairs | None, via: Any, each_source: bool, grid: Grid
) -> dict[str, list[Stop]]:
    """Each query's stops in order, by its name."""
    named = named_pairs(source, target, pairs)
    between = [find_stop(stop, f"via point {n}", grid) for n, stop in enumerate(via_stops(via), 1)]
    if not each_source:
        return {
            name: [
                find_stop(start, role(name, "source"), grid),
                *between,
                find_stop(end, role(name, "target"), grid),
            ]
            for name, (start, end) in named.items()
        }
    if pairs is not None:
        raise InputError("--each-source makes the pairs itself, so it cannot go with --pairs")
    sources, end = _one_by_one(source, grid), find_stop(target, "the target", grid)
    return {name: [start, *between, end] for name, start in sources.items()}


def _one_by_one(given: Any, grid: Grid) -> dict[str, Stop]:
    """A stop for each feature, under its name, or for each cell of a list, under its number."""
    if as_features(given, "the source") is None:
        if is_mask(given) or np.ndim(given) != 2:
            raise InputError(
                "--each-source makes a pair for each feature of --source-file (in Python, for "
                "each geometry or cell of a list)"
            )
        cells = {str(number): cell for number, cell in enumerate(given, 1)}
        return {name: find_stop(cell, role(name, "source"), grid) for name, cell in cells.items()}
    every = find_stop(given, "the source", grid)
    assert isinstance(every, FeatureStop)
    is_off = np.isnan(every.edges[:, 0])
    if is_off.any():
        left_out = f"{is_off.sum():,} of {len(is_off):,} features get no pair"
        log.warning("%s: %s", left_out, every.off_the_map(int(is_off.argmax())))
    return {
        name: FeatureStop(role(name, "source"), grid, every.features.some([index]))
        for index, name in enumerate(every.names)
        if not is_off[index]
    }
