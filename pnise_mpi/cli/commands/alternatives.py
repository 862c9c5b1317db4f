"""`pnise alternatives`."""

from typing import Any

from ...analysis.lines.alternatives import alternatives
from ...analysis.wording import counted
from ..line_options import add_inputs
from ..selection_options import add_selection
from ..shared_options import add_output, add_placing, add_result, percentage


def add_options(parser: Any) -> None:
    parser.epilog = (
        "Costs are compared at one weight: that of --weights, --preference or --alpha, that of one "
        "chosen route, or else the knee's. The output is a .gpkg, .geojson, .shp, .kml, .kmz or "
        ".gpx, which --lines shows beside the run's routes in plot, crossings and report."
    )
    add_result(parser)
    add_output(parser, "OUT.gpkg", without="only print the tables")
    add = parser.add_argument
    add("--count", type=int, metavar="N", help="the most lines to give, with the best (default 5)")
    add(
        "--within",
        type=percentage,
        metavar="P",
        help="a line may cost at most P percent more than the best (default 20)",
    )
    add(
        "--apart",
        type=float,
        metavar="METRES",
        help="lines overlap where they are within this distance (default: about 2%% of the best "
        "route's length)",
    )
    add(
        "--overlap",
        type=percentage,
        metavar="P",
        help="at most P percent of a line may overlap those before it (default 30)",
    )
    add_inputs(parser)
    add_placing(parser)
    add_selection(parser)


def run(options: dict[str, Any]) -> int:
    found = alternatives(**options)
    print(found)
    if "output" in options:
        print(f"\nWrote {options['output']}: {counted(len(found), 'line')}")
    return 0
