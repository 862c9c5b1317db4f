"""The options of `solve` that say how to read its rasters."""

from typing import Any

from .shared_options import FLAG, add_nodata


def add_layer_options(parser: Any) -> None:
    rasters = parser.add_argument_group("rasters")
    add = rasters.add_argument
    add("--band1", type=int, metavar="N", help="the band of the first raster to read (default 1)")
    add("--band2", type=int, metavar="N", help="the band of the second raster to read (default 1)")
    for number in range(3, 7):
        add(f"--band{number}", type=int, metavar="N", help=f"likewise for raster {number}")
    add_nodata(rasters)
    add(
        "--crs",
        help="the rasters' coordinate system, such as EPSG:3857, if they state none or a wrong one",
    )
    add("--align", **FLAG, help="resample the other rasters onto the first one's grid")
    add(
        "--ground-lengths",
        **FLAG,
        help="costs are per metre on the ground, whatever the projection's scale",
    )
