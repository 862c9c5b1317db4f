"""Tables with one row a road, and a one-way flag or the costs of the way back."""

import logging
import re
from collections.abc import Sequence

import numpy as np

from ..errors import InputError
from ..problems.edges import Edges, make_edges
from ..storage.atomic import FilePath
from .csv_rows import Dialect
from .edge_lists import (
    ArcColumns,
    cost_roles,
    cost_titles,
    edges_of,
    open_arc_sheet,
    require_not_negative,
)
from .node_columns import arc_ends
from .tables import Sheet, Table

log = logging.getLogger("pnise_mpi")
CLOSED, FORWARD, BACKWARD, BOTH = range(4)  # A bit for each direction.
FLAG_TITLES = ("oneway", "is_oneway", "dir", "direction", "dir_travel")
REVERSE_TITLE = re.compile(
    r"\b(reverse|rev|backward|bwd|tf|ba)\b|^r(ev|everse)?cost", re.IGNORECASE
)
# OpenStreetMap's words, osm2pgrouting's codes 0 to 3, and Esri's FT and TF.
FLAGS = {
    **dict.fromkeys(("yes", "y", "true", "1", "forward", "ft"), FORWARD),
    **dict.fromkeys(("-1", "reverse", "reversed", "backward", "tf"), BACKWARD),
    **dict.fromkeys(("no", "false", "0", "2", "3", "b", "both", "reversible", "alternating"), BOTH),
    **dict.fromkeys(("", "na", "nan", "null", "unknown"), BOTH),
}


def read_roads(
    path: FilePath,
    dialect: Dialect,
    columns: ArcColumns,
    undirected: bool = False,
    one_way: str | None = None,
    reverse_columns: Sequence[str] | None = None,
    merge_names: bool = False,
) -> tuple[Edges, list[str]]:
    """The arcs that routes may take, and the titles of their costs."""
    if undirected and (one_way or reverse_columns):
        raise InputError("--undirected opens every road both ways; leave it out to keep directions")
    count = len(columns.costs) or 2
    if reverse_columns and (isinstance(reverse_columns, str) or len(reverse_columns) != count):
        raise InputError(f"--reverse-columns takes a name for each cost, so {count}")
    sheet = open_arc_sheet(path, columns, dialect)
    if one_way:
        _assign(sheet, "flag", one_way, "--one-way")
    for role, title in zip(cost_roles(sheet.table), reverse_columns or (), strict=False):
        _assign(sheet, f"reverse {role}", title, "--reverse-columns")
    if one_way or reverse_columns:
        edges = _open_directions(sheet.read(), merge_names)
    else:
        edges = _one_arc_a_row(sheet, undirected, merge_names)
    return edges, cost_titles(sheet.table)


def _assign(sheet: Sheet, role: str, title: str, option: str) -> None:
    if len(places := sheet.named([title])) != 1:
        raise InputError(
            f"{sheet.table.path}: {option} names {title!r}, but {len(places)} columns have that "
            f"name; the columns are {', '.join(filter(None, sheet.header[1]))}"
        )
    sheet.assign(role, places[0])


def _open_directions(table: Table, merge_names: bool) -> Edges:
    directions = np.full(len(table.lines), BOTH)
    if "flag" in table.cells:
        directions = _directions(table.cells["flag"])
        for row in np.flatnonzero(directions < 0).tolist():
            raise InputError(
                f"{table.where(row, 'flag')}: cannot tell which way {table.cells['flag'][row]!r} "
                "runs; write yes for one-way, -1 for one-way from target to source, and no for both"
            )
    is_open = np.array([directions & FORWARD, directions & BACKWARD]) > 0
    roles = cost_roles(table)
    if "reverse cost1" in table.cells:
        both = [*roles, *(f"reverse {role}" for role in roles)]
        for role, may_go in zip(both, is_open.repeat(len(roles), axis=0).tolist(), strict=True):
            if not all(may_go):
                cells = zip(table.cells[role], may_go, strict=True)
                table.cells[role] = [cell if needed else "0" for cell, needed in cells]
        costs = table.numbers(*both, infinite=both).reshape(2, len(roles), -1)
        is_open &= ((costs >= 0) & (costs < np.inf)).all(axis=1)
    else:
        forward = table.numbers(*roles)
        require_not_negative(table, forward)
        costs = np.array([forward, forward])
    if not is_open.any():
        raise InputError(f"{table.path}: every road is closed in both directions")
    unpriced = np.zeros(len(table.lines))
    roads = make_edges(*arc_ends(table, merge_names), [unpriced])
    way, rows = np.nonzero(is_open)
    ends = np.array([roads.tail, roads.head])
    return Edges(roads.names, ends[way, rows], ends[1 - way, rows], costs[way, :, rows], rows)


def _directions(cells: Sequence[str]) -> np.ndarray:
    """Each row's open directions, or -1 where its flag is unknown or ambiguous."""
    texts = {value: re.sub(r"[.,]0$", "", value) for value in set(cells)}
    meanings = {**FLAGS, **_letters(set(texts.values()))}
    known = {value: meanings.get(text.casefold(), -1) for value, text in texts.items()}
    return np.fromiter(map(known.get, cells), int, len(cells))


def _letters(flags: set[str]) -> dict[str, int]:
    """What T, F and N mean depends on the other flags in their column."""
    folded = {flag.casefold() for flag in flags}
    meanings: dict[str, int] = {}
    if "b" in folded:  # Geofabrik's: only From the start, only To it, or Both.
        meanings.update(f=FORWARD, t=BACKWARD)
    elif flags.isdisjoint("TF"):  # PostgreSQL's true and false.
        meanings.update(t=FORWARD, f=BOTH)
    if folded & {"ft", "tf", "b"}:  # Neither way.
        meanings["n"] = CLOSED
    elif "y" in folded or "" not in folded:  # No.
        meanings["n"] = BOTH
    return meanings


def _one_arc_a_row(sheet: Sheet, undirected: bool, merge_names: bool) -> Edges:
    """Warns if the table says of its directions something that this reading ignores."""
    unused = [t for place, t in enumerate(sheet.header[1]) if place not in sheet.places.values()]
    reverse = [title for title in unused if REVERSE_TITLE.search(title.replace("_", " "))]
    for place in sheet.named(FLAG_TITLES)[:1]:
        sheet.assign("flag", place)
    table = sheet.read()
    edges, cells = edges_of(table, False, merge_names), table.cells
    cures = []
    if "flag" in cells and _ignores(edges, _directions(cells["flag"]), undirected):
        cures.append(f"--one-way {sheet.table.titles['flag']} to follow that column")
    if reverse:
        cures.append(f"--reverse-columns COST1,COST2 to read the way back ({', '.join(reverse)})")
    if cures:
        log.warning(
            "%s: every row is read as %s; use %s",
            sheet.table.path,
            "a road with the same costs both ways" if undirected else "one-way, source to target",
            ", or ".join(cures),
        )
    return edges


def _ignores(edges: Edges, directions: np.ndarray, undirected: bool) -> bool:
    """OSMnx keeps the flag but lists each direction in a row of its own, so nothing is lost."""
    if (directions < 0).mean() > 0.5:  # Some other kind of direction, such as a bearing.
        return False
    if undirected:
        return bool(np.isin(directions, (CLOSED, FORWARD, BACKWARD)).any())
    if np.isin(directions, (CLOSED, BACKWARD)).any():
        return True
    nodes = len(edges.names)
    ways_back = (edges.head * nodes + edges.tail)[directions == BOTH]
    return not np.isin(ways_back, edges.tail * nodes + edges.head).all()
