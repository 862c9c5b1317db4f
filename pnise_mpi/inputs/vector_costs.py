"""`pnise costs vector`: from points, lines and polygons to a cost raster."""

import logging
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..errors import InputError
from ..formats.csv_rows import Dialect
from ..formats.numerals import is_numeral, parse_numerals
from ..formats.rasters import open_layer
from ..formats.vectors import read_features_near, split_name
from ..geo.buffers import buffered, within_reach
from ..geo.burning import cells_by_shape
from ..geo.crs import crs_text
from ..geo.features import Features
from ..geo.grid import Grid
from ..geo.placing import extents
from ..memory import require_memory
from ..storage.atomic import FilePath
from .cost_output import check_raster_output, one_cost, save_costs
from .cost_tables import BARRIER, plain_class, read_classes

log = logging.getLogger("pnise_mpi")


def burn_costs(
    source: FilePath,
    like: FilePath,
    output: FilePath | None = None,
    *,
    attribute: str | None = None,
    table: FilePath | None = None,
    cost: float | str | None = None,
    background: float | str = 0.0,
    buffer: float = 0.0,
    rescale: Sequence[float] | None = None,
    crs: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    overwrite: bool = False,
) -> np.ndarray:
    """Return, and write, the costs of a vector layer on the grid of the raster `like`.

    A feature costs its `attribute`, or what `table` lists for that, or `cost`. A cell takes the
    highest cost of the features within `buffer` metres that touch it, or else `background`.
    """
    if (attribute is None) == (cost is None) or (table and not attribute):
        raise InputError(
            "say what the features cost: --attribute NAME, with --table TABLE.csv if it holds "
            "classes; or --cost VALUE for all of them"
        )
    if rescale is not None and not table:
        raise InputError("--rescale stretches the costs of a --table")
    if not 0 <= buffer < np.inf:
        raise InputError("--buffer must be 0 or more metres")
    elsewhere = one_cost(background, "--background")
    check_raster_output(output, [split_name(source).path, like, table], overwrite)
    grid = open_layer(like, 1, ()).grid
    grid = replace(grid, crs=crs_text(crs) or grid.crs)
    require_memory(
        12 * grid.rows * grid.columns, f"{like}: costs on its grid", "crop or coarsen it"
    )
    dialect = Dialect(encoding, decimal)
    features = read_features_near(source, grid, buffer, dialect=dialect)
    near = np.flatnonzero(within_reach(features.shapes, buffer, grid))  # Only these need a cost.
    if attribute is None:
        costs = np.full(len(near), one_cost(cost, "--cost"))
    elif table:
        costs = _by_table(features, near, attribute, table, dialect, rescale)
    else:
        costs = _by_attribute(features, near, attribute, dialect)
    values = _highest(features.shapes[near], costs, buffer, grid)
    untouched = values < 0
    if untouched.all():
        log.warning("%s: its features are all off the map; %s", features.source, extents(grid))
    values[untouched] = elsewhere
    return save_costs(output, values, grid)


def _stated(features: Features, near: np.ndarray, attribute: str) -> np.ndarray:
    values = features.field(attribute)[near]
    for index, value in zip(near, values, strict=True):
        if value is None or value != value or not str(value).strip():
            raise InputError(
                f"{features.where(index)}: its {attribute} is missing; fill it in, or leave such "
                f'features out with a filter, as in "FILE::{attribute} IS NOT NULL"'
            )
    # Through text, a float32 field's 0.1 stays 0.1.
    return values.astype(str).astype(np.float64) if values.dtype == np.float32 else values


def _by_attribute(
    features: Features, near: np.ndarray, attribute: str, dialect: Dialect
) -> np.ndarray:
    def where(place: int) -> str:
        return f"{features.where(near[place])}, attribute {attribute}"

    values = _stated(features, near, attribute)
    if values.dtype.kind not in "biuf":
        words = ["inf" if plain_class(v) == BARRIER else str(v).strip() for v in values]
        for place, word in enumerate(words):
            if not is_numeral(word) or word.lower() == "nan":
                raise InputError(f"{where(place)}: {word!r} is no cost; give classes a --table")
        values = parse_numerals(words, ",", dialect.decimal, where)
    for place in np.flatnonzero(values < 0)[:1]:
        raise InputError(f"{where(place)}: the cost {values[place]:g} is negative")
    return values.astype(np.float64)


def _by_table(
    features: Features,
    near: np.ndarray,
    attribute: str,
    table: FilePath,
    dialect: Dialect,
    rescale: Sequence[float] | None,
) -> np.ndarray:
    values = _stated(features, near, attribute)
    as_text = values.dtype.kind not in "biuf"
    keys, costs = read_classes(table, dialect, rescale, attribute, as_text)
    cost_of = dict(zip(keys.tolist(), costs.tolist(), strict=True))
    classes = [plain_class(value) if as_text else float(value) for value in values]
    lacking = [place for place, name in enumerate(classes) if name not in cost_of]
    if lacking:
        counts = Counter(str(values[place]) for place in lacking)
        listed = ", ".join(
            f"{name} ({n:,} feature{'s' * (n > 1)})" for name, n in counts.most_common(30)
        )
        raise InputError(
            f"{features.where(near[lacking[0]])}: classes that {table} lacks: {listed}"
            + (f" and {len(counts) - 30:,} more" if len(counts) > 30 else "")
        )
    return np.array([cost_of[name] for name in classes], np.float64)


def _highest(shapes: np.ndarray, costs: np.ndarray, buffer: float, grid: Grid) -> np.ndarray:
    """Each cell's highest cost, or -1 if no shape touches it."""
    if buffer and len(costs):
        levels = np.unique(costs)
        groups = [buffered(shapes[costs == level], buffer, grid) for level in levels]
        shapes, costs = np.concatenate(groups), levels.repeat([len(group) for group in groups])
    values, order = np.full(grid.rows * grid.columns, -1.0), np.argsort(costs)
    burnt = cells_by_shape(shapes[order], grid, unbroken=True)
    for cells, cost in zip(burnt, costs[order], strict=True):
        values[cells] = cost
    return values.reshape(grid.rows, grid.columns)
