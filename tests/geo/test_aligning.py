import numpy as np
import pyproj
import pytest
import rasterio
import rasterio.warp
from scipy.ndimage import label

import pnise_mpi
from pnise_mpi.formats.rasters import read_layer
from pnise_mpi.geo.aligning import resampled
from pnise_mpi.geo.crs import same_crs
from pnise_mpi.geo.grid import Grid
from tests.rasters import PLACE, ROTATED_POLE, saved

VALUES = np.arange(1.0, 21).reshape(4, 5)
ENDS = {"source_cell": (0, 0), "target_cell": (3, 4)}


def read(*files, **options):
    return pnise_mpi.read_problem(*files, **ENDS, **options)


@pytest.mark.parametrize(
    "code", [3035, 2193, 31467, 3006, 2180, 4326, 4258, 3857, 2263, 27700, 3413]
)
def test_a_prj_is_its_epsg_twin(code):
    crs = pyproj.CRS(code)
    for esri in (crs.to_wkt("WKT1_ESRI"), rasterio.CRS.from_epsg(code).to_wkt(version="WKT1_ESRI")):
        assert same_crs(esri, crs.to_wkt()) and same_crs(f"EPSG:{code}+5703", esri)
    assert not same_crs(crs.to_wkt("WKT1_ESRI"), "EPSG:32616")


@pytest.mark.parametrize(
    ("first", "second"),
    [(26916, 26716), (26916, 32616), (4326, 4267), (2263, 32118), (2053, 22289)],
)
def test_another_datum_unit_or_direction_is_another_system(first, second):
    assert not same_crs(f"EPSG:{first}", f"EPSG:{second}")


@pytest.mark.parametrize("crs", ["EPSG:3035", "EPSG:26911+5703", "EPSG:4979", ROTATED_POLE])
def test_our_own_outputs_match_each_other(pnise, crs):
    saved("in.tif", np.full((4, 5), 11), (0.5, 0, 10, 0, -0.5, 20), None)
    for name in ("a.tif", "b.asc"):
        pnise("costs", "landcover", "in.tif", "--crs", crs, "-o", name)
        assert same_crs(read_layer(name).grid.crs, crs)
    pnise("solve", "a.tif", "b.asc", "--source-cell", "0,0", "--target-cell", "3,4", "-o", "run.h5")
    for command in ("show", "export -o r.geojson", "export -o r.gpkg", "export -o r.tif"):
        pnise(*command.split(), "run.h5")


def test_a_south_up_twin_needs_no_aligning(pnise):
    saved("a.tif", VALUES)
    saved("b.tif", VALUES[::-1], (100, 0, 400_000, 0, 100, 4_105_600))
    np.testing.assert_array_equal(read("a.tif", "b.tif").layers[1], VALUES)


def test_a_stated_system_applies_before_matching(pnise):
    saved("a.tif", VALUES, crs="EPSG:32617")
    saved("b.tif", VALUES, crs="EPSG:3857")
    with pytest.raises(pnise_mpi.InputError, match="--crs states it for both"):
        read("a.tif", "b.tif")
    for align in (False, True):
        problem = read("a.tif", "b.tif", crs="EPSG:32616", align=align)
        assert same_crs(problem.description.grid.crs, "EPSG:32616")
        np.testing.assert_array_equal(problem.layers[1], VALUES)


def test_a_stated_system_goes_to_the_layer_that_lacks_one(pnise):
    degrees = (0.0005, 0, -88.13, 0, -0.0005, 37.1)
    fine = np.arange(1600.0).reshape(40, 40)
    for name, crs in (("", None), ("-known", "EPSG:32616")):
        saved(f"utm{name}.tif", VALUES, PLACE, crs)
        saved(f"degrees{name}.tif", fine, degrees, crs and "EPSG:4326")
    expected = read("utm-known.tif", "degrees-known.tif", align=True).layers[1]
    assert len(np.unique(expected)) == 20
    for first, second, crs in (("utm", "degrees-known", 32616), ("utm-known", "degrees", 4326)):
        problem = read(f"{first}.tif", f"{second}.tif", align=True, crs=f"EPSG:{crs}")
        np.testing.assert_array_equal(problem.layers[1], expected)
        assert same_crs(problem.description.grid.crs, "EPSG:32616")


@pytest.mark.parametrize("west", [-100, 260])
def test_every_cell_takes_the_value_under_its_centre(west):
    values = np.arange(300.0 * 400).reshape(300, 400)
    own = Grid(300, 400, (0.02, 0, west, 0, -0.02, 42), "EPSG:4269")
    grid = Grid(60, 300, (3000, 0, -450_000, 0, -9000, 2_000_000), "EPSG:5070")
    lon, lat = rasterio.warp.transform(grid.crs, own.crs, *grid.centres(np.arange(60 * 300)))
    row, column = np.floor([(42 - np.array(lat)) / 0.02, (np.array(lon) + 100) / 0.02])
    inside = (row >= 0) & (row < 300) & (column >= 0) & (column < 400)
    assert 0.3 < inside.mean() < 0.9
    expected = np.where(inside, 400 * row + column, np.nan)
    np.testing.assert_array_equal(resampled(values, own, grid).ravel(), expected)


def test_layers_that_cannot_be_aligned(pnise):
    saved("a.tif", VALUES)
    saved("far.tif", VALUES, crs="EPSG:32617")
    saved("site.tif", VALUES, crs='LOCAL_CS["site",UNIT["metre",1]]')
    for name, cause in (("far.tif", "no data inside"), ("site.tif", "nothing converts")):
        with pytest.raises(pnise_mpi.InputError, match=f"{name}: .*{cause}"):
            read("a.tif", name, align=True)


@pytest.mark.parametrize("cell", [7, 20, 95, 100, 230])
@pytest.mark.parametrize("turn", [0, 17, 45])
def test_a_wall_holds_on_any_other_grid(cell, turn):
    size, grid = 5000 // cell, Grid(20, 20, (100, 0, -1013, 0, -100, 1021))
    place = rasterio.Affine.rotation(turn) * rasterio.Affine(cell, 0, -2500, 0, -cell, 2500)
    straight = np.broadcast_to(np.arange(size) == size // 2, (size, size))
    for wall in (straight, np.eye(size, dtype=bool)):
        costs = resampled(np.where(wall, np.inf, 1), Grid(size, size, place[:6]), grid)
        assert label(np.isfinite(costs))[1] >= 2 and np.isfinite(costs).mean() > 0.7


def test_a_barrier_does_not_grow_on_a_grid_that_is_only_shifted():
    costs, own = np.where(VALUES == 8, np.nan, VALUES), Grid(4, 5, (10, 0, 0, 0, -10, 0))
    for shift in (-5, 2, 5):
        shifted = Grid(3, 4, (10, 0, shift, 0, -10, -shift))
        assert np.isnan(resampled(costs, own, shifted, 0)).sum() == 1


def test_a_costly_wall_that_slips_between_centres_is_reported(caplog):
    own, grid = Grid(50, 50, (2, 0, 0, 0, -2, 0)), Grid(10, 10, (10, 0, 0, 0, -10, 0))
    costs = np.ones((50, 50))
    costs[:, 20:24] = 1000
    assert resampled(costs, own, grid, name="fine.tif").max() == 1000 and not caplog.text
    costs[:, 21:] = 1
    assert resampled(costs, own, grid, name="fine.tif").max() == 1
    assert "fine.tif: its highest cost, 1000, is in features too thin" in caplog.text
