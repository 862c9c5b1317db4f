"""A figure's chart: one objective against the other."""

from typing import Any

import numpy as np

from ...result import Description, Frontier, Result, description_of
from ..choosing.caveats import is_continuous
from ..choosing.scales import landmarks
from ..choosing.selection import Picks
from ..cost_unit import cost_unit
from ..wording import counted, noun
from .drawing import MANY_SHAPES, PALETTE, folded, line_style, numbered
from .subject import Subject
from .unfound import error_triangles

LABEL_WIDTH = 50
KEY_COLOUR = "0.25"


def draw_trade_off(axes: Any, subject: Subject) -> None:
    description = subject.description
    for frontier, picks, colours in subject:
        _draw_points(axes, frontier, picks, colours)
        if len(subject) <= len(PALETTE):
            _ring_the_knee(axes, frontier, description)
        draw_outline(axes, subject.result, frontier)
        for index in numbered(frontier, picks) if len(subject) == 1 else ():
            point = frontier.z1[index], frontier.z2[index]
            axes.annotate(f"#{index}", point, (7, 7), textcoords="offset points", fontsize=8)
    for place, line in enumerate(subject.lines):
        axes.plot(*line.z, **line_style(place))
    _label_chart(axes, description, subject.frontiers)


def draw_outline(axes: Any, result: Result, frontier: Frontier) -> None:
    """The line through the supported solutions and, for a whole front, the staircase."""
    supported, line = frontier.supported, {"color": "0.6", "lw": 0.8, "zorder": 1}
    if frontier.scope == "pareto" and not is_continuous(result):
        # Each solution is the best until the budget for z1 reaches the next one.
        where = "pre" if description_of(result).maximize[0] else "post"
        axes.step(frontier.z1, frontier.z2, where=where, label="best within a limit", **line)
        line |= {"ls": ":", "label": "best for a weight"}
    axes.plot(frontier.z1[supported], frontier.z2[supported], **line)
    for draw, most in zip((axes.axvline, axes.axhline), frontier.budget, strict=True):
        values = frontier.z1 if draw == axes.axvline else frontier.z2
        if values.min() <= most <= values.max():
            draw(most, color=PALETTE[1], lw=0.8, ls="--", label="budget")
    for corners in error_triangles(result, frontier):
        colours = {"facecolor": PALETTE[5] + "66", "edgecolor": PALETTE[0]}
        axes.fill(*corners.T, lw=0.6, label="where unfound solutions can lie", **colours)


def _draw_points(axes: Any, frontier: Frontier, picks: Picks, colours: np.ndarray) -> None:
    indices = np.array(list(picks))
    corner, supported = frontier.extreme[indices], frontier.supported[indices]
    size = 9 if np.count_nonzero(supported) > 40 else 26
    small = 2 if np.count_nonzero(~supported) > 200 else 0.8 * size
    for label, shown, marker, area, is_hollow in (
        ("corner", corner, "o", size, False),
        ("supported, on an edge", supported & ~corner, "o", size, True),
        ("unsupported", ~supported, "x", small, False),
    ):
        if not shown.any():
            continue
        style = {"marker": marker, "linewidths": 0.4 if area < 5 else 1}
        style |= {"facecolors": "white"} if is_hollow else {}
        axes.scatter(
            frontier.z1[indices[shown]],
            frontier.z2[indices[shown]],
            area,
            color=colours[shown],
            zorder=2 if marker == "x" else 3,
            rasterized=np.count_nonzero(shown) > MANY_SHAPES,
            **style,
        )
        axes.scatter([], [], 20, color=KEY_COLOUR, label=label, **style | {"linewidths": 1})


def _ring_the_knee(axes: Any, frontier: Frontier, description: Description) -> None:
    for index, marks in landmarks(frontier, description).items():
        if "knee" in marks:
            point = frontier.z1[index], frontier.z2[index]
            axes.plot(*point, "o", ms=11, mfc="none", mec="black", zorder=4, label="knee")


def axis_title(description: Description, objective: int) -> str:
    unit = ", summed along the route" if description.ends else ""
    if description.maximize[objective]:
        unit = " (maximised)"
    elif length := cost_unit(description):
        unit = f" (cost \N{MULTIPLICATION SIGN} {length}s)"
    return folded(description.objectives[objective] + unit, LABEL_WIDTH)


def _label_chart(axes: Any, description: Description, frontiers: list[Frontier]) -> None:
    for objective, axis in enumerate((axes.xaxis, axes.yaxis)):
        axis.set_label_text(axis_title(description, objective))
        axis.set_major_formatter(lambda value, _: f"{value + 0.0:,.12g}")
    largest = max((np.abs(frontier.z1).max() for frontier in frontiers), default=1)
    axes.locator_params("x", nbins=6 if 1e-3 < largest < 1e6 else 3)
    axes.locator_params("y", nbins=6)
    count, thing = sum(map(len, frontiers)), noun(description)
    supported = sum(np.count_nonzero(frontier.supported) for frontier in frontiers)
    if supported == count:
        axes.set_title(counted(count, f"supported {thing}"), loc="left")
    else:
        axes.set_title(f"{counted(count, thing)}, {supported:,} of them supported", loc="left")
    axes.grid(color="0.92", lw=0.6)
    axes.set_axisbelow(True)
