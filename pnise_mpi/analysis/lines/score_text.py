"""What `pnise score` prints."""

from ...result import Result
from ..showing.route_lines import Ground
from ..showing.solution_rows import Row
from ..showing.text_tables import aligned, printable
from ..wording import listed, number, objective_names
from .wording import filled, known_column, length_text

MOST_ROWS = 40


def score_text(
    result: Result, rows: list[Row], line_count: int, layers: list[str], ground: Ground
) -> str:
    """The first `line_count` rows are lines, and the rest are the run's routes."""
    shown, names = rows[:MOST_ROWS], objective_names(ground.description)
    table = [
        ["line", *(row["name"] for row in shown)],
        *([name, *_numbers(shown, f"z{k}")] for k, name in enumerate(names, 1)),
        ["length", *(length_text(row["length_m"], ground) for row in shown)],
        ["angles", *(f"{row['angles']:,}" for row in shown)],
        ["sharpest turn", *(f"{row['sharpest_turn']:.1f}" for row in shown)],
        *([title, *_numbers(shown, title)] for title in layers),
    ]
    parts = [aligned([[printable(cell) for cell in cells] for cells in table], [0])]
    if len(shown) < len(rows):
        parts.append(f"These are the first {len(shown)} of {len(rows):,}; -o OUT.csv writes all.")
    parts += [filled(printable(_verdict(row, names))) for row in shown[:line_count]]
    if line_count and len(names) > 1 and result.frontiers[0].scope != "pareto":
        cure = "; solve --pareto finds the rest" * (len(names) == 2)
        parts.append(
            filled(
                f"The run lacks the routes that are best at no weight, which may save more{cure}."
            )
        )
    return "\n\n".join(parts)


def _numbers(rows: list[Row], key: str) -> list[str]:
    return known_column([row[key] for row in rows], lean=1)


def _verdict(row: Row, names: tuple[str, ...]) -> str:
    savings = [
        f"route {route} saves {number(row[f'saving_z{k}'])} of {name} "
        f"({row[f'saving_z{k}_percent']:.3g}%)"
        for k, name in enumerate(names, 1)
        if (route := row[f"saving_z{k}_route"]) is not None
    ]
    among = f"pair {row['pair']!r}" if row["pair"] else "the run"
    if row["saving_z1"] is None:
        verdict = "there is no cost to compare"
    elif not savings:
        verdict = f"no route of {among} is better in one objective and no worse in any"
    else:
        others = "the other" if len(names) == 2 else "the others"
        verdict = f"at no loss in {others}, " * (len(names) > 1) + listed(savings)
        verdict += f", in {among}" * bool(row["pair"])
    verdict = f"{row['notes']} As it stands, {verdict}" if row["notes"] else verdict
    return f"{row['name']}: {verdict}."
