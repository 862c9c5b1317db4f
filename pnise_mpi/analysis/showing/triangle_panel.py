"""A figure's triangle of weights: where each of three objectives' corners is the best."""

from typing import Any

import numpy as np

from ...nise.envelope.regions import outlines_of
from ...result import Description, Frontier
from ..choosing.scales import middle_preferences, minimised
from ..choosing.selection import Picks
from ..wording import counted, noun, objective_names
from .drawing import MANY_SHAPES, UNCHOSEN, folded, halo, numbered
from .subject import Subject

APEXES = np.array([(0, 0), (1, 0), (0.5, 0.75**0.5)])  # Where only z1, z2 or z3 matters.
LEAST_NUMBERED_SHARE = 0.02


def draw_triangle(axes: Any, subject: Subject) -> None:
    """A region's part of the triangle's area is its share."""
    from matplotlib.collections import PolyCollection

    ((frontier, picks, colours),), description = subject, subject.description
    regions = [outline @ APEXES for outline in outlines_of(minimised(frontier, description).T)]
    faces = np.tile(UNCHOSEN, (len(frontier), 1))
    faces[list(picks)] = colours
    style: Any = {"edgecolors": "white", "linewidths": np.minimum(10 * frontier.share**0.5, 0.5)}
    if len(regions) > MANY_SHAPES:  # Edges would hide the regions.
        style = {"linewidths": 0, "antialiased": False, "rasterized": True, "closed": False}
    axes.add_collection(PolyCollection(regions, facecolors=faces, **style), autolim=False)
    _mark(axes, frontier, picks, colours)
    _frame(axes, description)
    found = "" if frontier.complete else " found"
    title = f"The best of {counted(len(frontier), noun(description))}{found} at each preference"
    axes.set_title(title, loc="left")


def _mark(axes: Any, frontier: Frontier, picks: Picks, colours: np.ndarray) -> None:
    """A few chosen regions get a dot too, since one may be too small to see."""
    middles, few = middle_preferences(frontier) @ APEXES, numbered(frontier, picks)
    if few:
        axes.scatter(*middles[few].T, 16, color=colours, edgecolors="white", lw=0.6, zorder=3)
    text = {"ha": "center", "va": "center", "fontsize": 7, "path_effects": halo(2), "zorder": 5}
    for index in few or (i for i in picks if frontier.share[i] >= LEAST_NUMBERED_SHARE):
        # Beside a dot, on the side where the triangle has room.
        offset = np.where(middles[index] < (0.5, 0.15), 1, -1) * (11, 7) * bool(few)
        axes.annotate(f"#{index}", middles[index], offset, textcoords="offset points", **text)
    ring = {"ms": 4.5, "mfc": "white", "mec": "black", "zorder": 4}
    axes.plot(*APEXES.mean(axis=0), "o", label="equal preference (the knee)", **ring)


def _frame(axes: Any, description: Description) -> None:
    axes.fill(*APEXES.T, facecolor="none", edgecolor="0.25", lw=0.8)
    places = (("left", "top", -5), ("right", "top", -5), ("center", "bottom", 4))
    for name, apex, (ha, va, up) in zip(objective_names(description), APEXES, places, strict=True):
        label = folded(f"only {name}", 26)
        axes.annotate(label, apex, (0, up), textcoords="offset points", ha=ha, va=va)
    axes.set(xlim=(-0.03, 1.03), ylim=(-0.1, 0.97), aspect=1)
    axes.set_axis_off()
