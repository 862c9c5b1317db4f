"""A figure's maps: the routes and the lines over the costs, in a view that suits them."""

from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ...result import Frontier, Route
from ..choosing.selection import Picks
from ..lines.scoring import ScoredLine
from .drawing import Panel, folded, halo, line_style
from .map_costs import draw_costs, preview_corners, previews_of
from .map_scale import draw_scale_bar, label_axes, view_of
from .map_stops import draw_stops
from .route_lines import Ground
from .steps import Steps
from .subject import Subject

TITLE_WIDTH = 28  # Characters; the scale bar has the rest of the line.
FEW_ROUTES, MANY_ROUTES = 12, 400
SMUDGE = 0.1  # Routes that span less of a map than this cannot be made out on it.
MOST_CLOSE_UPS = 7


class Strokes(NamedTuple):
    """One pair's routes, ready to draw."""

    query: int
    routes: list[Route]
    paths: list[np.ndarray]
    colours: np.ndarray


class Map:
    """Its view is on its routes and lines, and within the window if just one was read for them."""

    def __init__(self, ground: Ground, pairs: list[Strokes], lines: dict[int, ScoredLine]) -> None:
        self._pairs, self._lines = pairs, lines
        self._previews = previews_of(ground.description, [pair.query for pair in pairs] or [0])
        points = [path for pair in pairs for path in pair.paths]
        points += [part for line in lines.values() for part in line.parts]
        known = [preview_corners(preview, ground.grid) for preview in self._previews]
        frame = ground.cropped(np.vstack(points + known)) if len(known) == 1 else ground
        self.ground = frame.around(np.vstack(points)) if points else frame

    def draw(self, axes: Any, layer: int, title: str, with_y: bool = False) -> None:
        from matplotlib.collections import LineCollection

        ground = self.ground
        if self._previews:
            draw_costs(axes, ground.description, self._previews, layer)
        else:
            axes.scatter(*ground.dots().T, s=1.5, c="0.75", linewidths=0, rasterized=True)
        (left, bottom), (right, top) = view_of(ground)
        axes.set(xlim=(left, right), ylim=(bottom, top), aspect=ground.aspect(), autoscale_on=False)
        axes.set_title(folded(title, TITLE_WIDTH), loc="left")
        axes.spines[:].set_visible(True)
        label_axes(axes, ground, with_y or axes.get_subplotspec().is_first_col())
        draw_scale_bar(axes, ground)
        for _, routes, paths, colours in self._pairs:
            style: Any = {"lw": 1.6 if len(routes) <= FEW_ROUTES else 0.9, "capstyle": "round"}
            style["rasterized"] = len(routes) > MANY_ROUTES
            axes.add_collection(LineCollection(paths, colors=colours, **style), autolim=False)
        for place, line in self._lines.items():
            for part in line.parts:
                axes.plot(*part.T, **line_style(place) | {"marker": ""}, path_effects=halo(2.6))
        if self._pairs:
            draw_stops(axes, ground, {pair.query: pair.routes for pair in self._pairs})


def map_panels(subject: Subject, ground: Ground) -> tuple[list[Panel], Ground]:
    """A map for each layer or, if pairs lie far apart, an overview and close-ups; and the view."""
    pairs, lines = [_strokes(*each, ground) for each in subject], subject.lines
    whole, description = Map(ground, pairs, dict(enumerate(lines))), ground.description
    titles = description.objectives if description.preview else ["Routes"]
    close_ups = {}
    for pair in pairs[:MOST_CLOSE_UPS] if len(pairs) > 1 else ():
        name = description.queries[pair.query]
        own_lines = {place: line for place, line in enumerate(lines) if line.pair == name}
        close_ups[name] = Map(ground, [pair], own_lines)
    spans = [each.ground.span() for each in close_ups.values()]
    if not spans or max(spans) > SMUDGE * whole.ground.span():
        return [partial(whole.draw, layer=k, title=t) for k, t in enumerate(titles)], whole.ground

    def overview(axes: Any) -> None:
        whole.draw(axes, 0, f"{titles[0]}, all pairs")
        middle = np.mean(whole.ground.extent(), axis=0)
        for name, close_up in close_ups.items():
            place = np.mean(close_up.ground.extent(), axis=0)
            side, ha = (6, "left") if place[0] < middle[0] else (-6, "right")
            text = {"textcoords": "offset points", "ha": ha, "va": "center", "fontsize": 7}
            axes.annotate(folded(name, TITLE_WIDTH), place, (side, 0), **text)

    details = [
        partial(m.draw, layer=0, title=f"pair {n}", with_y=True) for n, m in close_ups.items()
    ]
    return [overview, *details], whole.ground


def _strokes(frontier: Frontier, picks: Picks, colours: np.ndarray, ground: Ground) -> Strokes:
    indices = np.array(list(picks))
    if frontier.z.shape[1] > 2:  # The most robust routes lie on top.
        order = frontier.share[indices].argsort()
        indices, colours = indices[order], colours[order]
    routes = [frontier.solutions[index] for index in indices.tolist()]
    query = ground.description.queries.index(frontier.name)
    if len(routes) <= MANY_ROUTES:
        return Strokes(query, routes, [ground.xy(route.nodes) for route in routes], colours)
    paths, owners = _visible_stretches(routes, ground)
    return Strokes(query, routes, paths, colours[owners])


def _visible_stretches(routes: list[Route], ground: Ground) -> tuple[list[np.ndarray], np.ndarray]:
    """Each step once, and for each stretch of them the last route that takes it."""
    steps = Steps(routes)
    last, places = np.zeros((2, len(steps.tails)), int)
    for number, own in enumerate(steps.of_route):
        last[own], places[own] = number, np.arange(len(own))
    order = np.lexsort((places, last))
    tails, heads, owners = steps.tails[order], steps.heads[order], last[order]
    starts = np.flatnonzero(np.r_[True, (np.diff(owners) != 0) | (tails[1:] != heads[:-1])])
    points = ground.xy(np.insert(heads, starts, tails[starts]))
    return np.split(points, (starts + np.arange(len(starts)))[1:]), owners[starts]
