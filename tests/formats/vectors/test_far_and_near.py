"""What lies far from a map stays off it, and need not be read."""

import json
from pathlib import Path

import numpy as np
import pyogrio.raw
import pytest
import shapely
from pyproj import Transformer

from pnise_mpi import InputError
from pnise_mpi.formats.vectors import gdal, read_features_near, read_features_on
from pnise_mpi.geo.buffers import buffered
from pnise_mpi.geo.burning import touched
from pnise_mpi.geo.grid import Grid
from pnise_mpi.geo.window import Window
from tests.vector_files import GRID, UTM, write_features


@pytest.fixture(autouse=True)
def every_layer_is_large(monkeypatch):
    monkeypatch.setattr(gdal, "FEW_FEATURES", 0)


def converted(shape, source, target):
    conversion = Transformer.from_crs(source, target, always_xy=True)
    return shapely.transform(shape, conversion.transform, interleaved=False)


@pytest.mark.parametrize("crs", [3857, 4326, 6933, "ESRI:54030"])
@pytest.mark.parametrize(
    ("map_crs", "lon", "lat", "cell"),
    [(32611, -117, 35, 1000), (32660, 180, 10, 1000), (3413, -45, 75, 1000), (4269, -90, 40, 0.01)],
)
def test_only_the_near_part_of_a_world_file_lands_on_the_map(crs, map_crs, lon, lat, cell):
    x, y = converted(shapely.Point(lon, lat), 4326, map_crs).coords[0]
    grid = Grid(20, 20, (cell, 0, x - 10 * cell, 0, -cell, y + 10 * cell), f"EPSG:{map_crs}")
    far = [shapely.box(west, -60, west + 50, 30) for west in (-50, -10, 40, 70)]
    far.append(shapely.box(-180, -89.9, 180, -70))
    cells = np.array([42, 57, 343, 356])
    near = shapely.points(*grid.centres(cells))
    shapes = [*converted(shapely.segmentize(far, 5), 4326, crs), *converted(near, map_crs, crs)]
    name = crs if isinstance(crs, str) else f"EPSG:{crs}"
    pyogrio.raw.write("a.gpkg", shapely.to_wkb(shapes), [], [], crs=name, geometry_type="Unknown")
    for read in (read_features_on, read_features_near):
        assert np.flatnonzero(touched(read("a.gpkg", grid).shapes, grid)).tolist() == cells.tolist()


@pytest.mark.parametrize(
    ("path", "crs"), [("a.gpkg", UTM), ("a.shp", "EPSG:4326"), ("a.fgb", "EPSG:3857")]
)
def test_a_window_reads_and_burns_only_what_reaches_it(path, crs):
    shapes = [
        "LINESTRING (0.3 0.1, 70.2 50.4)",
        "LINESTRING (26.2 12.3, 27 12)",
        "LINESTRING (75 5, 76 5)",
    ]
    write_features(path, shapes, crs, n=[1, 2, 3])
    window = Window.of(10, 20, 8, 24)
    features = read_features_near(path, GRID, 420, window)
    assert sorted(features.field("n")) == [1, 2]
    whole = touched(buffered(read_features_on(path, GRID).shapes, 420, GRID), GRID)
    part = touched(buffered(features.shapes, 420, GRID, window), GRID, window)
    assert (part == whole[window]).all() and part[2, -1] and not part.all()
    assert not len(read_features_near(f"{path}::n = 3", GRID, 420, window))
    with pytest.raises(InputError, match="no feature passes"):
        read_features_near(f"{path}::n = 4", GRID, 420, window)


def test_a_ring_that_is_left_open_is_still_found():
    ring = [[-89, 36], [-87, 36], [-87, 38], [-89, 38]]
    Path("a.geojson").write_text(json.dumps({"type": "Polygon", "coordinates": [ring]}))
    assert touched(read_features_near("a.geojson", GRID).shapes, GRID).all()
