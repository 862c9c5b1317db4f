"""`pnise scaling`: times, speed-ups and efficiencies over rank counts."""

import logging
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from statistics import median
from typing import Any

from ...errors import InputError
from ...result import Result, description_of
from ...storage.atomic import FilePath
from ..choosing.selection import Source, opened
from ..showing.text_tables import as_csv, as_markdown, as_text
from .published_times import paper_case, paper_seconds
from .recording import Recording
from .replay import BANDWIDTH, project

USUAL_OPTIONS = {
    "max_z1": None,
    "max_z2": None,
    "tolerance": 0,
    "max_solutions": None,
    "network": "auto",
}
log = logging.getLogger("pnise_mpi")
FORMATS = ("text", "csv", "markdown")
CROWDED = "more ranks than cores"


@dataclass
class Curve:
    """The runs of one problem by one method."""

    problem: str
    method: str
    runs: dict[int, list[Result]] = field(default_factory=lambda: defaultdict(list))

    @property
    def first(self) -> Result:
        """The run of median time among those on the fewest ranks."""
        runs = sorted(self.runs[min(self.runs)], key=lambda run: run.info["solve_seconds"])
        return runs[(len(runs) - 1) // 2]

    def seconds(self, ranks: int) -> list[float]:
        return [run.info["solve_seconds"] for run in self.runs[ranks]]

    def paper(self) -> dict[int, float]:
        """The paper's times for this case. It has no pruning; its best start stands beside ours."""
        case = paper_case(self.first)
        if not case or self.first.frontiers[0].scope != "supported":
            return {}
        start = "simple" if self.method.startswith("simple") else "enhanced"
        on_server = paper_seconds(case["pair"], start) if case["radius"] == "2" else {}
        return on_server or {1: float(case["seconds_1"]), 4: float(case["seconds_4"])}


@dataclass
class Study:
    """`rows` has T_p, S_p and E_p for each problem, method and rank count. Printing gives text."""

    rows: list[dict[str, Any]]
    _curves: list[Curve] = field(repr=False)

    def __str__(self) -> str:
        return self.table()

    def table(self, format: str = "text") -> str:
        if format not in FORMATS:
            raise InputError(f"the format must be one of {', '.join(FORMATS)}")
        if format == "csv":
            return as_csv(self.rows).rstrip("\n")
        tables = [self._problems(), self.rows]
        left = ("problem", "method", "kind", "note")
        parts = [as_markdown(t) if format == "markdown" else as_text(t, left=left) for t in tables]
        parts.append(
            "T_p: median solve_seconds, from T_min to T_max. S_p = T_1 / T_p. E_p = S_p / p."
        )
        if any(row["kind"] == "projected" for row in self.rows):
            parts.append(
                "Projected rows replay measured task times; they leave out memory contention."
            )
        return "\n\n".join(parts)

    def plot(self, output: FilePath, *, overwrite: bool = False) -> None:
        """Speed-up and efficiency against the ideal, with the paper's beside them."""
        from .figures import draw_speedup

        draw_speedup(self.rows, output, overwrite)

    def timeline(self, output: FilePath, *, overwrite: bool = False) -> None:
        """Each rank's solves and the parallelism, for each curve's run on the most ranks."""
        from .figures import draw_timelines

        runs = {f"{c.problem}, {c.method}": c.runs[max(c.runs)][0] for c in self._curves}
        draw_timelines(runs, output, overwrite)

    def _problems(self) -> list[dict[str, Any]]:
        """The paper's Table 1."""
        rows = {}
        for curve in self._curves:
            run = curve.first
            row = {"problem": curve.problem}
            row.update(
                {
                    n: f"{run.info[f'network_{n}']:,}"
                    for n in ("nodes", "arcs")
                    if "network" in run.info
                }
            )
            row["extreme points"] = str(sum(frontier.extreme.sum() for frontier in run.frontiers))
            if case := paper_case(run):
                row.update(
                    {"paper: arcs": f"{int(case['arcs']):,}", "paper: solutions": case["solutions"]}
                )
            rows[curve.problem] = row
        return list(rows.values())


def scaling(*results: Source, project: Sequence[int] = (), bandwidth: float = BANDWIDTH) -> Study:
    """Compare runs. `project` lists rank counts to replay, at `bandwidth` bytes a second."""
    if any(ranks < 1 for ranks in project) or not bandwidth > 0:
        raise InputError("rank counts and the bandwidth must be above 0")
    curves, rows = _curves(results), []
    for curve in curves:
        rows += _measured(curve) + _projected(curve, sorted(set(project)), bandwidth)
    return Study(rows, curves)


def _curves(sources: Sequence[Source]) -> list[Curve]:
    curves: dict[tuple[str, str], Curve] = {}
    names: dict[str, str] = {}
    for number, source in enumerate(dict.fromkeys(sources), 1):
        run = opened(source)
        info, options = run.info, run.info["options"]
        if info["resumes"] or info["stop_reason"] not in ("complete", "tolerance", "max solutions"):
            which = f"result {number}" if isinstance(source, Result) else source
            log.warning("%s is left out: it is incomplete or was resumed", which)
            continue
        if (key := info["fingerprint"]) not in names:
            name = _problem_name(run)
            names[key] = f"{name} [{key[:6]}]" if name in names.values() else name
        method = options["start"] + (", pruned" if info["plan"]["prunes"] else "")
        method += ", whole front" if options.get("pareto") else ""
        for option, usual in USUAL_OPTIONS.items():
            if options.get(option, usual) != usual:
                method += f", {option} {options[option]}"
        curves.setdefault((key, method), Curve(names[key], method)).runs[info["ranks"]].append(run)
    if not curves:
        raise InputError("there is no finished run to compare")
    return sorted(curves.values(), key=lambda curve: (curve.problem, curve.method))


def _problem_name(run: Result) -> str:
    description = description_of(run)
    if case := paper_case(run):
        return f"{case['pair']} r={case['radius']}"
    name = description.inputs[0]["name"] if description.inputs else description.kind
    if len(description.ends) > 1:
        return f"{name}, {len(description.ends)} pairs"
    if grid := description.grid:
        return name + " {},{} to {},{}".format(
            *(n for end in description.ends[0] for n in divmod(end, grid.columns))
        )
    return name


def _row(
    curve: Curve, kind: str, ranks: int, seconds: list[float], serial: float | None
) -> dict[str, Any]:
    time, paper = median(seconds), curve.paper()
    speedup = serial and serial / time
    row = {
        "problem": curve.problem,
        "method": curve.method,
        "kind": kind,
        "p": ranks,
        "runs": len(seconds),
    }
    row.update(
        T_p=time,
        T_min=min(seconds),
        T_max=max(seconds),
        S_p=speedup,
        E_p=speedup and speedup / ranks,
    )
    known = ranks in paper
    if paper:
        row.update(paper_T_p=paper.get(ranks), paper_S_p=paper[1] / paper[ranks] if known else None)
    return row


def _measured(curve: Curve) -> list[dict[str, Any]]:
    serial = median(curve.seconds(1)) if 1 in curve.runs else None
    rows = []
    for ranks, runs in sorted(curve.runs.items()):
        notes = [CROWDED] if any(run.info["cores"] < ranks for run in runs) else []
        notes += [] if serial else ["no 1-rank run"]
        rows.append(
            {
                **_row(curve, "measured", ranks, curve.seconds(ranks), serial),
                "note": "; ".join(notes),
            }
        )
    return rows


def _projected(curve: Curve, counts: list[int], bandwidth: float) -> list[dict[str, Any]]:
    if not counts:
        return []
    try:
        if curve.first.info["cores"] < curve.first.info["ranks"]:
            raise InputError(f"its task times come from a run with {CROWDED}")
        recording = Recording(curve.first)
        times = {ranks: project(recording, ranks, bandwidth) for ranks in {1, *counts}}
    except InputError as error:
        log.warning("no projection for %s, %s: %s", curve.problem, curve.method, error)
        return []
    blank = {"runs": None, "T_min": None, "T_max": None, "note": ""}
    return [
        {**_row(curve, "projected", ranks, [seconds], times[1]), **blank}
        for ranks, seconds in sorted(times.items())
    ]
