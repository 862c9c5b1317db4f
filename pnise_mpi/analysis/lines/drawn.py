"""Lines from vector files or geometries, brought onto a run's map in one piece."""

import logging
import os
import re
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...errors import InputError
from ...formats.vectors import read_features
from ...geo.burning import simple_parts
from ...geo.crs import same_crs, transformer
from ...geo.features import Features, as_features
from ...geo.placing import on_grid
from ..comparing.class_raster import STRAIGHT_METRES
from ..comparing.cutting import counted_off
from ..showing.route_lines import Ground
from .turns import LEAST_TURN, headings, turns_between

log = logging.getLogger("pnise_mpi")
# Files round their coordinates. A vertex this near a cell's centre is at it, or an exported
# route would clip the cells whose corners it only touches.
SNAP_CELLS, SNAP_METRES, MOST_SNAP_CELLS = 1e-3, 0.003, 0.05
JOIN_METRES = 0.1


@dataclass(eq=False)
class Line:
    name: str
    parts: list[np.ndarray]  # Each (n, 2) on the map, in order. Empty if it is no line.
    turns: np.ndarray  # Degrees, at each vertex inside a part.
    fields: dict[str, Any]  # The feature's attributes.

    @property
    def segments(self) -> tuple[np.ndarray, np.ndarray]:
        """Their starts and their ends. A gap between two parts is not one."""
        none = [np.empty((0, 2))]
        return (
            np.concatenate(none + [part[:-1] for part in self.parts]),
            np.concatenate(none + [part[1:] for part in self.parts]),
        )

    @property
    def has_no_length(self) -> bool:
        return np.array_equal(*self.segments)

    @property
    def angles(self) -> int:
        return int((self.turns > LEAST_TURN).sum())

    @property
    def sharpest_turn(self) -> float:
        return float(self.turns.max(where=self.turns > LEAST_TURN, initial=0))

    def backwards(self) -> "Line":
        return replace(self, parts=[p[::-1] for p in self.parts[::-1]], turns=self.turns[::-1])


def line_files(given: Any) -> list[Any]:
    """Those of the `lines` that are files, which no output may replace."""
    return [source for source in _sources(given) if isinstance(source, str | os.PathLike)]


def read_lines(given: Any, ground: Ground) -> list[Line]:
    """One for each feature of a file, of geometries, of a GeoPandas frame, or of a list of them."""
    lines = []
    sources = _sources(given)
    for source in sources:
        features = _features(source)
        conversion = _conversion(features, ground)
        own = [
            _line(name, features, index, conversion, ground)
            for index, name in enumerate(_names(features, len(sources) > 1))
        ]
        if not any(line.parts for line in own):
            raise InputError(f"{features.source}: it has no lines, only points or polygons")
        lines += own
    return lines


def _sources(given: Any) -> list[Any]:
    if given is None:
        return []
    is_several = type(given) in (list, tuple) and as_features(given, "the lines") is None
    return list(given) if is_several else [given]


def _features(source: Any) -> Features:
    if isinstance(source, str | os.PathLike):
        return read_features(source, lines=True)
    if (features := as_features(getattr(source, "_features", source), "the lines")) is None:
        raise InputError(
            "`lines` takes vector files, shapely geometries, a GeoPandas frame, or what "
            f"`alternatives` returns, not {type(source).__name__}"
        )
    return features


def _names(features: Features, is_one_of_several: bool) -> list[str]:
    """An export's `z1_name` names an objective, and its `index` the route."""
    fields = {k: v for k, v in features.fields.items() if not re.fullmatch(r"z\d_name", k)}
    named = replace(features, fields=fields)
    if {"z1", "index"} <= fields.keys() and not named.own_name(0):
        titles = [
            f"{named.text(n, ['pair'])} route {named.text(n, ['index'])}".strip()
            for n in range(len(named))
        ]
        named = replace(named, fields={"name": np.array(titles, object)})
    file = os.path.basename(features.source)
    return [
        f"{file}, {name}" if is_one_of_several and not named.own_name(index) else name
        for index, name in enumerate(named.distinct_names())
    ]


def _conversion(features: Features, ground: Ground) -> Any:
    """To the map's coordinates; None if the features are in those already."""
    if features.crs and ground.crs:
        if same_crs(features.crs, ground.crs):
            return None
        if (conversion := transformer(features.crs, ground.crs)) is None:
            raise InputError(f"{features.source}: its coordinates cannot be converted to the map's")
        return conversion
    if ground.grid.transform:
        on_grid(features, ground.area())  # For its checks and its warning.
    return None


def _line(name: str, features: Features, index: int, conversion: Any, ground: Ground) -> Line:
    import shapely

    shapes = simple_parts([features.shapes[index]])[0]
    shapes = shapes[shapely.get_dimensions(shapes) == 1]
    parts = [_placed(shapely.get_coordinates(shape), conversion, ground) for shape in shapes]
    if not all(np.isfinite(part).all() for part in parts):
        raise InputError(
            f"{features.where(index)}: it cannot be converted to the map's coordinates; it is too "
            "far from the map, or the file states the wrong coordinate system"
        )
    parts = _chained(parts, ground)
    turns = np.concatenate([np.empty(0), *(_turns(part, ground) for part in parts)])
    fields = {key: column[index] for key, column in features.fields.items()}
    return Line(name, [part[:, :2] for part in parts], turns, fields)


def _placed(points: np.ndarray, conversion: Any, ground: Ground) -> np.ndarray:
    """(n, 3): x, y, and 1 for the file's own vertices.

    An edge is straight in its file's system, so it gains vertices on the way to another. But one
    between two cells' centres, or a graph's nodes, was made on the map and is straight there.
    """

    def on_map(own: np.ndarray) -> np.ndarray:
        xy = np.column_stack(conversion.transform(*own.T)) if conversion else own.copy()
        if ground.grid.is_geographic and ground.description.grid and np.isfinite(xy).all():
            east = np.unwrap(xy[:, 0], period=360)
            xy[:, 0] = east + 360 * np.round((ground.grid.corners()[0].mean() - east.mean()) / 360)
        return xy

    xy, counts = on_map(points), np.ones(len(points), int)
    if ground.description.grid and np.isfinite(xy).all():
        is_straight = _snap(xy, ground)
        if conversion:
            counts[:-1] += ~is_straight * (ground.metres(xy[:-1], xy[1:]) / STRAIGHT_METRES).astype(
                int
            )
    edge, number = counted_off(counts)
    along = np.diff(points, axis=0, append=points[-1:])[edge] * (number / counts[edge])[:, None]
    dense = on_map(points[edge] + along) if number.any() else xy
    dense[number == 0] = xy
    return np.column_stack([dense, number == 0])


def _snap(xy: np.ndarray, ground: Ground) -> np.ndarray:
    """Move the points that are all but at cells' centres. Returns which edges join two."""
    grid = ground.grid
    places = np.column_stack(grid.position(*xy.T))
    centres = np.floor(places) + 0.5
    reach = SNAP_CELLS
    if ground.crs:
        cell = float(grid.ground_distances(grid.rows // 2, grid.columns // 2, 0, 1))
        reach = min(max(reach, SNAP_METRES / cell), MOST_SNAP_CELLS)
    is_centre = (np.abs(places - centres) <= reach).all(axis=1)
    xy[is_centre] = np.column_stack(grid.xy(*centres[is_centre].T))
    return np.asarray(is_centre[:-1] & is_centre[1:])


def _chained(parts: list[np.ndarray], ground: Ground) -> list[np.ndarray]:
    """The parts end to end, whatever their order and direction. Those that touch become one."""
    chain, tips = parts[:1], np.array([part[[0, -1], :2] for part in parts]).reshape(-1, 2, 2)
    tips[:1] = np.inf
    for _ in parts[1:]:
        ends = np.array([chain[-1][-1, :2], chain[0][0, :2]])
        gaps = np.linalg.norm(tips - ends[:, None, None], axis=-1)
        at_start, nearest, tip = np.unravel_index(gaps.argmin(), gaps.shape)
        part = parts[nearest] if tip == at_start else parts[nearest][::-1]
        chain.insert(0 if at_start else len(chain), part)
        tips[nearest] = np.inf
    joined, reach = chain[:1], JOIN_METRES if ground.crs else 1e-6
    for part in chain[1:]:
        if ground.metres(joined[-1][-1:], part[:1])[0] <= reach:
            joined[-1] = np.concatenate([joined[-1], part[1:]])
        else:
            joined.append(part)
    return joined


def _turns(part: np.ndarray, ground: Ground) -> np.ndarray:
    vertices = part[part[:, 2] == 1, :2]
    directions = headings(vertices[:-1], vertices[1:], ground)
    return turns_between(directions[~np.isnan(directions)])
