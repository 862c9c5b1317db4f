"""`pnise export`."""

from typing import Any

from ...analysis.exporting.export import write_chosen
from ...analysis.wording import counted
from ..selection_options import add_selection
from ..shared_options import add_placed_output


def add_options(parser: Any) -> None:
    parser.epilog = (
        "The output's suffix chooses the format: .csv for a table; .gpkg, .shp or .geojson for a "
        "GIS; .kml or .kmz for Google Earth; .gpx for a GPS receiver; .tif for the share of the "
        "routes that cross each cell, or with three or more objectives, of the preferences."
    )
    add_placed_output(parser, "OUT")
    add_selection(parser)


def run(options: dict[str, Any]) -> int:
    print(f"Wrote {options['output']}: {counted(*write_chosen(**options))}")
    return 0
