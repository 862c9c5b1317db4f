"""`pnise report`."""

from typing import Any

from ...analysis.reporting.page import report
from ..class_options import add_class_options
from ..line_options import add_inputs, add_lines
from ..selection_options import add_selection
from ..shared_options import FLAG, add_placed_output


def add_options(parser: Any) -> None:
    parser.epilog = (
        "The page holds every solution of the run. Those that you choose here are its first "
        "shortlist; with no choice, that has the ends, the knee and a corner towards each end."
    )
    add_placed_output(parser, "OUT.html")
    add = parser.add_argument
    add(
        "--crossings",
        metavar="CLASSES",
        help="show how far each route runs in each class of this raster, such as land cover, or in "
        "each feature of this vector file",
    )
    add(
        "--detours",
        **FLAG,
        help="add a map layer of where a route could run at little extra cost, at the chosen "
        "routes' weights or else the knee's; this reads the run's inputs again",
    )
    add_lines(parser)
    add_inputs(parser)
    add_class_options(parser)
    add_selection(parser)


def run(options: dict[str, Any]) -> int:
    report(**options)
    print(f"Wrote {options['output']}")
    return 0
