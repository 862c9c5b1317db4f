"""Columns of node names, in which one node may be written in two ways."""

import logging
import re
from itertools import chain
from typing import Any

from ..problems.spellings import essence
from .tables import Table

log = logging.getLogger("pnise_mpi")
FLOAT_OF_WHOLE = re.compile(r"-?\d+[.,]0")
# Spreadsheets show a number of 12 digits or more by its first few, and save what they show.
ROUNDED = re.compile(r"\d[.,]\d{1,5}E\+1[1-9]")


def node_names(table: Table, role: str) -> list[str]:
    """A column of whole numbers that once passed through floats reads 1.0, 2.0, ..."""
    names = table.texts(role)
    return [name[:-2] for name in names] if all(map(FLOAT_OF_WHOLE.fullmatch, names)) else names


def arc_ends(table: Table, merge_names: bool) -> tuple[Any, Any]:
    """Sources and targets. Two spellings of a name become one, or are warned of."""
    if numbers := table.whole_numbers("source", "target"):
        return numbers[0], numbers[1]
    sources, targets = node_names(table, "source"), node_names(table, "target")

    def where(name: str) -> str:
        return table.where(min(end.index(name) for end in (sources, targets) if name in end))

    distinct = dict.fromkeys(chain.from_iterable(zip(sources, targets, strict=True)))
    if rounded := next(filter(ROUNDED.fullmatch, distinct), None):
        log.warning(
            "%s: node %r looks like a long id that a spreadsheet has rounded, so different nodes "
            "may now share a name; export the table again with its ids as text",
            *(where(rounded), rounded),
        )
    alike = _alike(list(distinct))
    if not merge_names:
        if alike:
            first, second = alike[0][:2]
            log.warning(
                "%s: %r and %r are read as different nodes (such cases in the file: %d); "
                "if they are one, add --merge-names",
                *(where(second), second, first, len(alike)),
            )
        return sources, targets
    kept = {}
    for spellings in alike:
        kept.update(dict.fromkeys(spellings, min(spellings, key=_is_not_a_plain_integer)))
    return [kept.get(n, n) for n in sources], [kept.get(n, n) for n in targets]


def _alike(names: list[str]) -> list[list[str]]:
    """The groups of names that are spellings of one."""
    if not any(map(_is_not_a_plain_integer, names)):
        return []
    first: dict[object, str] = {}
    groups: dict[str, list[str]] = {}
    for name in names:
        if (earlier := first.setdefault(essence(name), name)) != name:
            groups.setdefault(earlier, [earlier]).append(name)
    return list(groups.values())


def _is_not_a_plain_integer(name: str) -> bool:
    return not (name.isascii() and name.isdigit() and (name == "0" or name[0] != "0"))
