"""A figure's charts for other than two objectives: parallel axes for several, and bars for one."""

from typing import Any

import numpy as np

from ...result import Description
from ..choosing.digits import cost_texts
from ..wording import counted, noun, number, objective_names
from .drawing import MANY_SHAPES, MOST_NUMBERED, UNCHOSEN, folded, halo, line_style, numbered
from .frontier_panel import axis_title
from .subject import Subject

MOST_NAMED_BARS = 25


def draw_parallel_axes(axes: Any, subject: Subject) -> None:
    """A solution is a line across the objectives, each of which has its best at the bottom."""
    description = subject.description
    signs, places = np.array(description.signs), np.arange(len(description.objectives))
    costs = np.vstack([f.z for f in subject.frontiers] + [x.z for x in subject.lines]) * signs
    best, worst = np.nanmin(costs, axis=0), np.nanmax(costs, axis=0)

    def across(z: np.ndarray) -> np.ndarray:
        heights = (z * signs - best) / np.where(worst > best, worst - best, 1)
        return np.stack(np.broadcast_arrays(places, heights), axis=-1)

    most = max(MANY_SHAPES // len(subject), 1)
    for frontier, picks, colours in subject:
        paths = across(frontier.z)
        _draw_paths(axes, paths[list(picks)], frontier.share[list(picks)], colours, most)
        if len(subject) == 1 and len(picks) < len(frontier):
            greys = np.tile(UNCHOSEN, (len(frontier), 1))
            _draw_paths(axes, paths, frontier.share, greys, most).set_zorder(1)
            for index in numbered(frontier, picks):
                beside = {"textcoords": "offset points", "va": "center", "fontsize": 7}
                axes.annotate(f"#{index}", paths[index, -1], (4, 0), **beside)
    for place, line in enumerate(subject.lines):
        axes.plot(*across(line.z).T, **line_style(place), path_effects=halo(3))
    _label_parallel_axes(axes, best * signs, worst * signs, description)
    total = counted(sum(map(len, subject.frontiers)), noun(description))
    is_cut = any(len(picks) > most for _, picks, _ in subject)
    axes.set_title(total + "; those with the largest shares" * is_cut, loc="left")


def _draw_paths(
    axes: Any, paths: np.ndarray, shares: np.ndarray, colours: np.ndarray, most: int
) -> Any:
    """Of many, the larger shares are thicker and lie on top."""
    from matplotlib.collections import LineCollection

    shown = np.argsort(shares)[-most:]
    widths = 0.1 + 1.9 * np.sqrt(shares[shown] / (shares.max() or 1))
    style: Any = {"colors": colours[shown], "lw": widths if len(paths) > MOST_NUMBERED else 1.6}
    return axes.add_collection(LineCollection(list(paths[shown]), **style))


def _label_parallel_axes(
    axes: Any, best: np.ndarray, worst: np.ndarray, description: Description
) -> None:
    count = len(description.objectives)
    axes.vlines(range(count), 0, 1, color="0.25", lw=0.8)
    for place, sign in enumerate(description.signs):
        low, high = (number(cost[place], 4, lean=sign) for cost in (best, worst))
        axes.text(place, -0.025, low, ha="center", va="top", fontsize=7)
        axes.text(place, 1.02, high, ha="center", va="bottom", fontsize=7)
    axes.set_xticks(range(count), [folded(name, 14) for name in objective_names(description)])
    axes.set_yticks([0, 1], ["best", "worst"])
    axes.set(xlim=(-0.3, count - 0.6), ylim=(-0.08, 1.08))
    axes.tick_params(length=0, labelsize=8)
    axes.spines[:].set_visible(False)


def draw_bars(axes: Any, subject: Subject) -> None:
    """With one objective, each pair has one solution."""
    description, frontiers = subject.description, subject.frontiers
    priced = [(place, line) for place, line in enumerate(subject.lines) if np.isfinite(line.z[0])]
    costs = [*(frontier.z1[0] for frontier in frontiers), *(line.z[0] for _, line in priced)]
    faces = [*(own[0] for own in subject.colours), *(line_style(i)["color"] for i, _ in priced)]
    bars = axes.barh(range(len(costs)), costs, height=0.6, color=faces)
    axes.set_yticks([])
    if len(costs) <= MOST_NAMED_BARS:
        names = [frontier.name or f"best {noun(description)}" for frontier in frontiers]
        names += [line.name for _, line in priced]
        texts = [cost_texts(frontier, description, 0, [0])[0] for frontier in frontiers]
        axes.set_yticks(range(len(costs)), [folded(name, 20) for name in names], fontsize=8)
        axes.bar_label(bars, texts + list(map(number, costs[len(texts) :])), padding=3, fontsize=8)
    axes.set(ylim=(max(len(costs), 5) - 0.5, -0.5), xlabel=axis_title(description, 0))
    axes.margins(x=0.2)
