"""`pnise crossings`: how far each route runs in each class of a raster or a vector layer."""

import logging
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ...errors import InputError
from ...formats.csv_rows import Dialect
from ...formats.vectors import is_vector, read_features_near, read_features_on
from ...geo.window import Window
from ...memory import require_memory
from ...result import description_of
from ...storage.atomic import FilePath, check_not_an_input, check_output, check_suffix, replacing
from ..choosing.selection import Source, opened, path_of, select_and_warn
from ..lines.drawn import line_files
from ..lines.scoring import require_ground, scored_lines
from ..lines.tracks import Tracks
from ..lines.wording import warn_if_not_in_metres
from ..showing.route_lines import Ground, ground_of
from ..showing.text_tables import Table, as_csv
from .class_features import ClassFeatures
from .class_names import class_names
from .class_raster import ClassRaster
from .crossings_table import side_by_side
from .cutting import NO_CLASS, NO_LENGTH, ClassMap, segment_crossings
from .patches import hull

log = logging.getLogger("pnise_mpi")
COLUMNS = ("route", "class", "length_m", "name", "share", "pair")
BYTES_A_ROW = 600
MANY_FRACTIONS = 20  # A cost raster may have a few levels that are not whole numbers.
MANY_CLASSES = 200


class Crossed(NamedTuple):
    classes: list[str]  # Codes, or features' names. Last, if need be, comes NO_CLASS.
    names: list[str]  # "" for a class that has none.
    metres: Any  # A sparse matrix: a row for each segment or route, a column for each class.
    warnings: list[str]  # They have been logged.

    @property
    def titles(self) -> list[str]:
        return [name or code for code, name in zip(self.classes, self.names, strict=True)]


def crossings(
    result: Source,
    classes: FilePath,
    output: FilePath | None = None,
    *,
    table: FilePath | None = None,
    attribute: str | None = None,
    band: int | None = None,
    nodata: Sequence[float] = (),
    encoding: str | None = None,
    lines: Any = None,
    problem: Any = None,
    inputs: Sequence[FilePath] | None = None,
    coordinates: FilePath | None = None,
    crs: str | None = None,
    overwrite: bool = False,
    **selection: Any,
) -> Table:
    """Each chosen route's ground length in each class of a raster, or feature of a vector file.

    `lines` come after the routes. Their objectives need the run's `inputs`, or its `problem`.
    """
    source, result = result, opened(result)
    if output is not None:
        check_suffix(output, (".csv",))
        check_not_an_input(output, [classes, table, coordinates, *line_files(lines)])
        check_output(output, overwrite)
    ground = ground_of(description_of(result), coordinates, crs)
    ground = require_ground(result, ground, "crossings")
    chosen = select_and_warn(source, result, selection)
    path, pair = path_of(source), selection.get("pair")
    drawn = scored_lines(
        result, lines, ground, path=path, pair=pair, problem=problem, inputs=inputs
    )
    routes = [frontier.solutions[index] for frontier, picks in chosen for index in picks]
    tracks = Tracks(routes, drawn, ground)
    crossed = cross_segments(
        tracks.starts,
        tracks.ends,
        ground,
        classes,
        table=table,
        attribute=attribute,
        band=band,
        nodata=nodata,
        encoding=encoding,
    )
    crossed = crossed._replace(metres=tracks.counts @ crossed.metres)
    lengths = tracks.counts @ ground.metres(tracks.starts, tracks.ends)
    warn_if_not_in_metres(ground)
    labels = [(frontier.name, index) for frontier, picks in chosen for index in picks]
    rows = _rows([*labels, *((line.pair, line.name) for line in drawn)], crossed, lengths)
    rows.text = side_by_side(chosen, drawn, crossed.titles, crossed.metres, lengths, ground)
    if output is not None:
        with replacing(output) as draft:
            draft.write_bytes(as_csv(rows, COLUMNS).encode(errors="backslashreplace"))
    return rows


def cross_segments(
    starts: np.ndarray,
    ends: np.ndarray,
    ground: Ground,
    classes: FilePath,
    *,
    table: FilePath | None = None,
    attribute: str | None = None,
    band: int | None = None,
    nodata: Sequence[float] = (),
    encoding: str | None = None,
) -> Crossed:
    """Cut segments, whose ends are (n, 2) in map coordinates, by the classes of a file."""
    class_map = _read_classes(
        classes, np.concatenate([starts, ends]), ground, attribute, band, nodata
    )
    codes, metres, has_classless = segment_crossings(starts, ends, ground, class_map)
    warnings = class_map.warnings
    if isinstance(class_map, ClassRaster):
        warnings += _check_raster_codes(codes, has_classless, classes)
    elif has_classless and not codes:
        warnings.append(f"{classes}: no route meets any of its features")
    for warning in warnings:
        log.warning("%s", warning)
    may_be_nlcd = isinstance(class_map, ClassRaster) or attribute
    names = class_names(codes, table or (None if may_be_nlcd else "none"), Dialect(encoding))
    if has_classless:
        return Crossed([*codes, NO_CLASS], [*names, class_map.outside], metres, warnings)
    return Crossed(codes, names, metres, warnings)


def _read_classes(
    path: FilePath,
    points: np.ndarray,
    ground: Ground,
    attribute: str | None,
    band: int | None,
    nodata: Sequence[float],
) -> ClassMap:
    if not is_vector(path):
        if attribute:
            raise InputError(f"{path}: --attribute is for a vector file, not a raster")
        return ClassRaster(path, ground, band, np.ravel(nodata).tolist())
    if band or np.size(nodata):
        raise InputError(f"{path}: --band and --nodata are for a raster, not a vector file")
    area = ground.area()
    rows, columns = np.floor(area.position(*points.T)) if len(points) else np.zeros((2, 1))
    window = Window.of(rows.min(), rows.max() + 1, columns.min(), columns.max() + 1)
    if ground.description.windows:
        return ClassFeatures(read_features_near(path, area, window=window), attribute)
    area = area.window(*hull([window, Window.whole(area)]))  # A drawn line may leave the map.
    return ClassFeatures(read_features_on(path, area), attribute)


def _check_raster_codes(codes: list[str], has_classless: bool, path: FilePath) -> list[str]:
    if has_classless and not codes:
        raise InputError(f"{path}: it has no data under the routes; does it cover the same place?")
    if len(codes) > (MANY_FRACTIONS if any("." in code for code in codes) else MANY_CLASSES):
        return [
            f"{path}: the routes meet {len(codes):,} different values, and each is a class; if "
            "these are measurements, group them into classes first"
        ]
    return []


def _rows(routes: list[tuple[str, Any]], crossed: Crossed, lengths: np.ndarray) -> Table:
    require_memory(BYTES_A_ROW * crossed.metres.nnz, "this table", "choose fewer routes")
    crossed.metres.sort_indices()
    entries = crossed.metres.tocoo()
    metres = np.where(entries.data > NO_LENGTH, entries.data, 0.0)
    shares = metres / np.where(lengths, lengths, 1)[entries.row]
    columns = (entries.row.tolist(), entries.col.tolist(), metres.tolist(), shares.tolist())
    return Table(
        {
            "route": routes[route][1],
            "class": crossed.classes[place],
            "length_m": length,
            "name": crossed.names[place],
            "share": share,
            "pair": routes[route][0],
        }
        for route, place, length, share in zip(*columns, strict=True)
    )
