"""The options of `solve` that say where a route may run."""

import argparse
from collections.abc import Callable
from typing import Any

from .shared_options import FLAG, percentage, plain_number, two_numbers

FORMS: dict[str, tuple[Callable[[str], Any], str]] = {
    "cell": (two_numbers, "ROW,COL"),
    "xy": (two_numbers, "X,Y"),
    "lonlat": (two_numbers, "LON,LAT"),
    "file": (str, "FILE"),
}
PLACES = {
    "cell": "this cell; 0,0 is the top left",
    "xy": "this point, in the rasters' own coordinates",
    "lonlat": "this longitude and latitude (WGS 84)",
}


class AppendVia(argparse.Action):
    """All the --via-* flags fill one list, so that their order is kept."""

    def __call__(self, parser: Any, namespace: Any, value: Any, flag: Any = None) -> None:
        namespace.via = [*getattr(namespace, "via", []), {flag.removeprefix("--via-"): value}]


def _costs(text: str) -> list[float]:
    return [plain_number(part) for part in text.strip("()[] ").split(",")]


def add_route_options(parser: Any) -> None:
    _add_stops(parser)
    _add_rules(parser)


def _add_stops(parser: Any) -> None:
    add = parser.add_argument_group(
        "where a route starts, passes and ends",
        "A vector FILE is a GeoPackage, Shapefile, GeoJSON or KML in any coordinate system. "
        'FILE:LAYER chooses a layer, and "FILE:LAYER:kv >= 230" or "FILE::kv >= 230" some of '
        "its features. Via flags may be repeated and mixed; the route passes them in that order.",
    ).add_argument
    for end, verb in (("source", "start"), ("target", "end")):
        places = PLACES | {"file": "the best cell of any feature of this vector file"}
        for form, (kind, metavar) in FORMS.items():
            add(f"--{end}-{form}", type=kind, metavar=metavar, help=f"{verb} at {places[form]}")
    for form, (kind, metavar) in FORMS.items():
        place = PLACES.get(form, "each feature of this vector file in turn")
        action = {"action": AppendVia, "dest": "via"}
        add(f"--via-{form}", type=kind, metavar=metavar, help=f"pass {place}", **action)
    for flag, text in (
        ("--source", "start at this node of a graph; repeat it to start at the best of several"),
        ("--target", "end at this node of a graph; repeat it to end at the best of several"),
        ("--via", "pass this node of a graph; repeat it to pass several in order"),
    ):
        add(flag, action="append", metavar="ID", help=text)
    add("--pairs", metavar="FILE", help="solve every source and target in this CSV or vector file")
    add(
        "--each-source",
        **FLAG,
        help="solve one pair for each feature of --source-file, each to its best target",
    )


def _add_rules(parser: Any) -> None:
    add = parser.add_argument_group("rules for routes over rasters").add_argument
    add(
        "-r",
        "--radius",
        type=int,
        choices=(0, 1, 2),
        help="allow 4, 8 or 16 directions out of each cell (default 2, which is 16)",
    )
    add(
        "--per-map-unit",
        **FLAG,
        help="a cell's cost is for each map unit crossed (each metre on a longitude/latitude "
        "grid), not for each cell's width",
    )
    add(
        "--barriers",
        action="append",
        metavar="FILE",
        help="keep out of every cell that this vector file's features touch; repeatable",
    )
    add(
        "--barrier-buffer",
        action="append",
        type=float,
        metavar="METRES",
        help="widen those features by this much; give it once, or once for each --barriers",
    )
    add(
        "--width",
        type=float,
        metavar="METRES",
        help="the right-of-way: keep half of it clear of barriers, and average costs across it",
    )
    add("--elevation", metavar="DEM", help="a raster of heights, for --max-grade")
    add(
        "--height-unit",
        metavar="UNIT",
        help="the unit of those heights: m, cm, ft or us-ft (default: as the file states, or m)",
    )
    add(
        "--max-grade",
        type=percentage,
        metavar="PERCENT",
        help="forbid moves that climb or fall more steeply than this",
    )
    add("--max-turn", type=float, metavar="DEGREES", help="forbid turns sharper than this")
    add(
        "--turn-cost",
        type=_costs,
        metavar="C1,C2",
        help="for each degree turned, add C1 to the first objective, C2 to the second, and so on",
    )
