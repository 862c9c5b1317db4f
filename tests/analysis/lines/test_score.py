"""Scores against Shapely's intersections with every cell, and against the run's own sums."""

import csv

import numpy as np
import pytest
import shapely

import pnise_mpi
from pnise_mpi.formats.raster_output import write_layer
from pnise_mpi.geo.grid import Grid
from tests.processes import DATA
from tests.vector_files import GRID, UTM, write_features

UNIT = (1, 0, 0, 0, 1, 0)  # x is the column, and y the row.
ENDS = (0, 0), (9, 11)
COSTS = np.random.default_rng(3).uniform(1, 9, (3, 10, 12))


def solved(costs=COSTS[:2], transform=UNIT, ends=ENDS, **options):
    problem = pnise_mpi.raster_problem(list(costs), *ends, transform=transform, **options)
    return pnise_mpi.solve(problem), problem


def scores(wkts, costs=COSTS[:2], **options):
    result, problem = solved(costs, **options)
    return pnise_mpi.score(result, list(shapely.from_wkt(wkts)), problem=problem)


def integral(line, layer):
    rows, columns = np.indices(layer.shape)
    cells = shapely.box(columns, rows, columns + 1, rows + 1)
    return np.nansum(shapely.length(shapely.intersection(cells, line)) * layer)


def objectives(rows, count=2):
    return np.array([[row[f"z{k + 1}"] for k in range(count)] for row in rows], float)


@pytest.mark.parametrize("count", [1, 2, 3])
def test_any_line_costs_its_integral_and_routes_save_what_a_search_of_them_finds(count):
    costs = COSTS[:count].copy()
    costs[0, 4:6, 3:8] = np.nan
    result, problem = solved(costs)
    random = np.random.default_rng(count)
    corners = [[(0.5, 0.5), *random.uniform(-2, 13, (2, 2)), (11.5, 9.5)] for _ in range(8)]
    lines = list(shapely.linestrings(corners))
    rows = pnise_mpi.score(result, lines, problem=problem)
    for line, row, z in zip(lines, rows, objectives(rows, count), strict=True):
        assert z == pytest.approx([integral(line, layer) for layer in costs])
        assert row["barrier_m"] == pytest.approx(integral(line, np.isnan(costs[0])))
        assert row["off_map_m"] == pytest.approx((line - shapely.box(0, 0, 12, 10)).length)
        assert (row["length_m"], row["angles"]) == pytest.approx((line.length, 2))
        assert ("barriers" in row["notes"]) == (row["barrier_m"] > 0)
        assert ("off the map" in row["notes"]) == (row["off_map_m"] > 0)
        for k in range(count):
            fair = [own[k] for own in result.z if (np.delete(own, k) <= np.delete(z, k)).all()]
            assert row[f"saving_z{k + 1}"] == pytest.approx(z[k] - min([*fair, z[k]]))
    assert all(any(row[key] for row in rows) for key in ("barrier_m", "off_map_m", "saving_z1"))


METRES = {"transform": (30, 0, 400_000, 0, -30, 4_100_000), "crs": UTM}
HILLS = np.random.default_rng(4).uniform(0, 9, (10, 12))


@pytest.mark.parametrize(
    ("suffix", "options"),
    [
        ("gpx", METRES | {"barriers": np.eye(10, 12, 3, bool) & (np.arange(12) < 9)}),
        ("kml", METRES | {"width": 70, "per_map_unit": True, "via": (1, 9)}),
        ("geojson", METRES | {"max_turn": 50, "turn_cost": (0.01, 0.03)}),
        ("shp", METRES | {"elevation": HILLS, "max_grade": 8}),
        ("geojson", {"transform": (900, 200, 4e5, 300, -700, 41e5), "crs": UTM}),
        ("kml", {"transform": (0.5, 0, 177, 0, -0.4, 70), "crs": 4326, "turn_cost": (0.01, 0)}),
        ("gpkg", {"transform": (9e4, 0, 0, 0, -9e4, 9e6), "crs": 3857, "ground_lengths": True}),
        ("geojson", {"transform": None}),
    ],
)
def test_an_exported_route_scores_its_own_objectives(tmp_path, suffix, options):
    result, problem = solved(**options)
    pnise_mpi.export(result, file := tmp_path / f"routes.{suffix}")
    rows = pnise_mpi.score(result, file, problem=problem)
    assert objectives(rows) == pytest.approx(result.z, rel=1e-9)
    assert not any(row["notes"] or row["saving_z1"] or row["saving_z2"] for row in rows)
    for row, route in zip(rows, pnise_mpi.score(result), strict=True):
        for key in ("length_m", "angles", "sharpest_turn"):
            assert row[key] == pytest.approx(route[key])


def test_a_line_that_was_made_on_the_map_scores_the_same_in_degrees(tmp_path, run_file):
    wkt = ["LINESTRING (0.5 59.5, 20.5 39.5, 59.5 0.5, 79.5 0.5)"]
    files = [write_features(f"{tmp_path}/{crs}.gpkg", wkt, f"EPSG:{crs}") for crs in (32616, 4326)]
    on_map, in_degrees = pnise_mpi.score(run_file, files)
    assert in_degrees == pytest.approx(on_map | {"name": "4326.gpkg, feature 1"})
    assert (on_map["angles"], on_map["sharpest_turn"]) == pytest.approx((1, 45))


def test_parts_in_any_order_and_direction_are_one_line():
    whole, backwards, parts, broken, point = scores(
        [
            "LINESTRING (0.5 0.5, 5.2 0.5, 5.2 7.1, 5.2 7.1, 5.2 9.5, 11.5 9.5)",
            "LINESTRING (11.5 9.5, 5.2 9.5, 5.2 0.5, 0.5 0.5)",
            "MULTILINESTRING ((5.2 0.5, 5.2 9.5), (11.5 9.5, 5.2 9.5), (5.2 0.5, 0.5 0.5))",
            "MULTILINESTRING ((11.5 9.5, 5.2 9.5), (0.5 0.5, 5.2 0.5, 5.2 7.5))",
            "POINT (1 1)",
        ],
        turn_cost=(0.1, 0),
    )
    line = shapely.from_wkt("LINESTRING (0.5 0.5, 5.2 0.5, 5.2 9.5, 11.5 9.5)")
    expected = [integral(line, COSTS[0]) + 18, integral(line, COSTS[1])]
    for row in (whole, backwards, parts):
        assert objectives([row])[0] == pytest.approx(expected)
        assert (row["angles"], row["sharpest_turn"], row["notes"]) == (2, 90, "")
    assert "1 gap of 2 map units" in broken["notes"]
    assert (point["z1"], point["notes"]) == (None, "It is not a line.")


STRAIGHT = "LINESTRING (0.5 0.5, 9.5 9.5, 11.5 9.5)"


@pytest.mark.parametrize(
    ("wkt", "options", "fault"),
    [
        ("LINESTRING (3.5 0.5, 11.9 9.9)", {}, "It starts 3 map units from the run's source."),
        ("LINESTRING (11.5 5.5, 0.1 0.1)", {}, "It ends 4 map units from the run's target."),
        (STRAIGHT, {"via": (1, 9)}, "It misses via point 1."),
        (STRAIGHT, {"via": [(5, 5), (2, 2)]}, "It passes via point 2 out of order."),
        (STRAIGHT, {"max_turn": 30}, "--max-turn 30 at 1 angle, with up to 45 degrees"),
        (STRAIGHT, {"elevation": np.indices((10, 12))[1], "max_grade": 95}, "for 2 map units"),
        (STRAIGHT, {"barriers": shapely.box(3.1, 3.1, 3.9, 3.9)}, "1.414 map units in the barr"),
        (STRAIGHT, {"barriers": shapely.MultiPoint([(3.5, 4.5), (4.5, 3.5)])}, "at 1 corner"),
    ],
)
def test_a_broken_rule_is_named_and_the_line_still_scored(wkt, options, fault):
    (row,) = scores([wkt], **options)
    assert fault in row["notes"]
    assert row["z2"] == pytest.approx(integral(shapely.from_wkt(wkt), COSTS[1]))


def test_each_line_is_compared_with_the_pair_that_it_joins():
    pairs = {"north": ((0, 0), (0, 11)), "south": ((9, 0), (9, 11))}
    wkts = ["LINESTRING (11.5 9.5, 6 3, 0.5 9.5)", "LINESTRING (0.5 0.5, 6 9, 11.5 0.5)"]
    rows = scores(wkts, ends=(), pairs=pairs)
    assert [(row["pair"], row["notes"]) for row in rows] == [("south", ""), ("north", "")]


def test_the_command_writes_lines_and_routes_against_further_layers(pnise, run_file):
    wkt = "LINESTRING (0.5 59.5, 30.2 20.7, 79.5 0.5)"
    write_features("line.gpkg", [wkt], "EPSG:5070", name=["Applicant"])
    a, _, c, _, e, f = GRID.transform
    halves = np.random.default_rng(0).random((120, 160))
    write_layer("fine.tif", halves, Grid(120, 160, (a / 2, 0, c, 0, e / 2, f), UTM))
    layers = "--layers", "fine.tif", DATA / "impact.asc"
    out = pnise("score", run_file, "line.gpkg", "--ends", "-o", "scores.csv", *layers).out
    assert "Applicant: at no loss in the other, route" in out
    with open("scores.csv") as stream:
        rows = list(csv.DictReader(stream))
    assert [row["name"] for row in rows][:2] == ["Applicant", "route 0"] and len(rows) == 3
    assert (rows[0]["angles"], rows[0]["notes"]) == ("1", "")
    doubled = shapely.transform(shapely.from_wkt(wkt), lambda xy: 2 * xy)
    assert float(rows[0]["fine"]) == pytest.approx(integral(doubled, halves) / 2, rel=2e-3)
    assert [float(row["impact"]) for row in rows] == pytest.approx(objectives(rows)[:, 0])


def test_routes_of_a_graph_score_their_own_arcs(tmp_path):
    (nodes := tmp_path / "nodes.csv").write_text("node,x,y\na,0,0\nb,500,0\nc,500,500\nd,0,500\n")
    problem = pnise_mpi.graph_problem(
        [*"aabad"], [*"bbcdc"], [1, 3, 1, 9, 9], [9, 3, 1, 1, 1], "a", "c"
    )
    result, where = pnise_mpi.solve(problem), {"coordinates": nodes, "problem": problem}
    pnise_mpi.export(result, file := tmp_path / "routes.gpkg", coordinates=nodes)
    assert objectives(pnise_mpi.score(result, file, **where)).tolist() == [[2, 10], [4, 4], [18, 2]]
    wkts = "LINESTRING (500 500, 0 500, 0 0)", "LINESTRING (0 0, 0 500, 250 600, 900 500)"
    backwards, astray = pnise_mpi.score(result, list(shapely.from_wkt(wkts)), **where)
    assert (backwards["z1"], backwards["notes"]) == (18, "")
    assert astray["z1"] == 9 and "along no arc" in astray["notes"]


def test_refusals(refused, run_file):
    assert "has no lines" in refused("score", run_file, DATA / "plants.geojson")
    assert "missing.shp" in refused("score", run_file, "missing.shp")
    assert ".csv" in refused("score", run_file, DATA / "river.shp", "-o", "out.gpkg")
    write_layer("far.tif", np.ones((2, 2)), Grid(2, 2, (30, 0, 0, 0, -30, 0), UTM))
    assert "far.tif" in refused("score", run_file, "--layers", "far.tif")
    with pytest.raises(pnise_mpi.InputError, match=r"pnise_mpi.score\(result, problem="):
        pnise_mpi.score(solved()[0], shapely.from_wkt(STRAIGHT))


def test_crossings_measures_lines_as_it_does_routes(tmp_path, run_file):
    pnise_mpi.export(run_file, file := tmp_path / "knee.kml", knee=True)
    rows = pnise_mpi.crossings(run_file, DATA / "landcover.tif", knee=True, lines=[file])
    route, line = rows[: len(rows) // 2], rows[len(rows) // 2 :]
    assert [row["class"] for row in line] == [row["class"] for row in route]
    assert [row["length_m"] for row in line] == pytest.approx([row["length_m"] for row in route])
    assert line[0]["route"] in str(rows).splitlines()[0]
