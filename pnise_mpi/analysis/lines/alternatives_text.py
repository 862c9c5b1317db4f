"""What `pnise alternatives` prints."""

import numpy as np

from ..comparing.detour_weights import Weight
from ..showing.route_lines import Ground
from ..showing.solution_rows import Row
from ..showing.text_tables import aligned, printable
from ..wording import column, counted, objective_names
from .proposing import Wanted
from .wording import filled, length_text


def alternatives_text(
    rows: list[Row], overlaps: np.ndarray, weight: Weight, wanted: Wanted, ground: Ground
) -> str:
    names = [printable(name) for name in objective_names(ground.description)]
    numbers, apart = [str(n + 1) for n in range(len(rows))], length_text(wanted.apart, ground)
    terms = " + ".join(f"{w:.6g} x {name}" for w, name in zip(weight, names, strict=True))
    table = [
        ["line", *numbers],
        *(
            [name, *column([row[f"z{k}"] for row in rows], lean=1)]
            for k, name in enumerate(names, 1)
        ),
        ["extra cost", *(f"{row['extra_percent']:.2f}%" for row in rows)],
        ["length", *(length_text(row["length_m"], ground) for row in rows)],
        ["angles", *(f"{row['angles']:,}" for row in rows)],
        ["overlap", "-", *(f"{row['overlap_percent']:.1f}%" for row in rows[1:])],
    ]
    parts = [filled(f"Line 1 is the best route when the cost is {terms}."), aligned(table)]
    if len(rows) > 1:
        cells = [
            [other, *("-" if n == other else f"{p:.1f}%" for n, p in zip(numbers, of, strict=True))]
            for other, of in zip(numbers, overlaps.T, strict=True)
        ]
        parts += [
            filled(
                f"The overlap is the share of a line that is within {apart} of those before it. "
                "This is the share of each row's line that is so near each column's:"
            ),
            aligned([["line", *numbers], *cells]),
        ]
    if len(rows) < wanted.lines:
        parts.append(filled(_why_fewer(rows, wanted, apart)))
    return "\n\n".join(parts)


def _why_fewer(rows: list[Row], wanted: Wanted, apart: str) -> str:
    text = (
        f"Only {counted(len(rows), 'line')} of the {wanted.lines:,} asked for: no other was found "
        f"that costs at most {100 * wanted.within:g}% more than the best and has at most "
        f"{100 * wanted.overlap:g}% of its length within {apart} of those before it."
    )
    if 2 * wanted.apart > wanted.overlap * rows[0]["length_m"]:
        text += " Leaving the source and reaching the target alone take more than that share."
    return f"{text} A larger --within or --overlap, or a smaller --apart, may give more."
