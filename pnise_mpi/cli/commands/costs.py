"""`pnise costs`."""

import argparse
from typing import Any

import numpy as np

from ...errors import InputError
from ...inputs.combined_costs import METHODS, combine_costs
from ...inputs.cost_layers import LAYERS, MAP_UNIT, make_costs
from ...inputs.request import options_of
from ...inputs.vector_costs import burn_costs
from ..shared_options import add_csv_options, add_nodata, add_output, two_numbers


def add_options(parser: Any) -> None:
    add = parser.add_argument
    add(
        "layer",
        choices=(*LAYERS, "vector", *METHODS),
        help="what the input holds (slope is in percent), or how to combine several cost rasters",
    )
    add(
        "sources",
        nargs="+",
        metavar="INPUT",
        help="a raster; for vector, FILE[:LAYER[:FILTER]]; for sum, max and product, any number of "
        "rasters, or the word length for a cost of 1 in every cell",
    )
    add_output(parser, "OUT.{tif,asc,npy}")
    add("--band", type=int, metavar="N", help="the band of each input raster to read (default 1)")
    add_nodata(parser)
    add("--crs", help="the rasters' coordinate system, if they state none or a wrong one")

    tables = parser.add_argument_group("cost tables")
    tables.add_argument(
        "--table",
        metavar="TABLE.csv",
        help="the cost of each class (columns class,cost) or from each slope upwards (from,cost); "
        "rasters have built-in tables, made for power lines in the western US",
    )
    tables.add_argument(
        "--rescale",
        type=two_numbers,
        metavar="LOW,HIGH",
        help="stretch the table's costs to this range",
    )
    add_csv_options(tables)

    add = parser.add_argument_group("elevation").add_argument
    add(
        "--height-unit",
        metavar="UNIT",
        help="the unit of the heights: m, cm, ft, us-ft, or map if it is that of the coordinates "
        "(default: as the file states)",
    )
    add(
        "--z-factor",
        type=float,
        metavar="F",
        help="one unit of height is this many map units, or metres on a longitude/latitude grid",
    )
    add("--cell-size", type=float, metavar="SIZE", help="a cell's width, if the file states none")

    add = parser.add_argument_group("vector, sum, max and product").add_argument
    add("--like", metavar="RASTER", help="give the output this raster's grid; vector needs it")
    add("--attribute", metavar="NAME", help="the attribute that holds each cost or class")
    add("--cost", metavar="VALUE", help="one cost for every feature: a number, or barrier")
    add("--buffer", type=float, metavar="METRES", help="widen each feature by this much all round")
    add(
        "--background",
        metavar="VALUE",
        help="the cost, or barrier, of cells that no feature touches (default 0) or that a layer "
        "does not cover (default barrier)",
    )
    add(
        "--weights",
        type=_numbers,
        metavar="W1,W2,...",
        help="multiply each layer by its weight before combining them (default 1 each)",
    )


def run(options: dict[str, Any]) -> int:
    layer, sources, output = (options.pop(name) for name in ("layer", "sources", "output"))
    if layer in METHODS:
        _refuse_others(layer, options, options_of(combine_costs))
        costs = combine_costs(sources, output, method=layer, **options)
    elif len(sources) > 1:
        raise InputError(f"costs {layer} takes one input, but got: {' '.join(sources)}")
    elif layer == "vector":
        if not (like := options.pop("like", None)):
            raise InputError("costs vector needs --like RASTER, whose grid the output takes")
        _refuse_others(layer, options, options_of(burn_costs))
        costs = burn_costs(sources[0], like, output, **options)
    else:
        _refuse_others(layer, options, options_of(make_costs))
        if options.get("z_factor") == 1:  # The library's default, but here it was asked for.
            options.setdefault("height_unit", MAP_UNIT)
        costs = make_costs(layer, sources[0], output, **options)
    barriers = int(np.isnan(costs).sum())
    low, high = np.fmin.reduce(costs, None), np.fmax.reduce(costs, None)
    span = f"costs from {low:g} to {high:g}, " if barriers < costs.size else ""
    print(f"Wrote {output}: {span}{barriers:,} barrier cells")
    return 0


def _numbers(text: str) -> list[float]:
    try:
        return [float(part) for part in text.split(",")]
    except ValueError:
        raise argparse.ArgumentTypeError(
            f"expected numbers such as 1,0.5,2, not {text!r}"
        ) from None


def _refuse_others(layer: str, options: dict[str, Any], known: set[str]) -> None:
    for option in sorted(options.keys() - known):
        raise InputError(f"--{option.replace('_', '-')} does not apply to costs {layer}")
