"""`pnise plot`: the cost maps with the routes, and the trade-off in matching colours."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from ...errors import InputError
from ...result import Description, Result, description_of
from ...storage.atomic import FilePath
from ..choosing.caveats import caveat
from ..choosing.digits import cost_texts
from ..choosing.selection import Chosen, Source, opened, path_of, select_and_warn
from ..lines.scoring import ScoredLine, scored_lines
from ..wording import noun
from .cost_panels import draw_bars, draw_parallel_axes
from .drawing import MOST_NAMED_LINES, PALETTE, Panel, colours_of, drawing, folded, line_style
from .frontier_panel import draw_trade_off
from .map_panel import map_panels
from .map_scale import view_of
from .route_lines import Ground, ground_of
from .triangle_panel import draw_triangle

PANEL_INCHES = 4.2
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
    chosen = [(f, picks) for f, picks in select_and_warn(source, result, selection) if picks]
    if not chosen:
        raise InputError(f"this result has no {noun(description_of(result))} to draw yet")
    origin = {"path": path_of(source), "problem": problem, "inputs": inputs}
    drawn = scored_lines(result, lines, ground, pair=selection.get("pair"), **origin)
    colours = colours_of(chosen)
    panels: list[Panel] = []
    if ground:
        panels, ground = map_panels(ground, chosen, colours, drawn)
    panels += _charts(result, chosen, colours, drawn, has_map=bool(panels))
    columns = 2 if len(panels) == 4 else min(len(panels), PANELS_A_ROW)
    rows = -(-len(panels) // columns)
    with drawing(output, overwrite, _size(ground, rows, columns)) as figure:
        cells = figure.add_gridspec(rows, columns)
        for place, panel in enumerate(panels):
            is_last = place == len(panels) - 1  # It takes the rest of its row.
            panel(figure.add_subplot(cells[place:] if is_last else cells[place]))
        _draw_legend(figure, description_of(result), chosen, colours, drawn)
        if not result.complete:
            figure.suptitle(caveat(result), color=PALETTE[1], fontsize=8.5, wrap=True)
    return figure if output is None else None


def _charts(
    result: Result,
    chosen: Chosen,
    colours: list[np.ndarray],
    lines: list[ScoredLine],
    has_map: bool,
) -> list[Panel]:
    description = description_of(result)
    shown = {"chosen": chosen, "colours": colours, "lines": lines}
    count = len(description.objectives)
    if count == 2:
        return [partial(draw_trade_off, result=result, **shown)]
    if count == 1:
        is_alone = has_map and len(chosen) == 1 and not lines  # The legend has its cost.
        return [] if is_alone else [partial(draw_bars, description=description, **shown)]
    parallel = partial(draw_parallel_axes, description=description, **shown)
    if count > 3 or len(chosen) > 1:
        return [parallel]

    def triangle(axes: Any) -> None:
        draw_triangle(axes, *chosen[0], colours[0], description)

    # The triangle shows no costs, which lines and a problem without a map would otherwise lack.
    return [triangle] if has_map and not lines else [triangle, parallel]


def _size(ground: Ground | None, rows: int, columns: int) -> tuple[float, float]:
    if ground is None:
        return max(6.0, 4.8 * columns), 4.8
    width, height = np.ptp(view_of(ground), axis=0) * (1, ground.aspect())
    map_inches = float(np.clip(0.88 * PANEL_INCHES * height / width, 2.2, 4.6))
    return max(PANEL_INCHES * columns, 5.0), rows * (map_inches + 1.2) + 0.4


def _draw_legend(
    figure: Any,
    description: Description,
    chosen: Chosen,
    colours: list[np.ndarray],
    lines: list[ScoredLine],
) -> None:
    """One entry for each kind of symbol, however many panels have it; then pairs and lines."""
    from matplotlib.lines import Line2D

    symbols: dict[str, Any] = {}
    for axes in figure.axes:
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True):
            symbols.setdefault(label, handle)
    entries = list(symbols.items())
    if 1 < len(chosen) <= len(PALETTE):
        for (frontier, _), own in zip(chosen, colours, strict=True):
            entries.append((folded(f"pair {frontier.name}", 24), Line2D([], [], color=own[0])))
    elif len(chosen) == len(description.objectives) == 1 and description.ends:
        (cost,) = cost_texts(chosen[0][0], description, 0, [0])
        entries.append((f"best route, of cost {cost}", Line2D([], [], color=colours[0][0])))
    for place, line in enumerate(lines[: MOST_NAMED_LINES + 1]):
        name = line.name if place < MOST_NAMED_LINES else "other lines"
        entries.append((folded(name, 30), Line2D([], [], **line_style(place))))
    # An entry is about 0.065 inches a character wide, besides its symbol.
    widths = sorted((0.55 + 0.065 * len(label) for label, _ in entries), reverse=True)
    if columns := np.count_nonzero(np.cumsum(widths) < figure.get_figwidth()):
        labels, handles = zip(*entries, strict=True)
        figure.legend(handles, labels, loc="outside lower center", ncols=columns, fontsize=8)
