"""`pnise crossings`."""

from typing import Any

from ...analysis.comparing.crossings import crossings
from ...analysis.wording import counted
from ..class_options import add_class_options
from ..line_options import add_inputs, add_lines
from ..selection_options import add_selection
from ..shared_options import add_output, add_placing, add_result


def add_options(parser: Any) -> None:
    add_result(parser)
    parser.add_argument(
        "classes",
        metavar="CLASSES",
        help="a raster of classes, such as land cover, or a vector file as FILE[:LAYER[:FILTER]]",
    )
    add_output(parser, "OUT.csv", without="print a table")
    add_lines(parser)
    add_inputs(parser)
    add_placing(parser)
    add_class_options(parser)
    add_selection(parser)


def run(options: dict[str, Any]) -> int:
    rows = crossings(**options)
    if "output" in options:
        routes = counted(len({(row["pair"], row["route"]) for row in rows}), "route")
        print(f"Wrote {options['output']}: {counted(len(rows), 'row')} for {routes}")
    else:
        print(rows)
    return 0
