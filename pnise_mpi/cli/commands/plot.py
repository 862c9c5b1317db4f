"""`pnise plot`."""

from typing import Any

from ...analysis.showing.figure import plot
from ..line_options import add_inputs, add_lines
from ..selection_options import add_selection
from ..shared_options import add_placed_output


def add_options(parser: Any) -> None:
    add_placed_output(parser, "OUT.{png,svg,pdf}")
    add_lines(parser)
    add_inputs(parser)
    add_selection(parser)


def run(options: dict[str, Any]) -> int:
    plot(**options)
    print(f"Wrote {options['output']}")
    return 0
