"""The text of `pnise crossings`: a row for each class, and a few routes side by side."""

from typing import Any

import numpy as np

from ..choosing.selection import Chosen
from ..lines.scoring import ScoredLine
from ..lines.wording import known_column
from ..showing.route_lines import Ground
from ..showing.text_tables import aligned, printable
from ..wording import counted, objective_names
from .cutting import NO_LENGTH

MOST_ROUTES, MOST_CLASSES = 8, 30


def side_by_side(
    chosen: Chosen,
    drawn: list[ScoredLine],
    titles: list[str],
    metres: Any,
    lengths: np.ndarray,
    ground: Ground,
) -> str:
    """`metres` and `lengths` have a row for each chosen route, and then for each drawn line."""
    routes = [(f, index, marks) for f, picks in chosen for index, marks in picks.items()]
    if not (routes or drawn):
        return "There are no routes."
    shown = list(range(len(routes)))
    if len(routes) > MOST_ROUTES:
        marked = [place for place, (_, _, marks) in enumerate(routes) if marks]
        shown = (marked or shown)[:MOST_ROUTES]
    heads = [
        (f"{frontier.name or 'route'} {index}", frontier.z[index])
        for frontier, index, _ in (routes[place] for place in shown)
    ]
    heads += [(line.name, line.z) for line in drawn[:MOST_ROUTES]]
    shown += range(len(routes), len(routes) + len(drawn[:MOST_ROUTES]))
    table = metres[shown].toarray()
    met = np.flatnonzero(table.any(axis=0))
    longest = met[np.argsort(-table[:, met].max(axis=0, initial=0), kind="stable")][:MOST_CLASSES]
    unit, size = _unit(ground, lengths[shown].max())
    decimals = max(5 - len(str(int(lengths[shown].max() / size))), 0)
    objectives = objective_names(ground.description)
    columns = [[f"length ({unit})", *(titles[p] for p in longest), "whole route", *objectives]]
    # Rounded up, so that each works as a budget.
    costs = [known_column(own, lean=1) for own in np.transpose([z for _, z in heads]).tolist()]
    for number, (title, _) in enumerate(heads):
        values = [*table[number, longest], lengths[shown[number]]]
        cells = [_length(value, size, decimals) for value in values]
        columns.append([title, *cells, *(texts[number] for texts in costs)])
    lines = aligned([[printable(cell) for cell in cells] for cells in columns], [0]).split("\n")
    lines.insert(-len(objectives), "")
    if len(shown) < len(lengths) or len(longest) < len(met):
        lines.append(
            f"\nThis shows {len(shown)} of {counted(len(lengths), 'route')} and {len(longest)} of "
            f"{counted(len(titles), 'class')}; -o OUT.csv writes them all."
        )
    return "\n".join(lines)


def _length(metres: float, size: float, decimals: int) -> str:
    if metres > NO_LENGTH:
        return f"{metres / size:,.{decimals}f}"
    return "meets it" if metres else "-"


def _unit(ground: Ground, longest: float) -> tuple[str, float]:
    if not ground.crs:
        return ground.grid.length_unit, 1.0
    return ("km", 1000.0) if longest >= 1000 else ("m", 1.0)
