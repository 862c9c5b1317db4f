"""The columns in which `pnise show` prints solutions, and the notes that explain them."""

import math
from collections.abc import Callable, Iterable
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple

from ...result import Description, Frontier
from ..choosing.digits import alpha_texts, cost_texts, preference_texts
from ..choosing.selection import Chosen
from ..wording import column, in_words, noun, number, objective_keys, objective_names
from .solution_rows import Row, length_unit, records

LONGEST_TITLE = 24


class Column(NamedTuple):
    title: str
    cells: list[str]
    is_text: bool = False
    meaning: str = ""


def solution_columns(chosen: Chosen, description: Description) -> list[Column]:
    """A row for each pick, pair after pair. A column that would be blank is left out."""
    chosen = [(frontier, picks) for frontier, picks in chosen if picks]
    rows = [row for frontier, picks in chosen for row in records(frontier, picks, description)]
    if not rows:
        return []
    is_any_unsupported = not all(row["supported"] for row in rows)
    unsupported = (
        f"unsupported: no {noun(description)} here beats it in both objectives, but no weight "
        "picks it."
    )
    notes = [_note(row, description) for row in rows]
    columns = [
        Column("#", [str(row["index"]) for row in rows]),
        *_cost_columns(chosen, description),
        *_place_columns(rows, description),
        *_weight_columns(chosen, rows, description),
        *_turn_columns(rows),
        Column("note", notes, True, unsupported * is_any_unsupported),
    ]
    return [each for each in columns if any(each.cells)]


def _gathered(chosen: Chosen, cells_of: Callable[..., Iterable[Any]]) -> list[Any]:
    return [cell for frontier, picks in chosen for cell in cells_of(frontier, indices=list(picks))]


def _cost_columns(chosen: Chosen, description: Description) -> list[Column]:
    titles = zip(objective_names(description), objective_keys(description), strict=True)
    return [
        Column(
            name if len(name) <= LONGEST_TITLE else key,
            _gathered(chosen, partial(cost_texts, description=description, objective=objective)),
        )
        for objective, (name, key) in enumerate(titles)
    ]


def _place_columns(rows: list[Row], description: Description) -> list[Column]:
    unit = length_unit(description)
    return [
        *([_length_column(rows, unit)] if unit else []),
        Column("starts on", [row.get("source_feature", "") for row in rows], True),
        Column("ends on", [row.get("target_feature", "") for row in rows], True),
    ]


def _length_column(rows: list[Row], unit: str) -> Column:
    if rows[0]["length_m"] is None:
        title = unit if unit == "arcs" else f"length ({unit})"
        return Column(title, column([row["length"] for row in rows], 5))
    metres = [row["length_m"] for row in rows]
    if max(metres) < 1000:
        return Column("length (m)", column(metres, 5))
    return Column("length (km)", column([length / 1000 for length in metres], 5))


def _weight_columns(chosen: Chosen, rows: list[Row], description: Description) -> list[Column]:
    if len(description.objectives) == 1:
        return []
    if len(description.objectives) == 2:
        return _alpha_columns(chosen, description)
    found = "" if all(frontier.complete for frontier, _ in chosen) else " of those found"
    return [
        Column(
            "share",
            [f"{100 * row['share']:.3g}%" for row in rows],
            meaning=f"share: the part of all preferences at which the {noun(description)} is the "
            f"best{found}. A preference weighs the objectives after dividing each by its range.",
        ),
        Column(
            "preference",
            _gathered(chosen, partial(preference_texts, description=description)),
            is_text=True,
            meaning="preference: one from the middle of that part, as --preference takes it.",
        ),
    ]


def _alpha_columns(chosen: Chosen, description: Description) -> list[Column]:
    first, second = objective_names(description)
    sign1, sign2 = ("-" if is_maximised else "+" for is_maximised in description.maximize)
    total = f"{sign1}alpha * {first} {sign2} (1 - alpha) * {second}".removeprefix("+")
    alphas = _gathered(chosen, partial(alpha_texts, description=description))
    return [
        Column(
            "alpha from",
            [low for low, _ in alphas],
            meaning=f"alpha: the weights for which the {noun(description)} has the least {total}.",
        ),
        Column("to", [high for _, high in alphas]),
        Column(
            "rate",
            _gathered(chosen, _rates),
            meaning=f"rate: the change in {second} for each unit of {first}, to the next row.",
        ),
    ]


def _rates(frontier: Frontier, indices: list[int]) -> list[str]:
    points = zip(frontier.z1[indices].tolist(), frontier.z2[indices].tolist(), strict=True)
    rates = [(b[1] - a[1]) / (b[0] - a[0]) for a, b in pairwise(points)]
    return [*(number(rate, 4) if math.isfinite(rate) else "" for rate in rates), ""]


def _turn_columns(rows: list[Row]) -> list[Column]:
    if rows[0].get("angles") is None:
        return []
    return [
        Column(
            "angles",
            [f"{row['angles']:,}" for row in rows],
            meaning="angles: how often the route turns; sharpest: its sharpest turn, in degrees.",
        ),
        Column("sharpest", [f"{row['sharpest_turn']:.1f}" for row in rows]),
    ]


def _note(row: Row, description: Description) -> str:
    notes = [in_words(row["marks"], description)]
    if not row["extreme"]:
        notes.append("on an edge" if row["supported"] else "unsupported")
    return "; ".join(filter(None, notes))
