"""A raster route's ends and via points, from the options that give them."""

from typing import Any

import numpy as np

from ..errors import InputError
from ..formats.pairs import read_cell_pairs
from ..formats.vectors import is_vector, read_features_on, read_vector_pairs
from ..geo.grid import Grid
from ..geo.points import Point, cell_of
from .input_files import files_in
from .request import Request, naming

ENDS, FORMS = ("source", "target"), ("cell", "xy", "lonlat", "file")
OPTIONS = {f"{stop}_{form}" for stop in (*ENDS, "via") for form in FORMS}
Given = tuple[str, Any]  # A form and its value.


def with_one_via_list(options: dict[str, Any]) -> dict[str, Any]:
    """Turns via_cell and its like into entries {form: value} of `via`, in the order given."""
    spelled = {f"via_{form}": form for form in FORMS}
    if not spelled.keys() & options.keys():
        return options
    via: list[Any] = []
    for name, value in options.items():
        if name == "via":
            via += value
        elif form := spelled.get(name):
            is_single = np.asarray(value, object).ndim == (0 if form == "file" else 1)
            is_empty = isinstance(value, list | tuple) and not value
            via += [{form: item} for item in ([value] if is_single and not is_empty else value)]
    return {name: v for name, v in options.items() if name not in spelled} | {"via": via}


def given_ends(request: Request) -> dict[str, Given]:
    """These and the names of the rules' files are checked before any raster is read."""
    files_in(request.options)
    ends = {}
    for end in ENDS:
        given = [(f, v) for f in FORMS if (v := request.options.get(f"{end}_{f}")) is not None]
        if len(given) != (0 if request.options.get("pairs") else 1):
            raise InputError(
                f"give the {end} once: --{end}-cell ROW,COL, --{end}-xy X,Y, --{end}-lonlat "
                f"LON,LAT, --{end}-file FILE or --pairs PAIRS.csv"
            )
        if given:
            ends[end] = given[0]
    return ends


def read_places(request: Request, ends: dict[str, Given], grid: Grid) -> dict[str, Any]:
    """The `source`, `target`, `pairs` and `via` of `raster_problem`."""

    def read(form: str, value: Any, what: str) -> Any:
        if form == "file":
            return read_features_on(value, grid, dialect=request.dialect)
        with naming(*request.files):
            return cell_of(Point(form, value), grid, what)

    places = {end: read(*given, f"the {end}") for end, given in ends.items()}
    if file := request.options.get("pairs"):
        places["pairs"] = (
            read_vector_pairs(file, grid)
            if is_vector(file)
            else read_cell_pairs(file, request.dialect, grid)
        )
    via: list[Any] = []
    for form, value in map(_via_form, request.options.get("via", ())):
        stop = read(form, value, f"via point {len(via) + 1}")
        via += [stop.some([index]) for index in range(len(stop))] if form == "file" else [stop]
    return places | {"via": via}


def _via_form(entry: Any) -> Given:
    if isinstance(entry, dict) and len(entry) == 1 and set(entry) <= set(FORMS):
        return next(iter(entry.items()))
    if isinstance(entry, list | tuple | np.ndarray):
        return "cell", entry
    raise InputError(
        f"--via names a graph's node; on rasters, give {entry} with --via-cell, --via-xy, "
        "--via-lonlat or --via-file"
    )
