"""The few lines that `solve` prints when it ends."""

import math

import numpy as np

from ..analysis.choosing.digits import cost_texts
from ..analysis.choosing.limits import Limits
from ..analysis.showing.solution_rows import objective_titles
from ..analysis.showing.text_tables import printable
from ..analysis.wording import counted, number
from ..result import Description, Frontier, Result, description_of
from ..storage.atomic import FilePath


def summary(result: Result, output: FilePath | None, timing: str) -> str:
    found, info = [frontier for frontier in result.frontiers if len(frontier)], result.info
    description = description_of(result)
    lines = {"Solutions": _solutions(result, found)}
    for index, title in enumerate(objective_titles(description)):
        if found:
            name, values = f"z{index + 1}", np.concatenate([f.z[:, index] for f in found])
            label = title.removeprefix(name).lstrip(": ")
            lean = description.signs[index]  # So that the best value works as a budget.
            ends = dict.fromkeys(number(end, lean=lean) for end in (values.min(), values.max()))
            lines[name] = f"{' to '.join(ends)}  {label}"
    if len(found) == 1 and found[0].scope == "budget":
        lines["Budget"] = _best_in_budget(found[0], description)
    if description.windows:
        lines["Read"] = _windows(description)
    searches = f"{len(result.trace):,} in {info['solve_seconds']:.2f} s"
    lines["Solves"] = f"{searches} on {counted(info['ranks'], 'rank')}; {timing}"
    lines["Result"] = str(output)
    return "\n".join(f"{title:<10} {printable(text).rstrip()}" for title, text in lines.items())


def _solutions(result: Result, found: list[Frontier]) -> str:
    kinds = counted(sum(int(frontier.extreme.sum()) for frontier in found), "corner")
    if unsupported := sum(int((~frontier.supported).sum()) for frontier in found):
        kinds += f", {unsupported:,} unsupported"
    text = f"{sum(map(len, found)):,} ({kinds})"
    if len(result.frontiers) > 1:
        text += f" for {len(found)} of {len(result.frontiers)} pairs"
    if not result.complete:
        return f"{text}; incomplete ({result.info['stop_reason']}), error bound {result.error:.3g}"
    return f"{text}: the whole front" if result.frontiers[0].scope == "pareto" else text


def _windows(description: Description) -> str:
    count = len(description.queries)
    rows, columns = max((description.window_of(q).shape for q in range(count)), key=math.prod)
    which = "a window" if count == 1 else f"{count:,} windows, the largest"
    return f"{which} of {rows:,} x {columns:,} cells, proved to hold every best route"


def _best_in_budget(frontier: Frontier, description: Description) -> str:
    max_z1, max_z2 = (None if limit == np.inf else limit for limit in frontier.budget)
    best = Limits(max_z1=max_z1, max_z2=max_z2).best(frontier, description)
    if best is None:
        return "no solution found so far is within it"
    rank = "the best" if frontier.complete else "the best found"
    z1, z2 = (cost_texts(frontier, description, k, [best])[0] for k in range(2))
    return f"{rank} is number {best}, with z1 {z1} and z2 {z2}"
