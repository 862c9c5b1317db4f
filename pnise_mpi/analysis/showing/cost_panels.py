"""A figure's charts for other than two objectives: parallel axes for several, and bars for one."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...result import Description
from ..choosing.digits import cost_texts
from ..choosing.selection import Chosen
from ..lines.scoring import ScoredLine
from ..wording import counted, noun, number, objective_names
from .drawing import MANY_SHAPES, UNCHOSEN, folded, halo, line_style, numbered
from .frontier_panel import axis_title

MOST_NAMED_BARS = 25


def draw_parallel_axes(
    axes: Any,
    chosen: Chosen,
    colours: list[np.ndarray],
    lines: Sequence[ScoredLine],
    description: Description,
) -> None:
    """A solution is a line across the objectives, each of which has its best at the bottom."""
    from matplotlib.collections import LineCollection

    signs, places = np.array(description.signs), np.arange(len(description.objectives))
    costs = np.vstack([*(f.z for f, _ in chosen), *(line.z for line in lines)]) * signs
    best, worst = np.nanmin(costs, axis=0), np.nanmax(costs, axis=0)

    def across(z: np.ndarray) -> np.ndarray:
        heights = (z * signs - best) / np.where(worst > best, worst - best, 1)
        return np.stack(np.broadcast_arrays(places, heights), axis=-1)

    for (frontier, picks), own in zip(chosen, colours, strict=True):
        if len(chosen) == 1 and len(picks) < len(frontier):
            others = across(frontier.z[np.argsort(frontier.share)[-MANY_SHAPES:]])
            axes.add_collection(LineCollection(list(others), colors=UNCHOSEN, lw=0.5))
        indices, few = np.array(list(picks)), numbered(frontier, picks)
        shown = np.argsort(frontier.share[indices])[-MANY_SHAPES // len(chosen) :]
        shares = frontier.share[indices[shown]]
        widths = 1.6 if few else 0.1 + 1.9 * np.sqrt(shares / (shares.max() or 1))
        paths = list(across(frontier.z[indices[shown]]))
        axes.add_collection(LineCollection(paths, colors=own[shown], linewidths=widths))
        for index in few if len(chosen) == 1 else ():
            beside = {"xytext": (4, 0), "textcoords": "offset points", "va": "center"}
            axes.annotate(f"#{index}", across(frontier.z[index])[-1], fontsize=7, **beside)
    for place, line in enumerate(lines):
        axes.plot(*across(line.z).T, **line_style(place), path_effects=halo(3))
    _label_parallel_axes(axes, best * signs, worst * signs, description)
    total = counted(sum(len(frontier) for frontier, _ in chosen), noun(description))
    is_cut = any(len(picks) > MANY_SHAPES // len(chosen) for _, picks in chosen)
    axes.set_title(total + "; those with the largest shares" * is_cut, loc="left")


def _label_parallel_axes(
    axes: Any, best: np.ndarray, worst: np.ndarray, description: Description
) -> None:
    count = len(description.objectives)
    axes.vlines(range(count), 0, 1, color="0.25", lw=0.8)
    for place in range(count):
        axes.text(place, -0.025, number(best[place], 4), ha="center", va="top", fontsize=7)
        axes.text(place, 1.02, number(worst[place], 4), ha="center", va="bottom", fontsize=7)
    axes.set_xticks(range(count), [folded(name, 14) for name in objective_names(description)])
    axes.set_yticks([0, 1], ["best", "worst"])
    axes.set(xlim=(-0.3, count - 0.6), ylim=(-0.08, 1.08))
    axes.tick_params(length=0, labelsize=8)
    axes.spines[:].set_visible(False)


def draw_bars(
    axes: Any,
    chosen: Chosen,
    colours: list[np.ndarray],
    lines: Sequence[ScoredLine],
    description: Description,
) -> None:
    """With one objective, each pair has one solution."""
    priced = [(place, line) for place, line in enumerate(lines) if np.isfinite(line.z[0])]
    costs = [*(frontier.z1[0] for frontier, _ in chosen), *(line.z[0] for _, line in priced)]
    faces = [*(own[0] for own in colours), *(line_style(place)["color"] for place, _ in priced)]
    bars = axes.barh(range(len(costs)), costs, height=0.6, color=faces)
    axes.set_yticks([])
    if len(costs) <= MOST_NAMED_BARS:
        names = [frontier.name or f"best {noun(description)}" for frontier, _ in chosen]
        names += [line.name for _, line in priced]
        texts = [cost_texts(frontier, description, 0, [0])[0] for frontier, _ in chosen]
        axes.set_yticks(range(len(costs)), [folded(name, 20) for name in names], fontsize=8)
        axes.bar_label(bars, texts + list(map(number, costs[len(texts) :])), padding=3, fontsize=8)
    axes.set(ylim=(max(len(costs), 5) - 0.5, -0.5), xlabel=axis_title(description, 0))
    axes.margins(x=0.2)
