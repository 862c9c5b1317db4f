"""`pnise score`: what drawn lines cost on a run's own layers, and what its routes save."""

import math
import os
from collections.abc import Sequence
from typing import Any

import numpy as np

from ...errors import InputError
from ...result import description_of
from ...storage.atomic import FilePath, check_not_an_input, check_output, check_suffix, replacing
from ..choosing.caveats import warn_if_incomplete
from ..choosing.selection import Chosen, Source, opened, path_of, select, select_and_warn
from ..comparing.solved_problem import input_files, solved_problem
from ..showing.lengths import route_lengths
from ..showing.route_lines import Ground, ground_of
from ..showing.solution_rows import Row
from ..showing.text_tables import Table, as_csv
from .drawn import line_files, read_lines
from .layer_integrals import add_layers
from .savings import Saving
from .score_text import score_text
from .scoring import ScoredLine, prices_of, require_ground, score_each
from .tracks import Tracks
from .turns import route_turns
from .wording import warn_if_not_in_metres


def score(
    result: Source,
    lines: Any = None,
    output: FilePath | None = None,
    *,
    layers: FilePath | Sequence[FilePath] = (),
    problem: Any = None,
    inputs: Sequence[FilePath] | None = None,
    coordinates: FilePath | None = None,
    crs: str | None = None,
    overwrite: bool = False,
    **selection: Any,
) -> Table:
    """A row for each of the `lines`, and then for each of the run's routes that is selected.

    `lines` are vector files, shapely geometries or a GeoPandas frame. Without them, all routes are
    taken unless some are selected. `layers` are further rasters to integrate. The inputs are read
    again, from `inputs` if they have moved. A result made from arrays needs its `problem`.
    """
    source, path, result = result, path_of(result), opened(result)
    description = description_of(result)
    layers = [layers] if isinstance(layers, str | os.PathLike) else list(layers)
    ground = require_ground(result, ground_of(description, coordinates, crs), "score")
    if output is not None:
        check_suffix(output, (".csv",))
        others = [*line_files(lines), *layers, coordinates, *input_files(description, inputs)]
        check_not_an_input(output, others)
        check_output(output, overwrite)
    drawn, chosen, scored = read_lines(lines, ground), [], []
    if drawn and select(result, selection, path)[0].is_everything:
        warn_if_incomplete(result)
    else:
        chosen = select_and_warn(source, result, selection)
    if drawn or (layers and description.grid and not description.request):
        problem = solved_problem(result, path, problem, inputs, "score")
    if drawn:
        prices = prices_of(problem, ground)
        scored = score_each(result, drawn, ground, selection.get("pair"), prices)

    routes = [frontier.solutions[index] for frontier, picks in chosen for index in picks]
    of_routes, of_lines = _route_rows(chosen, routes, ground), list(map(_line_row, scored))
    if not (rows := Table(of_lines + of_routes)):
        raise InputError("this result has no route to score")
    titles = []
    if layers:
        tracks = Tracks(routes, scored, ground)
        titles = add_layers(of_routes + of_lines, layers, tracks, ground, problem)
    warn_if_not_in_metres(ground)
    rows.text = score_text(result, rows, len(scored), titles, ground)
    if output is not None:
        with replacing(output) as draft:
            draft.write_bytes(as_csv(rows).encode(errors="backslashreplace"))
    return rows


def _line_row(line: ScoredLine) -> Row:
    measures = line.length_m, line.angles, line.sharpest_turn, line.barrier_m, line.off_map_m
    return _row(line.name, line.z, measures, line.savings, line.pair, None, line.notes)


def _route_rows(chosen: Chosen, routes: list[Any], ground: Ground) -> list[Row]:
    """No route of a run beats another in every objective, so none saves anything."""
    columns = route_lengths(routes, ground), *route_turns(routes, ground)
    measures = zip(*(column.tolist() for column in columns), strict=True)
    nothing, rows = [Saving(0.0, 0.0, None)] * len(ground.description.objectives), []
    for frontier, picks in chosen:
        for index, z in zip(picks, frontier.z[list(picks)], strict=True):
            name, own = f"{frontier.name} route {index}".strip(), (*next(measures), 0.0, 0.0)
            rows.append(_row(name, z, own, nothing, frontier.name, index, ""))
    return rows


def _row(
    name: str,
    z: np.ndarray,
    measures: tuple[Any, ...],
    savings: list[Saving],
    pair: str,
    route: int | None,
    notes: str,
) -> Row:
    titles = "length_m", "angles", "sharpest_turn", "barrier_m", "off_map_m"
    row = {
        "name": name,
        **{f"z{k}": value for k, value in enumerate(z.tolist(), 1)},
        **dict(zip(titles, measures, strict=True)),
        **{f"saving_z{k}": saving.amount for k, saving in enumerate(savings, 1)},
        **{f"saving_z{k}_percent": saving.percent for k, saving in enumerate(savings, 1)},
        **{f"saving_z{k}_route": saving.route for k, saving in enumerate(savings, 1)},
        "pair": pair,
        "route": route,
        "notes": notes,
    }
    return {k: None if isinstance(v, float) and math.isnan(v) else v for k, v in row.items()}
