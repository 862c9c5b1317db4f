"""CSV tables that give a cost to each class, or to each range of slopes."""

from collections.abc import Sequence

import numpy as np

from ..errors import InputError
from ..formats.csv_rows import Dialect
from ..formats.tables import Table, plain_title, read_table
from ..formats.vectors.attributes import TRUTHS
from ..geo.costs import rescaled
from ..storage.atomic import FilePath

COST = ("cost", "multiplier", "weight")
CLASS = ("class", "code", "value", "id")
BREAK = ("from", "min", "lower", "from_percent")
BARRIER = "barrier"


def read_breaks(
    path: FilePath, dialect: Dialect, rescale: Sequence[float] | None
) -> tuple[np.ndarray, np.ndarray]:
    """Ascending starts and their costs. A break of ">8" starts just above 8."""
    table = _open(path, [BREAK], dialect)
    exclusive = [cell.startswith(">") for cell in table.cells["key"]]
    table.cells["key"] = [cell.removeprefix(">").rstrip("%").strip() for cell in table.cells["key"]]
    keys, costs = table.numbers("key", "cost", infinite=["cost"])
    keys[exclusive] = np.nextafter(keys[exclusive], np.inf)
    return _checked(table, keys, costs, rescale)


def read_classes(
    path: FilePath,
    dialect: Dialect,
    rescale: Sequence[float] | None,
    attribute: str | None = None,
    as_text: bool = False,
) -> tuple[np.ndarray, np.ndarray]:
    """Ascending classes and their costs, which are infinite for barriers.

    The classes are in the column that has the `attribute`'s name, if there is one.
    """
    titles: list[Sequence[str]] = [CLASS]
    if attribute:  # One that is called `weight` must not take the column of costs for its own.
        titles.insert(plain_title(attribute) in COST, [attribute])
    table = _open(path, titles, dialect)
    if as_text:
        keys = np.array([plain_class(cell) for cell in table.texts("key")])
        (costs,) = table.numbers("cost", infinite=["cost"])
    else:
        table.cells["key"] = [str(TRUTHS.get(cell.lower(), cell)) for cell in table.cells["key"]]
        keys, costs = table.numbers("key", "cost", infinite=["cost"])
    return _checked(table, keys, costs, rescale)


def plain_class(name: object) -> str:
    return " ".join(str(name).split()).casefold()


def _open(path: FilePath, titles: Sequence[Sequence[str]], dialect: Dialect) -> Table:
    table = read_table(path, [{"key": names, "cost": COST} for names in titles], dialect)
    table.cells["cost"] = ["inf" if c.lower() == BARRIER else c for c in table.cells["cost"]]
    return table


def _checked(
    table: Table, keys: np.ndarray, costs: np.ndarray, rescale: Sequence[float] | None
) -> tuple[np.ndarray, np.ndarray]:
    for row in np.flatnonzero(costs < 0)[:1]:
        raise InputError(f"{table.where(row, 'cost')}: the cost is negative")
    order = np.argsort(keys, kind="stable")
    for row in order[1:][keys[order][1:] == keys[order][:-1]][:1]:
        raise InputError(f"{table.where(row, 'key')}: {table.cells['key'][row]} is listed twice")
    return keys[order], costs[order] if rescale is None else rescaled(costs[order], *rescale)
