"""`pnise score`."""

from typing import Any

from ...analysis.lines.score import score
from ...analysis.wording import counted
from ..line_options import add_inputs
from ..selection_options import add_selection
from ..shared_options import add_output, add_placing, add_result


def add_options(parser: Any) -> None:
    parser.epilog = (
        "A line costs each cell's cost times its length inside that cell, as the run's routes do. "
        "With choices, or with no LINES, the run's own routes are scored."
    )
    add_result(parser)
    parser.add_argument(
        "lines",
        nargs="*",
        metavar="LINES",
        help="vector files of lines, in any coordinate system, as FILE[:LAYER[:FILTER]]",
    )
    add_output(parser, "OUT.csv", without="only print the table")
    parser.add_argument(
        "--layers",
        nargs="+",
        action="extend",
        metavar="RASTER",
        help="also add up these rasters along each line",
    )
    add_inputs(parser)
    add_placing(parser)
    add_selection(parser)


def run(options: dict[str, Any]) -> int:
    rows = score(**options)
    print(rows)
    if "output" in options:
        print(f"\nWrote {options['output']}: {counted(len(rows), 'row')}")
    return 0
