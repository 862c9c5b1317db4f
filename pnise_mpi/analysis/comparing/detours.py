"""`pnise detours`: how much dearer than the best route is the best one through each place."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...errors import InputError
from ...geo.window import Window
from ...progress import Progress
from ...result import Description, Result, description_of
from ...storage.atomic import FilePath, check_not_an_input, check_suffix
from ..choosing.caveats import warn_if_incomplete
from ..choosing.selection import Source, opened, path_of, select
from ..exporting.vector_output import WRITERS, check_all_outputs
from ..showing.route_lines import ground_of
from .detour_output import write_bands, write_nodes, write_percentages
from .detour_weights import Weights, chosen_weights
from .patches import Patch, laid_on, with_patch
from .reach import part_of, reach_of
from .solved_problem import input_files, solved_problem
from .weighted_network import WeightedNetwork

RASTERS = (".tif", ".tiff")
POLYGONS = tuple(suffix for suffix in WRITERS if suffix != ".gpx")
ROUNDING = 1e-9  # In percent. A route through a cell is added up in two halves.
# Of a larger raster that was solved on windows, only parts are kept.
MOST_WHOLE_CELLS = 100_000_000


def detours(
    result: Source,
    output: FilePath | None = None,
    *,
    within: float | Sequence[float] | None = None,
    problem: Any = None,
    inputs: Sequence[FilePath] | None = None,
    crs: str | None = None,
    overwrite: bool = False,
    progress: bool = False,
    **selection: Any,
) -> Any:
    """The percentage by which the best route through each cell, or node, exceeds the optimum.

    It is NaN where no route passes, or none `within` the largest of these percentages. The inputs
    are read again, from `inputs` if they have moved. A result made from arrays needs its `problem`.
    Of a huge raster, it is a list of ((rows, columns), percentages), one for each window searched.
    """
    patches, description = written_detours(
        result,
        output,
        within=within,
        problem=problem,
        inputs=inputs,
        crs=crs,
        overwrite=overwrite,
        progress=progress,
        **selection,
    )
    if not (grid := description.grid):
        return patches[0].values[0]
    return patches if _is_huge(description) else laid_on(Window.whole(grid), patches)


def written_detours(
    result: Source,
    output: FilePath | None = None,
    *,
    within: float | Sequence[float] | None = None,
    problem: Any = None,
    inputs: Sequence[FilePath] | None = None,
    crs: str | None = None,
    overwrite: bool = False,
    progress: bool = False,
    **selection: Any,
) -> tuple[list[Patch], Description]:
    """For the command, which never needs the patches laid on a whole raster."""
    path, result = path_of(result), opened(result)
    description = description_of(result)
    if not description.ends:
        raise InputError(f"detours needs routes, and this is a result of kind {description.kind}")
    limits = sorted(set(np.ravel([] if within is None else within).astype(float).tolist()))
    if not all(0 <= limit < np.inf for limit in limits):
        raise InputError("--within takes percentages of 0 or more")
    ground = ground_of(description, None, crs)
    suffix = "" if output is None else _check_output(output, result, limits, inputs, overwrite)
    weights = chosen_weights(result, *select(result, selection, path))
    problem = solved_problem(result, path, problem, inputs)
    warn_if_incomplete(result)

    most = max(limits, default=np.inf)
    patches = _patches(problem, weights, most, progress)
    for _, percent in patches:
        percent[percent > most + ROUNDING] = np.nan
    if output is not None and ground is None:
        write_nodes(output, patches[0].values[0], problem.edges.names)
    elif output is not None and ground is not None:
        if suffix in RASTERS:
            write_percentages(output, patches, ground.grid, _is_huge(description))
        else:
            write_bands(output, patches, limits, ROUNDING, ground.grid)
    return patches, description


def detour_percentages(
    problem: Any, weights: Weights, progress: bool = False, *, within: float = 0
) -> np.ndarray:
    """The least over one query's weights, for each cell of its window or each node of a graph.

    On a window, a value above `within` may be too high.
    """
    patches, description = _patches(problem, weights, within, progress), problem.description
    if not description.grid:
        return np.asarray(patches[0].values[0])
    return laid_on(description.window_of(weights[0][0]), patches)


def _patches(problem: Any, weights: Weights, within: float, progress: bool = False) -> list[Patch]:
    """A graph's nodes are one row."""
    bar, network, last_query = Progress("Searching", progress), None, None
    patches: list[Patch] = []
    for done, (query, weight) in enumerate(weights):
        if bar.is_due():
            bar.show(done / len(weights), f"{done} of {len(weights)} weights")
        if network and query == last_query:
            network = network.at(weight)
        else:
            network = WeightedNetwork(part_of(problem, query, within == np.inf), weight)
        network, ahead, behind = reach_of(network, query, within / 100)
        percent, last_query = _percentages(network.by_place(np.add(ahead, behind, ahead))), query
        window = network.part.core if percent.ndim == 2 else Window.of(0, 1, 0, len(percent))
        patches = with_patch(patches, Patch(window, np.atleast_2d(percent)))
    bar.close()
    return patches


def _percentages(costs: np.ndarray) -> np.ndarray:
    optimum = costs.min()
    # If the best route is free, any other is infinitely dearer.
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        percent = (costs - optimum) * 100 / optimum
    percent[(percent < ROUNDING) | (costs == optimum)] = 0
    percent[costs == np.inf] = np.nan
    return np.asarray(percent)


def _is_huge(description: Description) -> bool:
    grid = description.grid
    return bool(description.windows and grid and grid.rows * grid.columns > MOST_WHOLE_CELLS)


def _check_output(
    output: FilePath,
    result: Result,
    limits: list[float],
    inputs: Sequence[FilePath] | None,
    overwrite: bool,
) -> str:
    description = description_of(result)
    suffix = check_suffix(output, (*RASTERS, *POLYGONS) if description.grid else (".csv",))
    if suffix in POLYGONS and not limits:
        raise InputError(f"{output}: polygons need a percentage; add --within 5, for example")
    check_not_an_input(output, input_files(description, inputs))
    check_all_outputs(output, overwrite)
    return suffix
