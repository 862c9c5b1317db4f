"""A routing problem from raster files."""

from functools import partial
from typing import Any

import numpy as np

from ..errors import InputError
from ..formats.vectors import read_features, read_features_near, split_name
from ..problems.base import Problem
from ..problems.raster import raster_problem
from ..problems.rules.barriers import FeatureFile
from ..problems.rules.grade import checked_grade
from . import places
from .file_layers import FileLayer
from .layers import is_length, open_costs, open_heights, read_unless_large
from .request import Request, naming, options_of

# Every option of `raster_problem` is one of the command too, but for the files' own transform.
OPTIONS = places.OPTIONS | options_of(open_costs) | options_of(open_heights)
OPTIONS |= options_of(raster_problem) - {"transform"}


def read_raster(request: Request) -> Problem:
    options, ends = request.options, places.given_ends(request)
    checked_grade(options.get("elevation"), options.get("max_grade"))
    if "height_unit" in options and "elevation" not in options:
        raise InputError("--height-unit needs --elevation")
    files: list[FileLayer] = [*open_costs(request, **request.options_for(open_costs))]
    grid = files[0].grid
    if "elevation" in options:
        files.append(open_heights(options["elevation"], grid, **request.options_for(open_heights)))
    layers = read_unless_large(files, request)
    read: dict[str, Any] = places.read_places(request, ends, grid)
    read.update(transform=grid.transform, crs=grid.crs, names=request.stems)
    if "barriers" in options:
        names = np.atleast_1d(np.asarray(options["barriers"], object))
        read["barriers"] = [_barriers(name, layers[0] is files[0], request) for name in names]
    if "elevation" in options:
        read["elevation"] = layers.pop()
    costs = [file if is_length(file) else layers.pop(0) for file in request.files]
    with naming(options.get("pairs"), *request.files):
        return raster_problem(costs, **request.options_for(raster_problem) | read)


def _barriers(name: str, by_window: bool, request: Request) -> Any:
    if not by_window:
        return read_features(name, dialect=request.dialect)
    near = partial(read_features_near, name, dialect=request.dialect)
    return FeatureFile(str(split_name(name)), near)
