"""The options of the commands that work with lines."""

from typing import Any


def add_lines(parser: Any) -> None:
    parser.add_argument(
        "--lines",
        action="append",
        metavar="FILE",
        help="also show the lines of a vector file, such as a drawn route or the output of "
        "alternatives, as FILE[:LAYER[:FILTER]]; repeatable",
    )


def add_inputs(parser: Any) -> None:
    parser.add_argument(
        "--inputs", nargs="+", metavar="FILE", help="the run's input files, if they have moved"
    )
