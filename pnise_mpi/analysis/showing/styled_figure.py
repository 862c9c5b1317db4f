"""A Matplotlib figure that keeps its style, and shows in a notebook without pyplot."""

import io
from typing import Any

import matplotlib
from matplotlib.figure import Figure

STYLE: Any = {
    "font.size": 9,
    "axes.titlesize": 9.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
    "text.parse_math": False,  # A name with two dollar signs is still a name.
    "pdf.fonttype": 42,
    "svg.fonttype": "none",
}
SCREEN_DPI = 110


class StyledFigure(Figure):
    def draw(self, renderer: Any) -> None:
        with matplotlib.rc_context(STYLE):  # Some ticks are made only now.
            super().draw(renderer)

    def _repr_png_(self) -> bytes:
        picture = io.BytesIO()
        self.savefig(picture, format="png", dpi=SCREEN_DPI)
        return picture.getvalue()
