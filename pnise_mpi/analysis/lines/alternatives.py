"""`pnise alternatives`: a few routes that are all nearly best, and really differ on the ground."""

import logging
import math
from collections.abc import Sequence
from numbers import Integral, Real
from typing import Any

import numpy as np

from ...errors import InputError
from ...geo.features import Features
from ...result import Result, Route, description_of
from ...storage.atomic import FilePath, check_not_an_input, check_suffix
from ..choosing.caveats import warn_if_incomplete
from ..choosing.scales import best_at
from ..choosing.selection import Selection, Source, opened, path_of, select
from ..comparing.detour_weights import Weight, chosen_weights
from ..comparing.solved_problem import input_files, solved_problem
from ..exporting.shapes import Drawing, Lines
from ..exporting.vector_output import WRITERS, check_all_outputs, write_drawing
from ..showing.drawing import colour_bytes, route_colours
from ..showing.lengths import route_lengths
from ..showing.route_lines import Ground, ground_of, node_names
from ..showing.solution_rows import Row, solution_text
from ..showing.text_tables import Table
from .alternatives_text import alternatives_text
from .nearness import Zone, line_of
from .proposing import ROUNDING, Proposer, Wanted
from .scoring import require_ground
from .terrain import terrain_within
from .turns import route_turns

log = logging.getLogger("pnise_mpi")
USUALLY_APART = 0.02  # Of the best route's length.


class Alternatives(Table):
    """A row for each line, cheapest first. Any function that takes `lines` takes this."""

    paths: list[list[Any]]  # Each line's nodes, as in `Result.paths`.
    overlaps: np.ndarray  # [i, j] is the percentage of line i that is near line j.
    geometry: list[Any]  # Shapely lines, in the map's coordinates.
    _features: Features


def alternatives(
    result: Source,
    output: FilePath | None = None,
    *,
    count: int = 5,
    within: float = 20.0,
    apart: float | None = None,
    overlap: float = 30.0,
    problem: Any = None,
    inputs: Sequence[FilePath] | None = None,
    coordinates: FilePath | None = None,
    crs: str | None = None,
    overwrite: bool = False,
    **selection: Any,
) -> Alternatives:
    """Up to `count` routes that cost at most `within` percent more than the best at one weight.

    Each has at most `overlap` percent of its length within `apart` metres of those before it. The
    weight is that of the `selection`, or else the knee's. The inputs are read again, from `inputs`
    if they have moved. A result made from arrays needs its `problem`.
    """
    _check(count, within, apart, overlap)
    path, result = path_of(result), opened(result)
    description = description_of(result)
    ground = require_ground(result, ground_of(description, coordinates, crs), "alternatives")
    if output is not None:
        check_suffix(output, tuple(WRITERS))
        check_not_an_input(output, [coordinates, *input_files(description, inputs)])
        check_all_outputs(output, overwrite)
    query, weight = _one_weight(result, selection, path)
    problem = solved_problem(result, path, problem, inputs, "alternatives")
    warn_if_incomplete(result)

    frontier = result.frontiers[query]
    own = best_at(frontier, description, weight)
    if apart is None:
        length = route_lengths([frontier.solutions[own]], ground)[0]
        apart = float(f"{USUALLY_APART * length:.1g}") or 1.0
    wanted = Wanted(int(count), within / 100, apart, overlap / 100)
    terrain = terrain_within(problem, query, weight, wanted.within, ground)
    proposer = Proposer(terrain, wanted)
    # Of routes that tie at the weight, the run's own is one that no other route beats.
    if frontier.z[own] @ weight <= proposer.best.cost * (1 + ROUNDING):
        first, z = frontier.solutions[own], frontier.z[own]
    else:
        first, z = terrain.priced(proposer.best.route)
    others = [terrain.priced(route) for route in proposer.others(first)]
    routes, costs = zip((first, z), *others, strict=True)

    found = _described(routes, np.array(costs), weight, frontier.name, apart, ground)
    found.text = alternatives_text(found, found.overlaps, weight, wanted, ground)
    if output is not None:
        titles, colours = [row["name"] for row in found], colour_bytes(route_colours(len(found)))
        drawing = Drawing("alternatives", list(found), titles, colours, Lines(routes, ground))
        write_drawing(output, drawing)
    return found


def _check(count: Any, within: Any, apart: Any, overlap: Any) -> None:
    if not (isinstance(count, Integral) and int(count) >= 1):
        raise InputError("--count takes a whole number of 1 or more")
    if not (isinstance(within, Real) and 0 <= float(within) < math.inf):
        raise InputError("--within takes a percentage of 0 or more")
    if not (apart is None or (isinstance(apart, Real) and 0 < float(apart) <= 1e7)):
        raise InputError("--apart takes a distance in metres, above 0 and up to 10,000 km")
    if not (isinstance(overlap, Real) and 0 <= float(overlap) <= 100):
        raise InputError("--overlap takes a percentage from 0 to 100")
    if 0 < float(overlap) < 1:
        log.warning("--overlap is a percentage, so %g allows next to none", overlap)


def _one_weight(result: Result, options: dict[str, Any], path: FilePath) -> tuple[int, Weight]:
    if Selection.of(options, description_of(result)).is_everything:
        options = {**options, "knee": True}
    selection, chosen = select(result, options, path)
    if len(chosen) > 1:
        raise InputError(
            f"this run has {len(chosen):,} pairs; choose one, as in --pair {chosen[0][0].name!r}"
        )
    if len(weights := chosen_weights(result, selection, chosen)) > 1:
        raise InputError(
            f"alternatives are found at one weight, but that choice stands for {len(weights):,}; "
            "use one of --knee, --weights, --preference, --alpha or --routes I"
        )
    return weights[0]


def _described(
    routes: Sequence[Route], z: np.ndarray, weight: Weight, pair: str, apart: float, ground: Ground
) -> Alternatives:
    import shapely

    lines, description = [line_of(route, ground) for route in routes], ground.description
    zones = [Zone.around(line, apart, ground) for line in lines]
    costs, lengths = (z @ weight).tolist(), route_lengths(routes, ground).tolist()
    angles, sharpest = (values.tolist() for values in route_turns(routes, ground))
    rows: list[Row] = []
    for n, route in enumerate(routes):
        rows.append(
            {
                "name": f"alternative {n + 1}",
                **{f"z{k}": value for k, value in enumerate(z[n].tolist(), 1)},
                "extra_percent": max(100 * (costs[n] / costs[0] - 1), 0.0) if costs[0] else 0.0,
                "overlap_percent": 100 * Zone.union(zones[:n]).share_of(lines[n]) if n else 0.0,
                "length_m": lengths[n],
                "angles": angles[n],
                "sharpest_turn": sharpest[n],
                "pair": pair,
                **{f"w{k}": value for k, value in enumerate(weight, 1)},
                **({} if description.grid else {"solution": solution_text(route, description)}),
            }
        )
    found = Alternatives(rows)
    found.paths = [node_names(route.nodes, description) for route in routes]
    found.overlaps = 100 * np.array([[zone.share_of(line) for zone in zones] for line in lines])
    found.geometry = [shapely.LineString(line) for line in lines]
    fields = {name: np.array([row[name] for row in rows], object) for name in rows[0]}
    shapes, numbers = np.array(found.geometry), np.arange(len(rows))
    found._features = Features("the alternatives", shapes, numbers, fields, ground.crs, True)
    return found
