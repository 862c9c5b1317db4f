"""What was run, in words: the page's last section."""

from datetime import UTC, datetime

import numpy as np

from ... import __version__
from ...geo.crs import horizontal, parse_crs
from ...geo.ground import metres_between
from ...problems.rules.wording import in_words
from ...result import Description, Result, description_of
from ..cost_unit import cost_unit
from ..showing.route_lines import Ground, node_names
from ..wording import counted, distance, number, objective_keys, objective_names

Facts = list[tuple[str, str]]
MOST_NAMES = 6
LONGEST_NAME = 24


def short_names(description: Description) -> list[str]:
    """The objectives' names for controls and sentences. A long one loses its middle."""
    half = LONGEST_NAME // 2
    names = [
        name if len(name) <= LONGEST_NAME else f"{name[:half]}…{name[1 - half :]}"
        for name in objective_names(description)
    ]
    return names if len(set(names)) == len(names) else list(objective_keys(description))


def stop_facts(query: int, description: Description, ground: Ground | None) -> Facts:
    if not description.stops:
        return []
    source, *vias, target = (_place(stop, description, ground) for stop in description.stops[query])
    if description.end_features:
        source, target = (
            f"{_listed(features.names)}: {place}" if features.names else place
            for features, place in zip(
                description.end_features[query], (source, target), strict=True
            )
        )
    return [("Source", source), *([("Via", "\n".join(vias))] if vias else []), ("Target", target)]


def _place(stop: np.ndarray, description: Description, ground: Ground | None) -> str:
    if not (ground and description.grid):
        names = _listed([str(name) for name in node_names(stop, description)])
        return f"node {names}" if len(stop) == 1 else f"any of the nodes {names}"
    if len(stop) > 1:
        return f"any of {counted(len(stop), 'cell')}"
    text = "cell {},{}".format(*divmod(int(stop[0]), ground.grid.columns))
    if ground.grid.has_lonlat:
        lon, lat = ground.for_geojson(stop.repeat(2))[0]
        return (
            f"{text}, at {abs(lat):.5f}° {'NS'[int(lat < 0)]}, {abs(lon):.5f}° {'EW'[int(lon < 0)]}"
        )
    if ground.grid.transform:
        return text + ", at x {:.10g}, y {:.10g}".format(*ground.xy(stop)[0])
    return text


def _listed(names: list[str]) -> str:
    rest = f" and {len(names) - MOST_NAMES:,} more" if len(names) > MOST_NAMES else ""
    return ", ".join(names[:MOST_NAMES]) + rest


def run_facts(result: Result, ground: Ground | None) -> Facts:
    description, info = description_of(result), result.info
    senses = zip(objective_names(description), description.maximize, strict=True)
    objectives = [
        f"z{n}: {name}, {'maximised' if maximised else 'minimised'}"
        for n, (name, maximised) in enumerate(senses, 1)
    ]
    started = datetime.fromisoformat(info["created"]).astimezone(UTC)
    ending = "complete" if result.complete else f"stopped by {info['stop_reason']}"
    facts = [("Objectives", "\n".join(objectives)), ("Problem", _problem(description, ground))]
    if unit := cost_unit(description):
        facts.append(("One unit of an objective", f"one {unit} through cells that cost 1"))
    if description.ends:
        facts.append(("Rules", "\n".join(in_words(description.rules)) or "none"))
    if ground:
        facts.append(("Coordinate system", _coordinate_system(ground)))
    return [
        *facts,
        ("Run", f"{started:%Y-%m-%d %H:%M} UTC on {counted(info['ranks'], 'rank')}, {ending}"),
        ("Version", f"pnise_mpi {info['versions']['pnise_mpi']}; this report by {__version__}"),
        ("Fingerprint of the problem (SHA-256)", description.fingerprint),
    ]


def _problem(description: Description, ground: Ground | None) -> str:
    if not (ground and description.grid):
        return description.kind
    grid = ground.grid
    text = f"raster of {counted(grid.rows, 'row')} and {counted(grid.columns, 'column')}"
    if not grid.transform:
        return text
    row, column = grid.rows // 2, grid.columns // 2
    width = float(metres_between(*grid.xy(row, column), *grid.xy(row, column + 1), ground.crs))
    size = (
        f"{distance(width)} wide on the ground" if ground.crs else f"{number(width)} map units wide"
    )
    return f"{text}; the middle cell is {size}"


def _coordinate_system(ground: Ground) -> str:
    if not ground.crs:
        advice = " and north is the grid's; --crs states it" if ground.grid.transform else ""
        return f"not stated, so lengths are in {ground.grid.length_unit}{advice}"
    code = horizontal(ground.crs).to_authority()
    name = parse_crs(ground.crs).name + (f" ({':'.join(code)})" if code else "")
    return f"{name}; lengths are true on the ground"
