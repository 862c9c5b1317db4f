"""`pnise plot`: the cost maps with the routes, and the trade-off in matching colours."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from ...result import description_of
from ...storage.atomic import FilePath
from ..choosing.caveats import caveat
from ..choosing.digits import cost_texts
from ..choosing.selection import Source, opened, path_of, select_and_warn
from ..lines.scoring import scored_lines
from .cost_panels import draw_bars, draw_parallel_axes
from .drawing import MOST_NAMED_LINES, PALETTE, Panel, drawing, folded, line_style
from .frontier_panel import draw_trade_off
from .map_panel import map_panels
from .map_scale import view_of
from .route_lines import Ground, ground_of
from .subject import Subject
from .triangle_panel import draw_triangle

PANEL_INCHES, TITLE_INCHES = 4.2, 0.25
CHART_SIZE = (6.0, 4.8)
PANELS_A_ROW = 3


def plot(
    result: Source,
    output: FilePath | None = None,
    *,
    lines: Any = None,
    problem: Any = None,
    inputs: Sequence[FilePath] | None = None,
    coordinates: FilePath | None = None,
    crs: str | None = None,
    overwrite: bool = False,
    **selection: Any,
) -> Any:
    """Draw the chosen solutions to a .png, .svg or .pdf file, or else return the figure.

    `lines` are priced on the run's `problem`, which is read again from its `inputs` if need be.
    """
    source, result = result, opened(result)
    ground = ground_of(description_of(result), coordinates, crs)
    chosen = select_and_warn(source, result, selection)
    with drawing(output, overwrite, CHART_SIZE) as figure:
        origin = {"path": path_of(source), "problem": problem, "inputs": inputs}
        drawn = scored_lines(result, lines, ground, pair=selection.get("pair"), **origin)
        _fill(figure, Subject(result, chosen, drawn), ground)
    return figure if output is None else None


def _fill(figure: Any, subject: Subject, ground: Ground | None) -> None:
    panels: list[Panel] = []
    if ground:
        panels, ground = map_panels(subject, ground)
    panels += [partial(chart, subject=subject) for chart in _charts(subject, bool(ground))]
    columns = 2 if len(panels) == 4 else min(len(panels), PANELS_A_ROW)
    rows = -(-len(panels) // columns)
    figure.set_size_inches(_size(ground, rows, columns))
    if rows > 1:  # Maps keep their shape, which can make the layout misjudge the top row's titles.
        figure.get_layout_engine().set(rect=(0, 0, 1, 1 - TITLE_INCHES / figure.get_figheight()))
    cells = figure.add_gridspec(rows, columns)
    for place, panel in enumerate(panels):
        is_last = place == len(panels) - 1  # It takes the rest of its row.
        panel(figure.add_subplot(cells[place:] if is_last else cells[place]))
    _draw_legend(figure, subject)
    if not subject.result.complete:
        figure.suptitle(caveat(subject.result), color=PALETTE[1], fontsize=8.5, wrap=True)


def _charts(subject: Subject, has_map: bool) -> list[Callable[..., None]]:
    count, is_all_on_the_map = len(subject.description.objectives), has_map and not subject.lines
    if count == 2:
        return [draw_trade_off]
    if not len(subject):
        return [] if has_map else [lambda axes, subject: axes.set_axis_off()]
    if count == 1:  # The legend has a lone route's cost.
        return [] if is_all_on_the_map and len(subject) == 1 else [draw_bars]
    if count > 3 or len(subject) > 1:
        return [draw_parallel_axes]
    # The triangle shows no costs, and they are all that there is to see of some solutions.
    return [draw_triangle] if is_all_on_the_map else [draw_triangle, draw_parallel_axes]


def _size(ground: Ground | None, rows: int, columns: int) -> tuple[float, float]:
    if ground is None:
        return CHART_SIZE[0] * columns, CHART_SIZE[1]
    width, height = np.ptp(view_of(ground), axis=0) * (1, ground.aspect())
    map_inches = float(np.clip(0.88 * PANEL_INCHES * height / width, 2.2, 4.6))
    return max(PANEL_INCHES * columns, 5.0), rows * (map_inches + 1.3) + 0.3


def _draw_legend(figure: Any, subject: Subject) -> None:
    """One entry for each kind of symbol, however many panels have it; then pairs and lines."""
    from matplotlib.lines import Line2D

    symbols: dict[str, Any] = {}
    for axes in figure.axes:
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True):
            symbols.setdefault(label, handle)
    entries = list(symbols.items())
    description = subject.description
    for frontier, _, colours in subject if len(subject) <= len(PALETTE) else ():
        if len(subject) > 1:
            entries.append((folded(f"pair {frontier.name}", 24), Line2D([], [], color=colours[0])))
        elif len(description.objectives) == 1 and description.ends:
            (cost,) = cost_texts(frontier, description, 0, [0])
            entries.append((f"best route, of cost {cost}", Line2D([], [], color=colours[0])))
    for place, line in enumerate(subject.lines[: MOST_NAMED_LINES + 1]):
        name = line.name if place < MOST_NAMED_LINES else "other lines"
        entries.append((folded(name, 30), Line2D([], [], **line_style(place))))
    # An entry is about 0.065 inches a character wide, besides its symbol.
    widths = sorted((0.55 + 0.065 * len(label) for label, _ in entries), reverse=True)
    if columns := np.count_nonzero(np.cumsum(widths) < figure.get_figwidth()):
        labels, handles = zip(*entries, strict=True)
        figure.legend(handles, labels, loc="outside lower center", ncols=columns, fontsize=8)
