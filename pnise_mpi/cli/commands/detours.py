"""`pnise detours`."""

from typing import Any

from ...analysis.comparing.detours import ROUNDING, written_detours
from ...analysis.wording import counted
from ..line_options import add_inputs
from ..selection_options import add_selection
from ..shared_options import FLAG, add_crs, add_output, add_result, percentage

USUAL_PERCENTAGES = (1, 5)


def percentages(text: str) -> list[float]:
    return [percentage(part) for part in text.split(",")]


def add_options(parser: Any) -> None:
    parser.epilog = (
        "The map is made at the weight of --weights, --preference or --alpha. With other choices "
        "it holds the least detour over the chosen routes' weights, each of which takes two "
        "searches. A .tif holds the percentages; .gpkg, .geojson, .shp, .kml and .kmz hold "
        "polygons; a graph's nodes go to a .csv."
    )
    add_result(parser)
    add_output(parser, "OUT.tif")
    add = parser.add_argument
    add(
        "--within",
        type=percentages,
        metavar="P[,P...]",
        help="keep only the places on a route that costs at most P percent more than the best",
    )
    add_inputs(parser)
    add_crs(parser)
    add("-q", "--quiet", **FLAG, help="show no progress")
    add_selection(parser)


def run(options: dict[str, Any]) -> int:
    quiet = options.pop("quiet", False)
    patches, description = written_detours(**options, progress=not quiet)
    place = "cell" if description.grid else "node"

    def count(limit: float) -> int:
        return sum(int((percent <= limit + ROUNDING).sum()) for _, percent in patches)

    bands = [
        f"{counted(count(limit), place)} within {limit:g}%"
        for limit in sorted(set(options.get("within", USUAL_PERCENTAGES)))
    ]
    print(f"Wrote {options['output']}: {', '.join(bands)} of the best route's cost")
    return 0
