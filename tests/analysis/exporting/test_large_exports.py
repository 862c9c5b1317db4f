"""Many objectives, many routes, vast maps, and areas that wrap round the Earth."""

import csv
import json
from dataclasses import replace

import numpy as np
import pyogrio
import pytest
import rasterio
import shapely

import pnise_mpi
from pnise_mpi.analysis.exporting import batches
from pnise_mpi.analysis.exporting.shapes import Areas
from pnise_mpi.formats.raster_output import write_blocks
from pnise_mpi.geo.grid import Grid
from pnise_mpi.result import Route, description_of, frontier_of_corners
from tests.analysis.exporting.test_exports import LINE_FORMATS, read_lines

PLACE = {"transform": (30, 0, 400_000, 0, -30, 4_100_000), "crs": 32616}


def result_with(count):
    """Route k passes through row k of the middle column, and is the best in objective k."""
    problem = pnise_mpi.raster_problem(*np.ones((2, 6, 3)), (0, 0), (0, 2), **PLACE)
    result = pnise_mpi.solve(problem)
    z = 10 + np.random.default_rng(count).random((count, count)) * (1 - np.eye(count))
    rows = np.argsort(z[:, 0])
    names = tuple("abcdef"[:count])
    result._description = description = replace(
        problem.description, objectives=names, maximize=(False,) * count, constants=(0.0,) * count
    )
    walks = ([*range(0, 3 * k + 1, 3), 3 * k + 1, *range(3 * k + 2, 0, -3)] for k in rows)
    public = {"solutions": [Route(np.array(walk)) for walk in walks], "complete": True, "error": 0}
    probes = np.empty((0, count + 1))
    result.frontiers = [frontier_of_corners(description, z[rows], probes, name="", **public)]
    return result


@pytest.mark.parametrize("count", [1, 3, 6])
def test_every_format_has_every_objective_a_weight_and_the_angles(tmp_path, count):
    result, numbers = result_with(count), range(1, count + 1)
    for suffix in [*LINE_FORMATS, "csv"]:
        pnise_mpi.export(result, path := tmp_path / f"x.{suffix}")
        if suffix == "csv":
            rows = list(csv.DictReader(path.read_text().splitlines()))
            fields = {name: [row[name] for row in rows] for name in rows[0]}
        else:
            fields = read_lines(path)[2]
        z, weights = (np.array([fields[f"{key}{n}"] for n in numbers], float).T for key in "zw")
        np.testing.assert_allclose(z, result.z)
        assert (weights @ z.T).argmin(axis=1).tolist() == list(range(count))
        assert np.array(fields["share"], float).sum() == pytest.approx(1)
        assert fields[f"z{count}_name"][0] == "abcdef"[count - 1]
        assert sorted(map(int, fields["angles"])) == [0] + [2] * (count - 1)
        sharpest = fields["sharpest" if suffix == "shp" else "sharpest_turn"]
        assert sorted(map(float, sharpest)) == [0] + [90] * (count - 1)


@pytest.mark.parametrize("count", [1, 3, 4])
def test_the_density_is_the_part_of_all_preferences(tmp_path, count):
    result = result_with(count)
    preferences = np.random.default_rng(0).dirichlet(np.ones(count), 50_000)
    ranges = np.ptp(result.z, axis=0)
    best = (preferences @ (result.z / np.where(ranges, ranges, 1)).T).argmin(axis=1)
    passes = np.array([np.isin(np.arange(18), path) for path in result.paths])
    pnise_mpi.export(result, tmp_path / "x.tif")
    with rasterio.open(tmp_path / "x.tif") as file:
        np.testing.assert_allclose(file.read(1).ravel(), passes[best].mean(axis=0), atol=0.01)


@pytest.mark.parametrize("name", ["x.gpkg", "x.shp", "!a;b.gpkg"])
def test_batches_change_nothing(tmp_path, run_file, monkeypatch, name):
    whole = (tmp_path / "whole").with_suffix(name[name.index(".") :])
    pnise_mpi.export(run_file, whole)
    monkeypatch.setattr(batches, "POINTS_AT_ONCE", 500)
    pnise_mpi.export(run_file, tmp_path / name)
    path = (tmp_path / name).rename(tmp_path / name.replace("!a;", ""))
    np.testing.assert_equal(read_lines(path), read_lines(whole))
    assert pyogrio.read_info(path)["total_bounds"] == pyogrio.read_info(whole)["total_bounds"]


@pytest.mark.parametrize("size", [40_000, 100_000])
def test_the_density_of_a_vast_map_costs_only_its_routes(tmp_path, size):
    result = pnise_mpi.solve(pnise_mpi.raster_problem(*np.ones((2, 1, 3)), (0, 0), (0, 2), **PLACE))
    description = description_of(result)
    description.grid = grid = replace(description.grid, rows=size, columns=size)
    nodes = (size - 7) * size + np.array([255, 256, 257])
    result.solutions[0] = Route(nodes)
    pnise_mpi.export(result, tmp_path / "x.tif")
    assert (tmp_path / "x.tif").stat().st_size < 1e6
    with rasterio.open(tmp_path / "x.tif") as file:
        assert file.shape == ((size, size) if size**2 < 2**32 else (1, 3))
        around = zip(*grid.centres(nodes[0] + np.array([0, 1, 2, 3, -5000 * size])), strict=True)
        assert np.ravel(list(file.sample(around))).tolist() == [1, 1, 1, 0, 0]


@pytest.mark.parametrize("size", [9, 100_000])
def test_a_block_of_values_keeps_its_place(tmp_path, size):
    grid, values = Grid(size, size, PLACE["transform"]), np.array([[1, 2, 3], [4, 5, 6]], "f4")
    write_blocks(tmp_path / "x.tif", [(size - 2, 4, values)], grid)
    with rasterio.open(tmp_path / "x.tif") as file:
        places = [grid.xy(size - 0.5, 6.5), grid.xy(size - 1.5, 4.5), grid.xy(0.5, 0.5)]
        np.testing.assert_equal(np.ravel(list(file.sample(places))), [6, 1, np.nan])


POLAR = Grid(20, 20, (1e5, 0, -1e6, 0, -1e5, 1e6), "EPSG:3413")
SOUTH = Grid(20, 20, (1e5, 0, -1.03e6, 0, -1e5, 1.04e6), "EPSG:3031")
WORLD = Grid(20, 20, (18, 0, 0, 0, -5, 50), "EPSG:4326")
RING = shapely.box(3, 3, 17, 17) - shapely.box(7, 7, 13, 13)


@pytest.mark.parametrize("grid", [POLAR, SOUTH, WORLD, WORLD.window(slice(0, 20), slice(-10, 10))])
@pytest.mark.parametrize(
    "cells",
    [
        shapely.box(0, 4, 20, 15) - shapely.box(12, 6, 14, 8),
        RING,
        RING - shapely.box(13, 8, 17, 9),
        shapely.box(3, 3, 17, 17) - shapely.box(10, 10, 17, 17),
    ],
)
def test_an_area_in_degrees_holds_its_own_cells(grid, cells):
    area = shapely.transform(cells, lambda x, y: grid.xy(y, x), interleaved=False)
    (text,) = Areas([shapely.MultiPolygon([area])], grid).geojson()
    drawn = shapely.geometry.shape(json.loads(text))
    rows, columns = np.mgrid[:20, :20].reshape(2, -1) + 0.5
    lon, lat = grid.to_lonlat(*grid.xy(rows, columns))
    assert drawn.is_valid and np.abs(drawn.bounds).max() <= 180
    inside = shapely.intersects_xy(drawn, (lon + 180) % 360 - 180, lat)
    assert (inside == shapely.contains_xy(cells, columns, rows)).all()
