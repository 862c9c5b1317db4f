"""Ends, via points and rules from files, as the command takes them."""

import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import shapely

import pnise_mpi
from pnise_mpi.formats.raster_output import write_layer
from pnise_mpi.formats.rasters import read_layer
from pnise_mpi.geo.preview import BARRIER
from pnise_mpi.result import description_of
from tests.oracles import assert_corners, assert_front, corners_of, points_of
from tests.processes import DATA, LAYERS, PNISE, run
from tests.vector_files import GRID, write_features

SOLVE = ("solve", *LAYERS, "-o", "run.h5")
SOURCE, TARGET = ("--source-cell", "59,0"), ("--target-cell", "0,79")
PLAIN = (*SOLVE, *SOURCE, *TARGET)
GRADE = ("--elevation", DATA / "elevation.tif", "--max-grade")
IN_THE_RESERVE = "POLYGON ((37 24, 40 24, 40 27, 37 24))"


def line_of(path):
    return shapely.LineString(np.column_stack(np.divmod(path, 80))[:, ::-1] + 0.5)


def test_each_route_says_which_features_it_joins(pnise):
    sources = {"West": "POINT (4.5 12.5)", "South": "POINT (6.5 52.5)", "Far": "POINT (-9 5)"}
    targets = ["LINESTRING (66 -3, 72 14, 83 24)", "POLYGON ((77 50, 90 50, 90 70, 77 50))"]
    write_features("from.kml", [*sources.values()], "EPSG:4326", name=[*sources])
    write_features("to.gpkg", targets, "EPSG:3857")
    err = pnise(*SOLVE, "--source-file", "from.kml", "--target-file", "to.gpkg").err
    assert "('Far'), is off the map" in err and "left out" in err
    result = pnise_mpi.load("run.h5")
    shapes = sources | {"feature 1": targets[0], "feature 2": targets[1]}
    for path, names in zip(result.paths, result.features, strict=True):
        for node, name in zip(path[[0, -1]], names, strict=True):
            row, column = divmod(node, 80)
            assert shapely.box(column, row, column + 1, row + 1).intersects(
                shapely.from_wkt(shapes[name])
            )
    assert len(set(result.features)) > 1
    pnise("verify", "run.h5")


def test_unnamed_features_go_by_their_numbers(pnise):
    write_features("a.shp", ["POINT (0.5 0.5)"])
    write_features("b.shp", ["POINT (1.5 0.5)"])
    pnise(*SOLVE, "--source-file", "a.shp", "--target-file", "b.shp")
    assert pnise_mpi.load("run.h5").features == [("feature 0", "feature 0")]


def test_via_points_keep_the_order_of_the_command_line(pnise):
    write_features("via.geojson", ["POINT (70.5 50.5)", "POINT (5.5 5.5)"])
    lonlat = "{},{}".format(*GRID.to_lonlat(*GRID.xy(40.5, 10.5)))
    via = ["--via-xy", "402050,4105950", "--via-file", "via.geojson", "--via-cell", "9,60"]
    pnise(*PLAIN, *via, "--via-lonlat", lonlat, "--via-cell", "9,9")
    expected = [(59, 0), (0, 20), (50, 70), (5, 5), (9, 60), (40, 10), (9, 9), (0, 79)]
    description = description_of(pnise_mpi.load("run.h5"))
    assert [divmod(stop.item(), 80) for stop in description.stops[0]] == expected
    pnise("verify", "run.h5", "--sample", 2)
    by_name = pnise_mpi.read_problem(
        *LAYERS,
        source_cell=(59, 0),
        target_cell=(0, 79),
        via_xy=(402050, 4105950),
        via_file=Path("via.geojson"),
        via_cell=expected[4:7],
    )
    assert by_name.description.fingerprint == description.fingerprint


@pytest.mark.parametrize("buffer", [0, 250])
def test_routes_keep_clear_of_a_line_and_a_sliver(pnise, buffer):
    walls = ["LINESTRING (-1 20, 20 41, 30 51)", "POLYGON ((60 -1, 60.0001 -1, 60 45.3, 60 -1))"]
    write_features("walls.gpkg", walls, "EPSG:4326")
    pnise(*PLAIN, "--barriers", "walls.gpkg", "--barrier-buffer", buffer)
    result = pnise_mpi.load("run.h5")
    gaps = [shapely.distance(line_of(path), shapely.from_wkt(walls)) for path in result.paths]
    assert buffer < 100 * np.min(gaps) + 1e-3 < buffer + 150 and np.min(gaps) > 0


def test_a_thin_barrier_shows_on_a_thinned_map():
    layer = np.ones((3, 2500))
    wall = shapely.LineString([(1000.5, 1.5), (1000.5, 1.7)])
    problem = pnise_mpi.raster_problem(layer, "length", (0, 0), (0, 9), barriers=wall)
    assert np.argwhere(problem.description.preview.levels[0] == BARRIER).tolist() == [[0, 333]]


def test_length_is_a_layer_of_ones(pnise):
    pnise("solve", "length", LAYERS[0], *SOURCE, *TARGET, "--per-map-unit", "-o", "run.h5")
    result = pnise_mpi.load("run.h5")
    np.testing.assert_allclose(result.z1, [100 * line_of(path).length for path in result.paths])
    pnise("verify", "run.h5", "--inputs", LAYERS[0], "--sample", 2)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--barriers", "gap.gpkg", "--barriers", "wall.gpkg"], "by the barriers of wall.gpkg"),
        (["--barriers", "gap.gpkg", "--barrier-buffer", 150], "gap.gpkg with their 150 m buffer"),
        (["--barriers", "gap.gpkg", "--width", 200, *GRADE, 50], "that --width 200 needs"),
        (["--barriers", "ring.gpkg", "--via-cell", "12,12"], "to via point 1 (cell (12, 12))"),
        ([*GRADE, 0.1, "--max-turn", 90], "steeper than --max-grade 0.1"),
        ([*GRADE, 50, "--max-turn", 10], "more sharply than --max-turn 10"),
    ],
)
def test_the_rule_that_leaves_no_route_is_named(refused, options, cause):
    write_features("gap.gpkg", ["MULTILINESTRING ((20.5 -1, 20.5 8.5), (20.5 10.5, 20.5 61))"])
    write_features("wall.gpkg", ["LINESTRING (60 -1, 60 61)"])
    write_features("ring.gpkg", ["LINESTRING (9 9, 15 9, 15 15, 9 15, 9 9)"])
    message = refused(*PLAIN, *options)
    assert "no route from cell (59, 0)" in message and cause in message


def test_unusable_ends_name_the_file_and_the_feature(refused):
    write_features("a.gpkg", [IN_THE_RESERVE, "POINT (99 5)"], name=["Plant", "Far"])
    write_features("b.gpkg", ["POINT (0.5 59.5)"])
    for options, cause in (
        (["--source-file", "a.gpkg"], "a.gpkg, feature 1 ('Plant'): each of its 6 cells is on a"),
        (["--source-file", "a.gpkg::name = 'Far'"], "feature 2 ('Far'), is off the map"),
        ([*SOURCE, "--via-file", "a.gpkg"], "via point 2, a.gpkg, feature 2 ('Far'), is off"),
        ([*SOURCE, "--via-file", "a.gpkg::name = 'Plant'"], "feature 1 ('Plant'): each of its 6"),
        ([*SOURCE, "--barriers", "b.gpkg"], "is closed by the barriers of b.gpkg; the nearest"),
        (["--source-cell", "21,38", "--width", 200], "--width 200 needs; the nearest open cell"),
    ):
        assert cause in refused(*SOLVE, *TARGET, *options)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--max-grade", 5], "go together"),
        (GRADE[:2], "go together"),
        (["--width", -1], "--width takes metres, 0 or more"),
        (["--width", "nan"], "--width takes metres"),
        (["--width", 1e5], "covers the whole map, which is 10000 m across"),
        ([*GRADE, 5, "--height-unit", "hands"], "--height-unit takes"),
        (["--height-unit", "ft"], "needs --elevation"),
        (["--max-turn", 181], "from 0 to 180"),
        (["--turn-cost", "-1,0"], "--turn-cost takes"),
        (["--barrier-buffer", 5], "needs --barriers"),
        (["--barriers", DATA / "river.shp", *["--barrier-buffer", 5] * 2], "once for each"),
        (["--barriers", LAYERS[0]], "impact.asc: this is a raster"),
        (["--source-file", DATA / "plants.geojson"], "give the source once"),
        (["--via", 7], "--via names a graph's node"),
        (["--via-cell", "60,0"], "via point 1, cell (60, 0), is outside the grid"),
    ],
)
def test_bad_rules_are_refused(refused, options, cause):
    assert cause in refused(*PLAIN, *options)


def test_rules_that_do_less_than_they_seem_to_get_a_warning(pnise):
    heights = np.zeros((60, 80))
    heights[5, 6] = np.nan
    write_layer("holed.tif", heights, GRID)
    write_features("far.gpkg", ["POINT (-50 5)"])
    rules = ["--barriers", "far.gpkg", "--width", 150, "--elevation", "holed.tif", "--max-grade", 1]
    err = pnise(*SOLVE, *SOURCE, "--target-cell", "59,5", *rules, "--max-turn", 20).err
    for cause in ("far.gpkg: its features are all off", "--width 150 changes", "(5, 6)", "26.57"):
        assert cause in err


def test_an_elevation_on_another_grid_needs_align(pnise, refused):
    heights = read_layer(DATA / "elevation.tif").values
    wider = replace(GRID, columns=81, transform=(100.0, 0.0, 399_900.0, *GRID.transform[3:]))
    write_layer("wide.tif", np.pad(heights, ((0, 0), (1, 0))), wider)
    options = (*PLAIN, "--elevation", "wide.tif", "--max-grade", 6)
    assert all(word in refused(*options) for word in ("wide.tif", "--align"))
    pnise(*options, "--align")
    aligned = pnise_mpi.load("run.h5")
    pnise(*PLAIN, *GRADE, 6, "--overwrite")
    assert_corners(aligned, corners_of(pnise_mpi.load("run.h5")))


def test_heights_may_be_in_feet():
    ends = {"source_cell": (0, 0), "target_cell": (0, 1), "max_grade": 5}
    metres, feet = (
        pnise_mpi.read_problem(*LAYERS, **ends, elevation=GRADE[1], height_unit=unit).rules
        for unit in (None, "ft")
    )
    np.testing.assert_allclose(feet.elevation, 0.3048 * metres.elevation)


def test_a_run_resumes_only_under_the_same_rules(pnise, refused):
    write_features("wall.shp", ["LINESTRING (20.5 10, 20.5 61)"])
    rules = {"--barriers": "wall.shp", "--width": 200, "--via-cell": "5,50", "--max-turn": 90}

    def command(**changes):
        return [*PLAIN, "-r", 1, *(word for item in (rules | changes).items() for word in item)]

    pnise(*command(), "--max-solutions", 4)
    for flag, value in {"--width": 290, "--via-cell": "5,51", "--max-turn": 45}.items():
        assert "cannot resume" in refused(*command(**{flag: value}), "--resume")
    assert "cannot resume" in refused(*command(), *GRADE, 50, "--resume")
    pnise(*command(), "--resume")
    pnise(*command(), "-o", "whole.h5")
    assert_corners(pnise_mpi.load("run.h5"), corners_of(pnise_mpi.load("whole.h5")))
    write_features("wall.shp", ["LINESTRING (21.5 10, 21.5 61)"])
    assert "wall.shp changed" in refused(*command(), "--resume")


def test_verify_finds_moved_rule_files_and_notices_changed_ones(pnise, refused):
    shutil.copytree(DATA, "old", ignore=shutil.ignore_patterns("eispc"))
    files = ["plants.geojson", "planning.gpkg", "substation.kml", "river.shp", "elevation.tif"]
    pnise(
        *(*SOLVE, "--elevation", "old/elevation.tif", "--max-grade", 9),
        *("--barriers", "old/river.shp", "--via-file", "./old/substation.kml"),
        *("--target-file", "./old/planning.gpkg:lines:kv < 200"),
        *("--source-file", "old/plants.geojson"),
    )
    assert "is also an input" in refused(
        *SOLVE,
        *SOURCE,
        "--target-file",
        "old/planning.gpkg:lines",
        "-o",
        "old/planning.gpkg",
        "--overwrite",
    )
    pnise("verify", "run.h5", "--sample", 1)
    Path("old").rename("new")
    assert "plants.geojson: this input is gone" in refused("verify", "run.h5")
    moved = ["verify", "run.h5", "--sample", 1, "--inputs", *LAYERS, *(f"new/{f}" for f in files)]
    pnise(*moved)
    Path("new/river.prj").unlink()
    assert "river.shp: it has changed" in refused(*moved)


def test_a_graph_takes_several_ends_and_via_nodes(pnise, refused):
    Path("g.csv").write_text(
        "source,target,cost1,cost2\nA,V,1,5\nB,V,5,1\nV,Y,1,5\nV,Z,5,1\nA,Z,0,0\n"
    )
    ends = ["solve", "g.csv", "--source", "A", "--source", "B", "--target", "Y", "--target", "Z"]
    pnise(*ends, "--via", "V", "-o", "run.h5")
    result = pnise_mpi.load("run.h5")
    assert ["".join(result.paths[end]) for end in (0, -1)] == ["AVY", "BVZ"]
    pnise("verify", "run.h5")
    assert "no route from V to A" in refused(*ends, "--via", "V", "--via", "A")
    assert "via node 1, 'Q', is not a node" in refused(*ends, "--via", "Q")
    assert "on a graph, give --via ID" in refused(*ends, "--via-cell", "1,1")
    assert "--width does not apply" in refused(*ends, "--width", 5)


@pytest.mark.launches
def test_ranks_resume_the_whole_fronts_of_pairs_under_every_rule(pnise, tmp_path):
    lines = ["LINESTRING (44.5 14.5, 62.5 24.5)", "LINESTRING (47.5 27.5, 60.5 16.5)"]
    write_features("pairs.gpkg", [*lines, "LINESTRING (47.5 27.5, 10.5 10.5)"])
    write_features("ring.gpkg", ["LINESTRING (6 6, 14 6, 14 14, 6 14, 6 6)"])
    command = [
        *("solve", *LAYERS, "--pairs", "pairs.gpkg", "--pareto", "--via-cell", "12,50", "-r", 1),
        *("--barriers", DATA / "river.shp", "--barriers", "ring.gpkg", "--width", 200),
        *(*GRADE, 9, "--max-turn", 90, "--turn-cost", "0,0.02"),
    ]
    pnise(*command, "-o", "alone.h5")
    pnise(*command, "-o", "run.h5", "--tolerance", 0.2)
    assert not pnise_mpi.load("run.h5").complete
    err = run([*PNISE, *command, "-o", "run.h5", "--resume"], tmp_path, ranks=3)[1]
    assert "pair '3': no route" in err and "ring.gpkg" in err
    alone, together = (pnise_mpi.load(name).frontiers[:2] for name in ("alone.h5", "run.h5"))
    for expected, found in zip(alone, together, strict=True):
        assert not found.supported.all()
        assert_front(found, points_of(expected))
    pnise("verify", "run.h5", "--sample", 2)
