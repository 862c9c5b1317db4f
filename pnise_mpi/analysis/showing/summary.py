"""`pnise show`: what was run and what it found, as data and as text."""

import math
from typing import Any

from ...result import Frontier, Result, description_of
from ...storage.atomic import FilePath
from ..choosing.caveats import caveat, is_exact, limits_caveat
from ..choosing.selection import Chosen, Picks, Selection, Source, opened, path_of, select
from .solution_rows import ends_of, length_unit, records
from .table import Part, heading, meanings, pair_tables, paragraph, parts_as_html, parts_as_text
from .thinning import thinned, what_is_left_out

FACTS = (
    "kind",
    "objectives",
    "maximize",
    "inputs",
    "created",
    "ranks",
    "options",
    "stop_reason",
    "solve_seconds",
)


class Summary(dict[str, Any]):
    """The data of `show --json`; printing or displaying it gives the table."""

    _parts: list[Part]

    @property
    def text(self) -> str:
        return parts_as_text(self._parts)

    def __str__(self) -> str:
        return self.text

    __repr__ = __str__

    def _repr_html_(self) -> str:
        return parts_as_html(self._parts)


def show(result: Source, *, all_rows: bool = False, **selection: Any) -> Summary:
    """Describe a result or its file. The text of a long table is thinned unless `all_rows`."""
    path, result = path_of(result), opened(result)
    chosen_by, chosen = select(result, selection, path)
    summary = Summary(_data(result, path, chosen_by, chosen))
    summary._parts = _parts(result, path, chosen_by, chosen, all_rows)
    return summary


def show_text(result: Source, *, all_rows: bool = False, **selection: Any) -> str:
    """The text of `show` alone, which need not measure the routes that it leaves out."""
    path, result = path_of(result), opened(result)
    return parts_as_text(_parts(result, path, *select(result, selection, path), all_rows))


def _parts(
    result: Result, path: FilePath, selection: Selection, chosen: Chosen, all_rows: bool
) -> list[Part]:
    description = description_of(result)
    are_all_corners = len(description.objectives) != 2
    is_broad = selection.is_everything or selection.supported
    is_broad |= selection.extreme and are_all_corners
    shown = thinned(chosen, description) if is_broad and not all_rows else chosen
    tables = pair_tables(shown, description)
    notes = meanings(tables)
    if any(len(a) < len(b) for (_, a), (_, b) in zip(shown, chosen, strict=True)):
        notes.append(what_is_left_out(chosen, description))
    caveats = _caveats(result, path, selection, chosen)
    return [heading(result), *tables, paragraph(*notes), *map(paragraph, caveats)]


def _caveats(result: Result, path: FilePath, selection: Selection, chosen: Chosen) -> list[str]:
    frontiers = [frontier for frontier, _ in chosen]
    caveats = [caveat(result), limits_caveat(result, frontiers, selection.limits, path)]
    return list(filter(None, caveats))


def _data(result: Result, path: FilePath, selection: Selection, chosen: Chosen) -> dict[str, Any]:
    return {
        **{name: _finite(result.info[name]) for name in FACTS},
        "complete": result.complete,
        "solves": len(result.trace),
        "length_unit": length_unit(description_of(result)),
        "rules": _finite(description_of(result).rules),
        "caveats": _caveats(result, path, selection, chosen),
        "frontiers": [_frontier(result, f, picks, selection) for f, picks in chosen],
    }


def _frontier(
    result: Result, frontier: Frontier, picks: Picks, selection: Selection
) -> dict[str, Any]:
    description, limits = description_of(result), selection.limits
    return {
        "name": frontier.name,
        **ends_of(frontier, description),
        "complete": frontier.complete,
        "error": _finite(frontier.error),
        "failure": frontier.failure or None,
        "count": len(frontier),
        "extreme_count": int(frontier.extreme.sum()),
        "supported_count": int(frontier.supported.sum()),
        "scope": frontier.scope,
        "budget": _finite(frontier.budget),
        "exact_within_limits": is_exact(result, frontier, limits) if limits.given else None,
        "solutions": records(frontier, picks, description),
    }


def _finite(value: Any) -> Any:
    """JSON has neither NaN nor infinity, so they become null."""
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return type(value)(map(_finite, value))
    return None if isinstance(value, float) and not math.isfinite(value) else value
