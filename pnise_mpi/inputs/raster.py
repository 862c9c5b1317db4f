"""A routing problem from raster files."""

from typing import Any

import numpy as np

from ..errors import InputError
from ..formats.vectors import read_features
from ..problems.base import Problem
from ..problems.raster import raster_problem
from ..problems.rules.grade import checked_grade
from . import places
from .layers import read_heights, read_layers
from .request import Request, naming, options_of

# Every option of `raster_problem` is one of the command too, but for the files' own transform.
OPTIONS = places.OPTIONS | options_of(read_layers) | options_of(read_heights)
OPTIONS |= options_of(raster_problem) - {"transform"}


def read_raster(request: Request) -> Problem:
    options, ends = request.options, places.given_ends(request)
    checked_grade(options.get("elevation"), options.get("max_grade"))
    if "height_unit" in options and "elevation" not in options:
        raise InputError("--height-unit needs --elevation")
    layers, grid = read_layers(request, **request.options_for(read_layers))
    read: dict[str, Any] = places.read_places(request, ends, grid)
    read.update(transform=grid.transform, crs=grid.crs, names=request.stems)
    if "barriers" in options:
        files = np.atleast_1d(np.asarray(options["barriers"], object))
        read["barriers"] = [read_features(file) for file in files]
    if "elevation" in options:
        chosen = request.options_for(read_heights)
        read["elevation"] = read_heights(options["elevation"], grid, **chosen)
    with naming(options.get("pairs"), *request.files):
        return raster_problem(layers, **request.options_for(raster_problem) | read)
