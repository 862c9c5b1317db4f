"""What all figures share."""

import logging
import textwrap
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from ...result import Frontier
from ...storage.atomic import FilePath, check_output, check_suffix, replacing
from ..choosing.scales import middle_preferences
from ..choosing.selection import Chosen, Picks
from .fonts import find_fonts
from .text_tables import printable

log = logging.getLogger("pnise_mpi")
Panel = Callable[[Any], None]  # Draws on the axes that it is given.
PICTURES = (".png", ".svg", ".pdf")
# Okabe and Ito's palette, which people with any common colour blindness can tell apart.
PALETTE = ("#0072B2", "#D55E00", "#009E73", "#E69F00", "#CC79A7", "#56B4E9", "#000000", "#F0E442")
# Where each of up to six objectives matters most.
HUES = ("#0078DC", "#E6145A", "#F0BE00", "#00A03C", "#8C00DC", "#00D2C8")
UNCHOSEN = (0.86, 0.86, 0.86, 1.0)
LINE_COLOURS = ("#000000", "#009E73", "#8C510A", "#0096C7", "#556B00", "#B2182B", "#666666")
LINE_MARKERS = "PX*hv<."
MOST_NAMED_LINES = len(LINE_COLOURS) - 1
MOST_NUMBERED = 12
MANY_SHAPES = 2000  # More than these would swell a PDF or an SVG, and could not be told apart.


@contextmanager
def drawing(output: FilePath | None, overwrite: bool, size: tuple[float, float]) -> Iterator[Any]:
    """Yield a figure, and save it to any `output`. Without pyplot, no display is ever sought."""
    import matplotlib

    from .styled_figure import STYLE, StyledFigure

    if output is not None:
        suffix = check_suffix(output, PICTURES)
        check_output(output, overwrite)
    with matplotlib.rc_context(STYLE):
        figure = StyledFigure(size, dpi=200, layout="constrained")
        yield figure
        lacking = find_fonts(figure)
        if output is None:
            return
        if lacking and suffix != ".svg":  # An SVG holds text, which its viewer's fonts draw.
            log.warning("%s: no installed font has the characters %r", output, lacking[:20])
        with replacing(output) as draft, warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph .* missing from|Matplotlib currently does not")
            figure.savefig(draft, format=suffix[1:])


def halo(width: float) -> list[Any]:
    """A white rim, which keeps a line or a label legible on any background."""
    from matplotlib.patheffects import withStroke

    return [withStroke(linewidth=width, foreground="white")]


def line_style(place: int) -> dict[str, Any]:
    """That of a drawn line, which must not pass for one of the run's routes."""
    place = min(place, MOST_NAMED_LINES)
    symbol = {"marker": LINE_MARKERS[place], "ms": 7, "mew": 0}
    return {"color": LINE_COLOURS[place], "ls": (0, (4, 1.5)), "lw": 1.5, "zorder": 4, **symbol}


def numbered(frontier: Frontier, picks: Picks) -> list[int]:
    """A few chosen solutions get the numbers that `show` prints."""
    return list(picks) if len(picks) <= MOST_NUMBERED and len(picks) < len(frontier) else []


def folded(name: str, width: int) -> str:
    """A user's name on at most two lines, so that a long one cannot squeeze the figure."""
    return textwrap.fill(printable(name), width, max_lines=2, placeholder="…")


def route_colours(count: int) -> Any:
    """RGBA along a frontier: a colour-blind-safe ramp that stands out on grey."""
    from matplotlib import colormaps

    return colormaps["plasma"](np.linspace(0.02, 0.86, count))


def colours_of(chosen: Chosen) -> list[np.ndarray]:
    """RGBA for each pair's picks: their own for a single pair, or else one colour a pair."""
    from matplotlib.colors import to_rgba

    if sum(bool(picks) for _, picks in chosen) <= 1:
        return [_own_colours(frontier, picks) for frontier, picks in chosen]
    return [
        np.tile(to_rgba(PALETTE[number % len(PALETTE)]), (len(picks), 1))
        for number, (_, picks) in enumerate(chosen)
    ]


def _own_colours(frontier: Frontier, picks: Picks) -> np.ndarray:
    """A ramp or, for many solutions of many objectives, hues mixed as each one favours them."""
    from matplotlib.colors import to_rgba_array

    count = frontier.z.shape[1]
    if count <= 2 or len(picks) <= MOST_NUMBERED:
        return np.asarray(route_colours(len(picks)))
    leanings = np.nan_to_num(middle_preferences(frontier)[list(picks)], nan=1.0) ** 2
    mixed = leanings @ to_rgba_array(HUES[:count])[:, :3] / leanings.sum(axis=1, keepdims=True)
    # An even mix is grey like the map, so it is darkened.
    brightness = 0.45 + 0.55 * np.minimum(2 * np.ptp(mixed, axis=1, keepdims=True), 1)
    return np.column_stack([np.clip(mixed * brightness, 0, 1), np.ones(len(picks))])


def colour_bytes(colours: np.ndarray) -> list[bytes]:
    return [bytes(rgb) for rgb in np.round(colours[:, :3] * 255).astype(np.uint8)]
