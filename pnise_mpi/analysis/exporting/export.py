"""`pnise export`: the chosen solutions as a table, as lines, or as a raster of where they run."""

import logging
from typing import Any

from ...errors import InputError
from ...result import Description, description_of
from ...storage.atomic import FilePath, check_not_an_input, check_suffix, replacing
from ..choosing.selection import Chosen, Source, opened, select_and_warn
from ..showing.drawing import colour_bytes, colours_of
from ..showing.route_lines import Ground, ground_of
from ..showing.solution_rows import Row, table_rows
from ..showing.text_tables import as_csv
from ..wording import in_words, noun, objective_keys
from .batches import batches
from .density import write_density
from .shapes import Drawing, Lines
from .vector_output import WRITERS, check_all_outputs, write_drawing

log = logging.getLogger("pnise_mpi")
RASTERS = (".tif", ".tiff")
SUFFIXES = (".csv", *WRITERS, *RASTERS)
MAY_LACK_GEOMETRY = (".geojson", ".json", ".gpkg")
MANY_POINTS = 5_000_000


def export(
    result: Source,
    output: FilePath,
    *,
    coordinates: FilePath | None = None,
    crs: str | None = None,
    overwrite: bool = False,
    **selection: Any,
) -> int:
    """Write the chosen solutions in the format of the name's suffix; return how many."""
    return write_chosen(result, output, coordinates, crs, overwrite, **selection)[0]


def write_chosen(
    result: Source,
    output: FilePath,
    coordinates: FilePath | None = None,
    crs: str | None = None,
    overwrite: bool = False,
    **selection: Any,
) -> tuple[int, str]:
    """Returns how many were written, and whether each is a "route" or a "solution"."""
    suffix = check_suffix(output, SUFFIXES)
    source, result = result, opened(result)
    check_not_an_input(output, [coordinates])
    check_all_outputs(output, overwrite)
    description = description_of(result)
    ground = ground_of(description, coordinates, crs)
    chosen = select_and_warn(source, result, selection)
    solutions = [frontier.solutions[index] for frontier, picks in chosen for index in picks]

    if suffix in RASTERS:
        if not (ground and description.grid):
            raise InputError(
                f"{output}: a GeoTIFF needs a raster result; use .csv, .geojson or .gpkg"
            )
        write_density(output, chosen, len(description.objectives), ground.grid)
    elif suffix == ".csv":
        if_empty = ("pair", "index", *objective_keys(description), "extreme")
        text = as_csv(_rows(chosen, description, ground), if_empty)
        with replacing(output) as draft:
            draft.write_bytes(text.encode(errors="backslashreplace"))
    else:
        lines = Lines(solutions, ground) if ground else None
        _check_lines(output, suffix, lines, description)
        rows = _rows(chosen, description, ground)
        titles = [_title(row, description) for row in rows]
        colours = [rgb for pair in colours_of(chosen) for rgb in colour_bytes(pair)]
        name = "routes" if ground else "solutions"
        write_drawing(output, Drawing(name, rows, titles, colours, lines))
    return len(solutions), noun(description)


def _rows(chosen: Chosen, description: Description, ground: Ground | None) -> list[Row]:
    rows = []
    for frontier, picks in chosen:
        sizes = {i: len(frontier.solutions[i].nodes) if description.ends else 1 for i in picks}
        for batch in batches(picks, sizes.__getitem__):
            rows += table_rows([(frontier, {i: picks[i] for i in batch})], description, ground)
    return rows


def _title(row: Row, description: Description) -> str:
    title = f"{noun(description).capitalize()} {row['index']}"
    title = f"{row['pair']}: {title}" if row["pair"] else title
    return f"{title} ({in_words(row['marks'], description)})" if row["marks"] else title


def _check_lines(
    output: FilePath, suffix: str, lines: Lines | None, description: Description
) -> None:
    if lines is None:
        fault = f"{output}: the solutions have no place on a map"
        cure = "; --coordinates places a graph's nodes" if description.ends else ""
        if suffix not in MAY_LACK_GEOMETRY:
            raise InputError(fault + (cure or "; write a .csv"))
        log.warning("%s, so no geometry%s", fault, cure)
    elif lines.point_count > MANY_POINTS:
        log.warning(
            "%s will hold %s points, which a GIS draws slowly; --supported or --shortlist N "
            "choose fewer routes, and a .tif shows where all of them run",
            *(output, f"{lines.point_count:,}"),
        )
