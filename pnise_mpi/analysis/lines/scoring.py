"""Lines with their objectives, as `score` lists them and `--lines` sets them beside routes."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...errors import InputError
from ...result import Result, description_of
from ...storage.atomic import FilePath
from ..choosing.scales import minimised
from ..comparing.solved_problem import solved_problem
from ..showing.route_lines import Ground
from ..wording import counted
from .drawn import Line, read_lines
from .ends import Ends
from .graph_prices import GraphPrices
from .prices import Price
from .raster_prices import RasterPrices
from .savings import Saving, savings
from .wording import length_text

log = logging.getLogger("pnise_mpi")


@dataclass(eq=False)
class ScoredLine(Line):
    """Its parts run from the source to the target of its pair."""

    pair: str
    z: np.ndarray  # For each objective; NaN if it is not known.
    length_m: float  # In the ground's `length_unit`.
    barrier_m: float
    off_map_m: float
    savings: list[Saving]
    faults: list[str]  # Each completes "It ...".

    @property
    def notes(self) -> str:
        return f"It {'; it '.join(self.faults)}." if self.faults else ""


def scored_lines(
    result: Result,
    lines: Any,
    ground: Ground | None,
    *,
    path: FilePath = "",
    pair: str | None = None,
    problem: Any = None,
    inputs: Sequence[FilePath] | None = None,
) -> list[ScoredLine]:
    """The lines of `--lines`, with a warning for each one's faults. `path` is the result's file.

    They are worth showing even if the run's inputs are gone, so their objectives are then NaN.
    """
    if lines is None or (isinstance(lines, list | tuple) and not lines):
        return []
    ground = require_ground(result, ground, "--lines")
    drawn = [line for line in read_lines(lines, ground) if line.parts]
    try:
        prices = prices_of(solved_problem(result, path, problem, inputs, "score"), ground)
    except InputError as error:
        log.warning("the lines are shown without their costs: %s", error)
        prices = None
    scored = score_each(result, drawn, ground, pair, prices)
    for line in scored:
        if line.faults:
            log.warning("%s: %s", line.name, line.notes)
    return scored


def require_ground(result: Result, ground: Ground | None, what: str) -> Ground:
    if ground is None:
        cure = "; --coordinates places a graph's nodes" if description_of(result).ends else ""
        raise InputError(f"{what} needs routes on a map, and this result has none{cure}")
    return ground


def prices_of(problem: Any, ground: Ground) -> RasterPrices | GraphPrices:
    return (RasterPrices if ground.description.grid else GraphPrices)(problem, ground)


def score_each(
    result: Result,
    lines: list[Line],
    ground: Ground,
    pair: str | None,
    prices: RasterPrices | GraphPrices | None,
) -> list[ScoredLine]:
    description, ends, scored = ground.description, Ends(ground, pair), []
    unknown = Price(np.full(len(description.objectives), np.nan))
    for line in lines:
        query, price, faults = 0, unknown, ["is not a line"]
        if line.parts:
            line, query = ends.oriented(line)
            price = prices.price(line, query) if prices else unknown
            faults = [*ends.faults(line, query, price), *_gaps(line, ground), *price.faults]
        frontier = result.frontiers[query]
        scored.append(
            ScoredLine(
                **vars(line),
                pair=frontier.name if line.parts else "",
                z=price.z,
                length_m=float(ground.metres(*line.segments).sum()),
                barrier_m=price.barrier_m,
                off_map_m=price.off_map_m,
                savings=savings(price.z, minimised(frontier, description)),
                faults=faults,
            )
        )
    return scored


def _gaps(line: Line, ground: Ground) -> list[str]:
    if len(line.parts) < 2:
        return []
    starts, ends = (np.array([part[tip] for part in line.parts]) for tip in (0, -1))
    length = length_text(float(ground.metres(ends[:-1], starts[1:]).sum()), ground)
    return [f"has {counted(len(line.parts) - 1, 'gap')} of {length} in all, at no cost"]
