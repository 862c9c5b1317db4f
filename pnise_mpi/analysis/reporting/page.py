"""`pnise report`: one HTML file that needs nothing else."""

from collections.abc import Sequence
from typing import Any

from ...errors import InputError
from ...result import Result, description_of
from ...storage.atomic import FilePath, check_not_an_input, check_output, check_suffix, replacing
from ..choosing.caveats import WHOLE_FRONT_KINDS, caveat, is_continuous, warn_if_incomplete
from ..choosing.selection import Source, opened, path_of, select
from ..choosing.solve_command import solve_command
from ..comparing.solved_problem import solved_problem
from ..lines.drawn import line_files
from ..lines.scoring import scored_lines
from ..showing.route_lines import Ground, ground_of
from ..showing.solution_rows import objective_titles
from ..wording import ROUNDING, noun, objective_names
from .assembly import html_page
from .colours import colouring
from .crossings_data import crossings_data
from .detour_data import detour_data
from .map_data import length_unit, map_data
from .opening import balanced
from .pair import Pair
from .repeating import repeating
from .run_facts import run_facts, short_names


def report(
    result: Source,
    output: FilePath,
    *,
    crossings: FilePath | None = None,
    table: FilePath | None = None,
    attribute: str | None = None,
    band: int | None = None,
    nodata: Sequence[float] = (),
    encoding: str | None = None,
    detours: bool = False,
    lines: Any = None,
    problem: Any = None,
    inputs: Sequence[FilePath] | None = None,
    coordinates: FilePath | None = None,
    crs: str | None = None,
    overwrite: bool = False,
    **selection: Any,
) -> None:
    """Write a page in which to compare solutions. Those that are chosen make its shortlist.

    `crossings` and the five options after it are as for the function of that name. `detours` adds
    that map as a layer, and `lines` sets drawn lines beside the routes. Both read the run's files
    again, or `inputs`, unless given the `problem`.
    """
    check_suffix(output, (".html", ".htm"))
    path, result = path_of(result), opened(result)
    check_not_an_input(output, line_files(lines))
    check_output(output, overwrite)
    description = description_of(result)
    ground = ground_of(description, coordinates, crs)
    of_classes = {
        "table": table,
        "attribute": attribute,
        "band": band,
        "nodata": nodata,
        "encoding": encoding,
    }
    _check_layer("crossings", crossings is not None, of_classes, ground)
    _check_layer("detours", detours, {}, ground)
    if inputs and not detours and lines is None:
        raise InputError("--inputs has no effect without --detours or --lines")
    chosen_by, chosen = select(result, selection, path)
    if detours:
        problem = solved_problem(result, path, problem, inputs)
    scored = scored_lines(
        result, lines, ground, path=path, pair=chosen_by.pair, problem=problem, inputs=inputs
    )

    pairs = [Pair(result, f, picks, chosen_by, scored, ground) for f, picks in chosen]
    routed = [pair for pair in pairs if pair.web]
    data = {**_run_data(result, ground), "hasChoices": not chosen_by.is_everything}
    if ground:
        data["map"] = map_data(ground) | {"areas": []}
        for pair in routed:
            pair.place_on_map(ground, data["map"]["areas"])
            if detours:
                pair.data["detours"] = detour_data(
                    result, pair.frontier, chosen_by, problem, ground
                )
    if ground and routed and crossings is not None:
        segments = [pair.segments(ground) for pair in routed]
        crossed, data["crossings"] = crossings_data(segments, ground, crossings, of_classes)
        for pair, part in zip(routed, crossed, strict=True):
            pair.data["routes"]["crossings"] = part
    data["frontiers"] = [pair.data for pair in pairs]
    with replacing(output) as draft:
        draft.write_text(html_page(data), "utf-8")
    warn_if_incomplete(result)


def _check_layer(name: str, wanted: bool, options: dict[str, Any], ground: Ground | None) -> None:
    if wanted and ground is None:
        raise InputError(f"--{name} needs routes on a map; --coordinates places a graph's nodes")
    if not wanted and (given := [option for option, value in options.items() if value]):
        raise InputError(f"--{given[0]} has no effect without --{name}")


def _run_data(result: Result, ground: Ground | None) -> dict[str, Any]:
    description = description_of(result)
    return {
        "fullNames": objective_names(description),
        "objectives": short_names(description),
        "titles": objective_titles(description),
        "signs": description.signs,
        "noun": noun(description),
        "lengthUnit": length_unit(description, ground),
        "continuous": is_continuous(result),
        "hasWholeFront": description.kind in WHOLE_FRONT_KINDS,
        "rounding": ROUNDING,
        "balanced": balanced(len(description.objectives)),
        "colouring": colouring(description),
        "caveat": caveat(result),
        "facts": run_facts(result, ground),
        "inputs": list(
            dict.fromkeys((file["name"], file["sha256"]) for file in description.inputs)
        ),
        "command": solve_command(result) or "",
        "repeat": repeating(result),
    }
