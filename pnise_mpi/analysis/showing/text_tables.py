"""Rows of values as aligned text, HTML, Markdown or CSV."""

import csv
import html
import io
import unicodedata
from collections.abc import Iterable, Sequence
from typing import Any

Rows = Sequence[dict[str, Any]]
MOST_DISPLAYED = 20


class Table(list[dict[str, Any]]):
    """Rows for a script. Printing them gives `text`, and a notebook displays the first few."""

    def __init__(self, rows: Iterable[dict[str, Any]] = (), text: str = "") -> None:
        super().__init__(rows)
        self.text = text

    def __str__(self) -> str:
        return self.text or as_text(self, 6)

    def __repr__(self) -> str:
        return "\n".join(filter(None, [as_text(self[:MOST_DISPLAYED], 6), self._rest()]))

    def _repr_html_(self) -> str:
        columns = list(zip(*_cells(self[:MOST_DISPLAYED], 6), strict=True))
        return as_html(columns) + f"<p>{self._rest()}</p>"

    def _rest(self) -> str:
        if len(self) > MOST_DISPLAYED:
            return f"These are the first {MOST_DISPLAYED} of {len(self):,} rows."
        return "" if self else "No rows."


def printable(text: str) -> str:
    """A name from a file must not steer the terminal."""
    if text.isprintable():
        return text
    return "".join(c if _is_harmless(c) else c.encode("unicode_escape").decode() for c in text)


def _is_harmless(character: str) -> bool:
    """Some scripts are spelled with joiners, and with spaces of their own."""
    is_space = unicodedata.category(character) == "Zs"
    return character.isprintable() or is_space or character in "\N{ZWJ}\N{ZWNJ}"


def _cells(rows: Rows, digits: int) -> list[list[str]]:
    def cell(value: Any) -> str:
        if isinstance(value, float):
            return f"{value:.{digits}g}"
        return "" if value is None else printable(str(value))

    titles = list(dict.fromkeys(title for row in rows for title in row))
    return [titles, *([cell(row.get(title)) for title in titles] for row in rows)]


def as_text(rows: Rows, digits: int = 4, left: Sequence[str] = ()) -> str:
    """Columns are right-aligned, except those in `left`."""
    table = _cells(rows, digits)
    places = [place for place, title in enumerate(table[0]) if title in left]
    return aligned(list(zip(*table, strict=True)), places)


def aligned(columns: Sequence[Sequence[str]], left: Sequence[int] = ()) -> str:
    """Columns are right-aligned, except those at the places in `left`."""
    padded = []
    for place, cells in enumerate(columns):
        widths = [_width(cell) for cell in cells]
        widest, pad = max(widths), str.ljust if place in left else str.rjust
        padded.append(
            [pad(cell, len(cell) + widest - own) for cell, own in zip(cells, widths, strict=True)]
        )
    return "\n".join("  ".join(line).rstrip() for line in zip(*padded, strict=True))


def _width(text: str) -> int:
    """On a terminal, an ideograph takes two places and a combining accent none."""
    if text.isascii():
        return len(text)
    shown = (c for c in text if unicodedata.category(c) not in ("Mn", "Me", "Cf"))
    return sum(1 + (unicodedata.east_asian_width(c) in "WF") for c in shown)


def as_html(columns: Sequence[Sequence[str]], left: Sequence[int] = ()) -> str:
    """Each column starts with its title."""

    def row(cells: Sequence[str], tag: str) -> str:
        sides = ("left" if place in left else "right" for place in range(len(cells)))
        return "".join(
            f'<{tag} style="text-align: {side}">{html_text(cell)}</{tag}>'
            for cell, side in zip(cells, sides, strict=True)
        )

    if not columns:
        return ""
    titles, *body = zip(*columns, strict=True)
    lines = "".join(f"<tr>{row(cells, 'td')}</tr>" for cells in body)
    return f"<table><thead><tr>{row(titles, 'th')}</tr></thead><tbody>{lines}</tbody></table>"


def html_text(text: str) -> str:
    """Jupyter would set what lies between two dollar signs of one element as a formula."""
    return html.escape(text).replace("$", "<span>$</span>")


def as_markdown(rows: Rows, digits: int = 4) -> str:
    titles, *body = _cells(rows, digits)
    lines = [titles, ["---"] * len(titles), *body]
    return "\n".join(
        "| " + " | ".join(c.replace("|", "\\|") for c in line) + " |" for line in lines
    )


def as_csv(rows: Rows, titles: Sequence[str] = ()) -> str:
    """Full precision. Text that a spreadsheet would run as a formula gets a leading quote."""

    def cell(value: Any) -> Any:
        if isinstance(value, bool):
            return str(value).lower()
        is_risky = isinstance(value, str) and (
            value.lstrip()[:1] in tuple("=+-@") or value[:1] in tuple("\t\r")
        )
        return f"'{value}" if is_risky else value

    titles = list(dict.fromkeys([*titles, *(title for row in rows for title in row)]))
    text = io.StringIO()
    csv.writer(text).writerows([titles, *([cell(row.get(t)) for t in titles] for row in rows)])
    return text.getvalue().replace("\r\n", "\n")
