import numpy as np
import pyproj
import pytest

import pnise_mpi
from pnise_mpi.geo.grid import Grid
from pnise_mpi.geo.ground import metres_between
from pnise_mpi.geo.heights import percent_slope
from tests.rasters import ROTATED_POLE

WGS84 = pyproj.Geod(ellps="WGS84")
OLD_WEB_MERCATOR = "+proj=merc +a=6378137 +b=6378137 +nadgrids=@null +wktext"


@pytest.mark.parametrize(
    ("crs", "lon", "lat"),
    [
        ("EPSG:3857", 10, 60),
        (OLD_WEB_MERCATOR, 10, 60),
        ("EPSG:4326", 179.98, -40),
        ("EPSG:4979", 10, 60),
        ("EPSG:4807", 3, 47),  # In grads, from Paris.
        ("EPSG:27572", 3, 47),
        ("EPSG:3035", 30, 68),  # Northing comes first.
        ("EPSG:2263+6360", -74, 40.7),  # In feet, with heights.
        ("EPSG:3413", -40, 62),
        ("EPSG:2053", 29, -26),  # Westing and southing.
        ("ESRI:54008", 120, 50),
        (ROTATED_POLE, 10, 60),
    ],
)
def test_a_line_has_one_length_in_every_system(crs, lon, lat):
    lons, lats = lon + np.array([0, 0.01, 0.05]), lat + np.array([0, 0.02, 0.01])
    x, y = pyproj.Transformer.from_crs(4326, crs, always_xy=True).transform(lons, lats)
    metres = metres_between(x[:-1], y[:-1], x[1:], y[1:], crs).sum()
    assert metres == pytest.approx(WGS84.line_length(lons, lats), rel=1e-4)


def test_a_local_system_has_only_its_unit_and_none_has_map_units():
    site = 'LOCAL_CS["site",UNIT["foot",0.3048],AXIS["X",EAST],AXIS["Y",NORTH]]'
    assert metres_between(0, 0, 30, 40, site) == pytest.approx(50 * 0.3048)
    assert metres_between(0, 0, 30, 40, None) == 50


def centred(crs, lon, lat, cell, shape):
    x, y = pyproj.Transformer.from_crs(4326, crs, always_xy=True).transform(lon, lat)
    return Grid(*shape, (cell, 0, x - cell * shape[1] / 2, 0, -cell, y + cell * shape[0] / 2), crs)


def problem_on(grid, **options):
    ones, ends = np.ones((grid.rows, grid.columns)), [(0, 0), (grid.rows - 1, grid.columns - 1)]
    return pnise_mpi.raster_problem(
        ones, ones, *ends, transform=grid.transform, crs=grid.crs, **options
    )


@pytest.mark.parametrize(
    ("crs", "lon", "lat", "tolerance"),
    [
        ("EPSG:3857", 10, 60, 1e-9),
        ("EPSG:3413", 30, 60, 1e-5),
        ("EPSG:32632", 16, 45, 1e-5),
        ("EPSG:2263", -74, 41, 1e-5),
        ("EPSG:6933", 20, 55, 1e-9),  # Its cells are oblong on the ground.
        ("EPSG:5070", -110, 47, 1e-3),
    ],
)
def test_with_ground_lengths_a_flat_map_costs_metres(crs, lon, lat, tolerance, caplog):
    grid = centred(crs, lon, lat, 2000, (20, 140))
    result = pnise_mpi.solve(problem_on(grid, ground_lengths=True))
    metres = WGS84.line_length(*grid.to_lonlat(*grid.centres(result.paths[0])))
    assert result.z1[0] == pytest.approx(metres, rel=tolerance)
    assert "off by" not in caplog.text and "distorts" not in caplog.text


@pytest.mark.parametrize(
    ("grid", "options", "warning"),
    [
        (
            ("EPSG:3857", 10, 60, 60),
            {},
            "distorts the costs: on the ground, moves are 50.0% to 50.1%",
        ),
        (("EPSG:3857", 10, 0, 60), {}, None),
        (("EPSG:32632", 10, 60, 60), {}, None),
        (("EPSG:2263", -74, 41, 60), {"per_map_unit": True}, None),
        (("EPSG:4326", 10, 60, 0.1), {}, None),
        (("ESRI:54008", 100, 50, 1e5), {"ground_lengths": True}, "off by up to"),
    ],
)
def test_warnings_of_distortion(grid, options, warning, caplog):
    pnise_mpi.solve(problem_on(centred(*grid, (5, 5)), **options))
    assert warning in caplog.text if warning else not caplog.text


@pytest.mark.parametrize(
    ("transform", "is_doubtful"),
    [
        ((0.01, 0, 10, 0, -0.01, 60), True),
        ((72, 0, -180, 0, -36, 90), True),
        ((0.5, 0, 0, 0, -0.5, 2.5), False),
        ((1, 0, 10, 0, -1, 60), False),
        ((0.5, 0, 400_000, 0, -0.5, 60), False),
    ],
)
def test_a_grid_that_looks_like_degrees(transform, is_doubtful, caplog):
    problem_on(Grid(5, 5, transform))
    assert ("look like degrees" in caplog.text) == is_doubtful
    with pytest.raises(pnise_mpi.InputError, match="--crs states one"):
        problem_on(Grid(5, 5, transform), ground_lengths=True)


@pytest.mark.parametrize(
    ("crs", "lon", "lat", "cell"),
    [
        ("EPSG:3857", 10, 60, 60),
        ("EPSG:2227", -122, 38, 100),
        ("ESRI:54008", 100, 50, 30),  # Sheared on the ground.
        ("EPSG:4326", 10, 60, 0.001),
        (ROTATED_POLE, 10, 60, 0.001),
    ],
)
def test_a_slope_is_one_in_every_system(crs, lon, lat, cell, monkeypatch):
    monkeypatch.setattr("pnise_mpi.geo.grid.CELLS_A_STRIP", 20)
    grid = centred(crs, lon, lat, cell, (7, 8))
    local = f"+proj=aeqd +lon_0={lon} +lat_0={lat} +ellps=WGS84"
    to_local = pyproj.Transformer.from_crs(crs, local, always_xy=True)
    east, north = to_local.transform(*grid.centres(np.arange(56).reshape(7, 8)))
    np.testing.assert_allclose(percent_slope(0.06 * east + 0.08 * north, grid), 10, rtol=1e-4)
