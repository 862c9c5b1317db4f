from pathlib import Path

import numpy as np
import pytest

import pnise_mpi
from pnise_mpi.formats.rasters import read_layer
from pnise_mpi.geo.grid import Grid
from pnise_mpi.geo.heights import percent_slope
from pnise_mpi.geo.window import Window
from pnise_mpi.inputs.layers import open_heights
from tests.processes import DATA
from tests.rasters import saved


@pytest.fixture
def costs_of(pnise):
    def make(layer, values, *options):
        np.save("in.npy", np.array([values], float))
        pnise("costs", layer, "in.npy", "-o", "out.npy", "--overwrite", *options)
        return np.load("out.npy")[0].tolist()

    return make


def test_the_shipped_tables_rescale_to_the_papers_values(costs_of):
    classes = [82, 31, 95, 21, 24, 41, 11]
    assert costs_of("landcover", classes) == [1, 1.05, 1.2, 1.27, 1.59, 2.25, 3.25]
    assert costs_of("landcover", classes, "--rescale", "1,10") == [1, 1.2, 1.8, 2.08, 3.36, 6, 10]
    assert costs_of("slope", [0, 1.99, 2, 8, 8.01], "--rescale", "1,10") == [1, 1, 5.8, 5.8, 10]


def test_a_table_of_ones_own_with_a_barrier(costs_of, tmp_path):
    (tmp_path / "t.csv").write_text("Class;Cost\n5;1,5\n2;barrier\n")
    np.testing.assert_array_equal(
        costs_of("landcover", [5, 2, np.nan], "--table", "t.csv"), [1.5, np.nan, np.nan]
    )


def test_unknown_classes_are_listed_and_nothing_is_written(refused, tmp_path):
    np.save("in.npy", np.array([[11, 7, 7, 250]]))
    message = refused("costs", "landcover", "in.npy", "-o", "out.tif")
    assert "in.npy" in message and "7 (2 cells), 250 (1 cells)" in message
    assert not (tmp_path / "out.tif").exists()


def test_slope_is_exact_on_a_plane_even_at_edges_and_holes():
    rows, columns = np.indices((7, 8))
    plane = 0.03 * 10 * columns + 0.04 * 20 * rows
    plane[3, 3] = np.nan
    slope = percent_slope(plane, Grid(7, 8, (10, 0, 0, 0, -20, 0)))
    np.testing.assert_allclose(slope, np.where(np.isnan(plane), np.nan, 5))


def test_slope_is_horns_inside():
    (a, b, c), (d, _, f), (g, h, i) = z = np.random.default_rng(0).random((3, 3))
    horn = np.hypot(c + 2 * f + i - a - 2 * d - g, g + 2 * h + i - a - 2 * b - c) / (8 * 30)
    assert percent_slope(z, Grid(3, 3, (30, 0, 0, 0, -30, 0)))[1, 1] == pytest.approx(100 * horn)


@pytest.mark.parametrize("suffix", ["tif", "asc"])
def test_the_output_keeps_its_place(tmp_path, suffix):
    costs = pnise_mpi.make_costs("elevation", DATA / "elevation.tif", tmp_path / f"c.{suffix}")
    written = read_layer(tmp_path / f"c.{suffix}")
    assert written.grid.crs and written.grid.matches(read_layer(DATA / "elevation.tif").grid)
    np.testing.assert_array_equal(written.values, costs)
    assert set(costs.ravel()) == {1, 1.4, 1.75}


FEET = (100, 0, 6_000_000, 0, -100, 2_100_000)
MERCATOR = (60, 0, 0, 0, -60, 8_400_000)


@pytest.mark.parametrize(
    ("transform", "crs", "unit", "rise", "options", "warning"),
    [
        (MERCATOR, "EPSG:3857", None, 3.008, [], None),
        (MERCATOR, None, None, 3.008, ["--crs", "EPSG:3857"], None),
        (MERCATOR, "EPSG:3857", "ft", 3.008 / 0.3048, [], None),
        (FEET, "EPSG:2227+5703", None, 3.048, [], None),
        (FEET, "EPSG:2227+5703", None, 3.048, ["--crs", "EPSG:2227"], None),
        (FEET, "EPSG:2227+6360", None, 10, [], None),
        (FEET, "EPSG:2227", "Meters", 3.048, [], None),
        (FEET, "EPSG:2227", None, 10, [], "--height-unit"),
        (FEET, "EPSG:2227", None, 3.048, ["--height-unit", "m"], None),
        (FEET, "EPSG:2227+5703", None, 10, ["--z-factor", 1], None),
        (FEET, "EPSG:2227+6360", None, 3.048, ["--z-factor", 3.2808], None),
        ((0.001, 0, 10, 0, -0.001, 60), None, None, 0.0001, [], "look like degrees"),
    ],
)
def test_a_slope_of_a_tenth_in_any_units(pnise, transform, crs, unit, rise, options, warning):
    saved("dem.tif", rise * np.indices((3, 4))[1], transform, crs, unit)
    Path("t.csv").write_text("from,cost\n0,1\n9.98,2\n10.02,3\n")
    err = pnise("costs", "elevation", "dem.tif", "-o", "c.npy", "--table", "t.csv", *options).err
    assert (np.load("c.npy") == 2).all()
    assert warning in err if warning else not err


def test_slopes_in_degrees_and_unmarked_holes(pnise):
    saved("slope.tif", np.array([[1.0, 4, 5]]), unit="degree")
    assert pnise_mpi.make_costs("slope", "slope.tif", "a.npy").tolist() == [[1, 1.4, 1.75]]
    saved("dem.tif", np.array([[1.0, 4, -9999]]))
    assert "-9999 marks missing data" in pnise("costs", "elevation", "dem.tif", "-o", "b.npy").err


def test_heights_for_a_grade_are_in_metres(tmp_path):
    path = saved(tmp_path / "dem.tif", np.array([[10.0, 20]]), unit="ft")
    grid = read_layer(path).grid
    assert open_heights(path, grid)[Window.whole(grid)].tolist() == [[3.048, 6.096]]


@pytest.mark.parametrize("name", ["c.tif", "c.asc"])
def test_nothing_that_described_an_overwritten_raster_is_left(pnise, tmp_path, name):
    np.save("in.npy", np.full((2, 2), 11))
    pnise("costs", "landcover", DATA / "landcover.tif", "-o", name)
    for ending in (".ovr", ".aux.xml", ".msk"):
        Path(name + ending).write_text("old")
    pnise("costs", "landcover", "in.npy", "-o", name, "--overwrite")
    assert {path.name for path in tmp_path.iterdir()} == {"in.npy", name}


def test_a_shapefiles_prj_is_not_overwritten(refused):
    Path("c.shp").touch()
    Path("c.prj").write_text("EPSG:4326")
    assert "c.shp" in refused("costs", "landcover", DATA / "landcover.tif", "-o", "c.asc")
    assert Path("c.prj").read_text() == "EPSG:4326" and not Path("c.asc").exists()
