"""What `pnise show` prints: a heading, the solutions pair by pair, and notes."""

import textwrap
from collections.abc import Sequence
from typing import NamedTuple

from ...problems.rules.wording import in_words as rules_in_words
from ...result import Description, Frontier, Result, description_of
from ..choosing.limits import budget_of
from ..choosing.selection import Chosen
from ..wording import counted, noun, objective_names
from .solution_rows import ends_of, objective_titles
from .solution_table import Column, solution_columns
from .text_tables import aligned, as_html, html_text, printable

WIDTH = 100
FEW_PAIRS = 10  # More than these always share one table.


class Part(NamedTuple):
    """Some lines, and the table under them."""

    text: str
    columns: Sequence[Column] = ()

    def laid_out(self) -> tuple[list[list[str]], list[int]]:
        """The columns with their titles, and the places of those that are aligned left."""
        cells = [list(map(printable, (each.title, *each.cells))) for each in self.columns]
        return cells, [place for place, each in enumerate(self.columns) if each.is_text]


def parts_as_text(parts: list[Part]) -> str:
    texts = (f"{part.text}\n{aligned(*part.laid_out())}".rstrip() for part in parts)
    return "\n\n".join(filter(None, texts))


def parts_as_html(parts: list[Part]) -> str:
    start = '<pre style="white-space: pre-wrap">'
    return "".join(
        f"{start}{html_text(part.text)}</pre>{as_html(*part.laid_out())}"
        for part in parts
        if part.text
    )


def paragraph(*lines: str) -> Part:
    """Indented lines are commands, which must stay whole."""
    texts = (printable(text) for line in lines if line for text in line.split("\n"))
    return Part(
        "\n".join(
            text if text.startswith(" ") else textwrap.fill(text, WIDTH, break_on_hyphens=False)
            for text in texts
        )
    )


def meanings(parts: list[Part]) -> list[str]:
    return list(dict.fromkeys(column.meaning for part in parts for column in part.columns))


def heading(result: Result) -> Part:
    description, info = description_of(result), result.info
    method = f"{info['options']['start']} start, " * (len(description.objectives) == 2)
    method += "" if info["options"]["prune"] else "no pruning, "
    lines = {
        "Problem": description.kind + (f", {description.grid}" if description.grid else ""),
        "Inputs": ", ".join(e["name"] + e.get("selection", "") for e in description.inputs),
        "Objectives": "; ".join(objective_titles(description)),
        "Rules": "; ".join(rules_in_words(description.rules)),
        "Run": f"{info['created']}, {counted(info['ranks'], 'rank')}, {method}"
        f"{counted(len(result.trace), 'solve')} in {info['solve_seconds']:.3g} s",
    }
    return Part("\n".join(f"{name:<11} {printable(text)}" for name, text in lines.items() if text))


def pair_tables(chosen: Chosen, description: Description) -> list[Part]:
    """A table for each pair, unless they are many or each would have a single row."""
    if len(chosen) > FEW_PAIRS or (len(chosen) > 1 and all(len(p) <= 1 for _, p in chosen)):
        return _one_table(chosen, description)
    return [
        Part(_title(frontier, description), solution_columns([(frontier, picks)], description))
        for frontier, picks in chosen
    ]


def _one_table(chosen: Chosen, description: Description) -> list[Part]:
    """Each pair that has no row gets a line below, which says why."""
    thing, owners = noun(description), [frontier for frontier, picks in chosen for _ in picks]
    names = [frontier.name for frontier in owners]
    columns = [
        Column("pair", names, is_text=True),
        Column(f"{thing}s", [f"{len(frontier):,}" for frontier in owners]),
        # A pair that is named after its source need not say so twice.
        *(c for c in solution_columns(chosen, description) if not (c.is_text and c.cells == names)),
        Column("run", ["" if frontier.complete else "incomplete" for frontier in owners], True),
    ]
    total = counted(sum(len(frontier) for frontier, _ in chosen), thing)
    lacking = [
        _title(frontier, description) + ("; none fits the choice" if len(frontier) else "")
        for frontier, picks in chosen
        if not picks
    ]
    return [
        Part(f"{counted(len(chosen), 'pair')}, with {total}", [c for c in columns if any(c.cells)]),
        Part("\n".join(lacking)),
    ]


def _title(frontier: Frontier, description: Description) -> str:
    title = f"Pair {frontier.name}, " if frontier.name else ""
    if description.ends:
        title += f"{_route_ends(frontier, description)}: "
    if frontier.failure:
        return printable(title + frontier.failure)
    title += _found(frontier, description)
    if frontier.scope == "budget":
        names = objective_names(description)
        terms = [f"{names[k]} at most {most:,.15g}" for k, _, most in budget_of(frontier)]
        title += f"; solved for {' and '.join(terms)}"
    elif frontier.scope == "pareto" and frontier.complete:
        title += "; this is the whole front"
    return printable(title) + ("" if frontier.complete else "; incomplete")


def _found(frontier: Frontier, description: Description) -> str:
    thing, supported = noun(description), int(frontier.supported.sum())
    corners = counted(int(frontier.extreme.sum()), "corner")
    if len(description.objectives) == 1 and len(frontier):
        return f"the best {thing}"
    if len(description.objectives) != 2:
        return corners
    if frontier.scope == "supported":
        return f"{counted(supported, f'supported {thing}')}, {corners}"
    return f"{counted(len(frontier), thing)}, {supported:,} supported, {corners}"


def _route_ends(frontier: Frontier, description: Description) -> str:
    stops = description.stops[description.queries.index(frontier.name)]
    places = "cells" if description.grid else "nodes"
    return " to ".join(
        str(end) if len(nodes) == 1 else f"any of {len(nodes):,} {places}"
        for end, nodes in zip(
            ends_of(frontier, description).values(), (stops[0], stops[-1]), strict=True
        )
    )
