"""What a `Result` does in a notebook: it displays briefly, becomes a frame, and saves itself."""

from importlib import import_module
from typing import Any

from ..errors import InputError
from ..result import Description, Frontier, Result, description_of
from ..storage import result_file
from ..storage.atomic import FilePath, check_output
from .choosing.caveats import caveat
from .choosing.selection import Selection, picks_of, select_and_warn
from .exporting.shapes import Lines
from .showing.route_lines import ground_of
from .showing.solution_rows import table_rows
from .showing.table import FEW_PAIRS, Part, pair_tables, paragraph, parts_as_html, parts_as_text
from .showing.thinning import thinned
from .wording import counted

MOST_ROWS = 7


def result_text(result: Result) -> str:
    return parts_as_text(_result_parts(result))


def result_html(result: Result) -> str:
    return parts_as_html(_result_parts(result))


def frontier_text(frontier: Frontier) -> str:
    return parts_as_text(_frontier_parts(frontier))


def frontier_html(frontier: Frontier) -> str:
    return parts_as_html(_frontier_parts(frontier))


def _result_parts(result: Result) -> list[Part]:
    return [*_brief(result.frontiers, description_of(result)), paragraph(caveat(result))]


def _frontier_parts(frontier: Frontier) -> list[Part]:
    if frontier._description is None:  # It was made by hand.
        return [Part(f"A frontier of {counted(len(frontier), 'solution')}")]
    return _brief([frontier], frontier._description)


def _brief(frontiers: list[Frontier], description: Description) -> list[Part]:
    """A few rows of one pair, or the knee of each of the first few pairs."""
    selection = Selection(knee=len(frontiers) > 1)
    chosen = [
        (frontier, picks_of(frontier, description, selection) if len(frontier) else {})
        for frontier in frontiers[:FEW_PAIRS]
    ]
    shown = thinned(chosen, description, MOST_ROWS)
    parts = pair_tables(shown, description)
    if len(frontiers) > FEW_PAIRS:
        parts.append(Part(f"These are the first {FEW_PAIRS} of {len(frontiers):,} pairs."))
    elif any(len(picks) < len(frontier) for frontier, picks in shown):
        parts.append(Part("Some rows are left out; see pnise_mpi.show and Result.to_pandas."))
    return parts


def to_pandas(result: Result, **selection: Any) -> Any:
    pandas, description = _optional("pandas"), description_of(result)
    chosen = select_and_warn(result, result, selection)
    return pandas.DataFrame(table_rows(chosen, description, ground_of(description)))


def to_geopandas(result: Result, coordinates: FilePath | None, crs: Any, **selection: Any) -> Any:
    geopandas, description = _optional("geopandas"), description_of(result)
    if (ground := ground_of(description, coordinates, crs)) is None:
        cure = "`coordinates` places a graph's nodes" if description.ends else "use to_pandas"
        raise InputError(f"the solutions have no place on a map; {cure}")
    chosen = select_and_warn(result, result, selection)
    routes = [frontier.solutions[index] for frontier, picks in chosen for index in picks]
    lines = geopandas.GeoSeries.from_wkb(list(Lines(routes, ground).wkb()), crs=ground.crs)
    return geopandas.GeoDataFrame(table_rows(chosen, description, ground), geometry=lines)


def _optional(package: str) -> Any:
    try:
        return import_module(package)
    except ModuleNotFoundError as error:
        raise ModuleNotFoundError(f"to_{package} needs it: pip install {package}") from error


def save(result: Result, output: FilePath, overwrite: bool) -> None:
    check_output(output, overwrite, "overwrite=True to replace it")
    result_file.save(result, output)
