"""CSV files of arcs, and of supplies at nodes."""

import logging
from collections.abc import Iterable, Sequence
from itertools import islice, takewhile
from typing import Any, NamedTuple

import numpy as np

from ..errors import InputError
from ..problems.edges import Edges, make_edges
from ..problems.spellings import essence
from ..result import MOST_OBJECTIVES
from ..storage.atomic import FilePath
from .csv_rows import Dialect
from .node_columns import arc_ends, node_names
from .tables import Columns, Sheet, Table, open_sheet, read_table

log = logging.getLogger("pnise_mpi")
SOURCE = (
    "source",
    "from",
    "src",
    "tail",
    "origin",
    "start",
    "u",
    "node1",
    "from_node",
    "from_id",
    "source_id",
    "source_node",
    "start_node",
    "fnode",
)
TARGET = (
    "target",
    "to",
    "dst",
    "head",
    "destination",
    "dest",
    "end",
    "v",
    "node2",
    "to_node",
    "to_id",
    "target_id",
    "target_node",
    "end_node",
    "tnode",
    "sink",
)
PARTNERS = (
    *(("source", name) for name in ("target", "destination", "dest", "dst", "sink")),
    *(("origin", name) for name in ("destination", "dest")),
    *(("src", name) for name in ("dst", "dest")),
    *((f"from{tail}", f"to{tail}") for tail in ("", "_node", "_id")),
    *((f"source{tail}", f"target{tail}") for tail in ("_node", "_id")),
    *((f"start{tail}", f"end{tail}") for tail in ("", "_node")),
    ("tail", "head"),
    ("u", "v"),
    ("node1", "node2"),
    ("fnode", "tnode"),
)
COST_STEMS = ("cost", "c", "z", "weight", "w", "objective", "obj")
ENDS: Columns = {"source": SOURCE, "target": TARGET}
COSTS: Columns = {
    f"cost{number}": [f"{stem}{number}" for stem in COST_STEMS]
    for number in range(1, MOST_OBJECTIVES + 1)
}
FLOW_BOUNDS: Columns = {
    "capacity": ("capacity", "cap", "upper", "max_flow"),
    "lower": ("lower", "minimum", "min_flow"),
}
SUPPLIES: Columns = {"node": ("node", "id", "name"), "supply": ("supply", "balance")}


class ArcColumns(NamedTuple):
    """The titles that the user has given, if any."""

    ends: Sequence[str] = ()
    costs: Sequence[str] = ()


def arc_columns(columns: Sequence[str] | None, cost_columns: Sequence[str] | None) -> ArcColumns:
    """What --columns and --cost-columns say."""
    if cost_columns is None:
        if columns is not None and (isinstance(columns, str) or len(columns) not in (2, 4)):
            raise InputError(
                "--columns takes COST1,COST2 or SOURCE,TARGET,COST1,COST2; for another number of "
                "objectives, use --cost-columns"
            )
        return ArcColumns(list(columns or ())[:-2], list(columns or ())[-2:])
    if isinstance(cost_columns, str) or not 1 <= len(cost_columns) <= MOST_OBJECTIVES:
        raise InputError(f"--cost-columns takes a list of 1 to {MOST_OBJECTIVES} names")
    if columns is not None and (isinstance(columns, str) or len(columns) != 2):
        raise InputError("beside --cost-columns, --columns takes only SOURCE,TARGET")
    return ArcColumns(list(columns or ()), list(cost_columns))


def open_arc_sheet(
    path: FilePath, columns: ArcColumns, dialect: Dialect, optional: Columns | None = None
) -> Sheet:
    form = {**ENDS, **dict(islice(COSTS.items(), len(columns.costs) or 2))}
    for roles, titles in ((ENDS, columns.ends), (COSTS, columns.costs)):
        form.update({role: [title] for role, title in zip(roles, titles, strict=False)})
    cure = "name other columns with --columns SOURCE,TARGET,COST1,COST2"
    sheet = open_sheet(path, [form], dialect, optional, "" if columns.costs else f"; {cure}")
    is_settled = columns.ends or _choose_ends(sheet)
    sheet.warn_of_rivals(cost_roles(sheet.table) if is_settled else form, cure)
    bounds = [role for role in sheet.places if role not in form]
    sheet.warn_of_rivals(bounds, "to read another, rename this one")
    if not columns.costs:
        _warn_of_unread_costs(sheet)
    return sheet


def _warn_of_unread_costs(sheet: Sheet) -> None:
    further = takewhile(bool, map(sheet.named, list(COSTS.values())[2:]))
    if unread := [sheet.header[1][places[0]] for places in further]:
        titles = ",".join([*cost_titles(sheet.table), *unread])
        log.warning(
            "%s: two costs are read; for all of them, give --cost-columns %s",
            *(sheet.table.path, titles),
        )


def _choose_ends(sheet: Sheet) -> bool:
    """Prefer two columns that belong together. True if that leaves no doubt."""
    present = [found for pair in PARTNERS if all(found := [sheet.named([name]) for name in pair])]
    pairs = [(sources[0], targets[0]) for sources, targets in present]
    chosen = sheet.places["source"], sheet.places["target"]
    # OSMnx's edges are u,v,key; `source`, `destination`, `from` and `to` are only tags there.
    is_osmnx = all(sheet.named([name]) for name in ("u", "v", "key")) and not sheet.named(
        ["target"]
    )
    if is_osmnx:
        chosen = sheet.named(["u"])[0], sheet.named(["v"])[0]
    elif chosen not in pairs:
        chosen = next((p for p in pairs if p[0] == chosen[0] or p[1] == chosen[1]), chosen)
    sheet.assign("source", chosen[0])
    sheet.assign("target", chosen[1])
    return is_osmnx


def read_edges(
    path: FilePath,
    columns: ArcColumns,
    dialect: Dialect,
    signed: bool,
    merge_names: bool = False,
) -> tuple[Edges, list[str]]:
    """The arcs, and the titles of their costs."""
    sheet = open_arc_sheet(path, columns, dialect)
    return edges_of(sheet.read(), signed, merge_names), cost_titles(sheet.table)


def cost_roles(table: Table) -> list[str]:
    return [role for role in COSTS if role in table.titles]


def cost_titles(table: Table) -> list[str]:
    return [table.titles[role] for role in cost_roles(table)]


def edges_of(table: Table, signed: bool, merge_names: bool) -> Edges:
    """An arc for each row."""
    costs = table.numbers(*cost_roles(table))
    if not signed:
        require_not_negative(table, costs)
    return make_edges(*arc_ends(table, merge_names), list(costs))


def require_not_negative(table: Table, costs: np.ndarray) -> None:
    for layer, row in np.argwhere(costs < 0):
        raise InputError(
            f"{table.where(row, f'cost{layer + 1}')}: the cost {costs[layer, row]:g} is negative "
            f"({(costs < 0).sum():,} in all); routes need costs of 0 or more, unless "
            "--reverse-columns is given, with which a negative cost closes that direction"
        )


def read_flow_arcs(
    path: FilePath, columns: ArcColumns, dialect: Dialect, merge_names: bool = False
) -> tuple[tuple[Any, Any, Any], dict[str, Any], list[str]]:
    """Tails, heads and costs; the bounds; and the titles of the costs."""
    sheet = open_arc_sheet(path, columns, dialect, FLOW_BOUNDS)
    table = sheet.read()
    unused = [title for title in sheet.header[1] if title and title not in table.titles.values()]
    if unused and "capacity" not in table.cells:
        log.warning(
            "%s: no column is named capacity, so no arc has one; unused: %s",
            path,
            ", ".join(unused),
        )
    for role, blank in (("capacity", "inf"), ("lower", "0")):
        table.cells[role] = [c or blank for c in table.cells.get(role, [""] * len(table.lines))]
    *costs, capacity, lower = table.numbers(*cost_roles(table), *FLOW_BOUNDS, infinite=["capacity"])
    arcs = *arc_ends(table, merge_names), costs
    return arcs, {"capacity": capacity, "lower": lower}, cost_titles(table)


def read_supplies(
    path: FilePath, dialect: Dialect, spelled_as: Iterable[str] = ()
) -> dict[str, float]:
    """A node whose name is another spelling of one in `spelled_as` takes that one."""
    spellings = {essence(name): name for name in set(spelled_as)}
    table = read_table(path, [SUPPLIES], dialect, {"demand": ("demand",)})
    roles = [role for role in ("supply", "demand") if role in table.cells]
    for role in roles:
        table.cells[role] = [cell or "0" for cell in table.cells[role]]
    amounts = table.numbers(*roles)
    supplies: dict[str, float] = {}
    for row, node in enumerate(node_names(table, "node")):
        node = spellings.get(essence(node), node)
        if node in supplies:
            raise InputError(f"{table.where(row)}: node {node!r} is listed twice")
        supplies[node] = amounts[0, row] - amounts[1:, row].sum()
    return supplies
