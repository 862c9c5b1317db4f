import numpy as np
import pytest

import pnise_mpi
from pnise_mpi.formats.rasters import read_layer
from pnise_mpi.problems.labelled_rasters import placed_layers
from tests.rasters import PLACE, created

pandas, rioxarray, xarray = map(pytest.importorskip, ("pandas", "rioxarray", "xarray"))
VALUES = np.arange(12.0).reshape(3, 4)
LAT, LON = [60.2, 60.1, 60.0], [10, 10.1, 10.2, 10.3]


def degrees(values=VALUES, **attributes):
    return xarray.DataArray(values, {"lat": LAT, "lon": LON}, ("lat", "lon"), attrs=attributes)


@pytest.mark.parametrize("opening", [{}, {"masked": True}, {"mask_and_scale": True}])
@pytest.mark.parametrize("transform", [PLACE, PLACE * PLACE.rotation(30)])
def test_an_opened_raster_is_the_files_problem(tmp_path, opening, transform):
    path, stored = tmp_path / "a.tif", np.uint8([[[1, 255, 3, 4], [5, 255, 7, 8], [9, 9, 9, 9]]])
    with created(path, stored, transform, nodata=255) as dataset:
        dataset.scales, dataset.offsets = [0.5], [2]
    with rioxarray.open_rasterio(path, **opening) as array:
        problem = pnise_mpi.raster_problem(array, array.to_dataset(name="a"), (0, 0), (0, 3))
        _, part = placed_layers([array[:, 1:, 2:]], "a")
    layer = read_layer(path)
    np.testing.assert_array_equal(problem.layers, [layer.values] * 2)
    assert problem.description.grid.has_lonlat and problem.description.grid.matches(layer.grid)
    assert part.transform and part.matches(layer.grid.window(slice(1, 3), slice(2, 4)))


def test_the_second_layer_takes_the_order_of_the_first():
    other = degrees().sortby("lat").isel(lon=[2, 0, 3, 1]).rename(lat="y", lon="x").transpose()
    other = other.assign_coords(y=other.y.astype("f4")).expand_dims("time")
    layers, grid = placed_layers([degrees(), other, VALUES], "abc")
    np.testing.assert_array_equal(layers, [VALUES] * 3)
    assert grid.is_geographic and grid.transform == pytest.approx((0.1, 0, 9.95, 0, -0.1, 60.25))


def test_tables_are_matched_by_their_labels():
    table = pandas.DataFrame(VALUES, list("abc"), list("wxyz")).astype("Float64").replace(5, None)
    layers, grid = placed_layers([table, table.loc[list("cab"), list("zyxw")]], "ab")
    np.testing.assert_array_equal(layers, [np.where(VALUES == 5, np.nan, VALUES)] * 2)
    assert grid.transform is None


def test_tables_with_no_label_in_common_are_matched_by_position(caplog):
    tables = pandas.DataFrame(VALUES), pandas.DataFrame(VALUES, columns=list("zyxw"))
    np.testing.assert_array_equal(placed_layers(tables, "ab")[0], [VALUES] * 2)
    assert "matched by position" in caplog.text


def test_other_ways_to_mark_missing_cells():
    array = degrees(missing_value=[3, 4], nodata=7, valid_range=[1, 10])
    (values,), _ = placed_layers([array], "a")
    assert VALUES[np.isnan(values)].tolist() == [0, 3, 4, 7, 11]
    np.testing.assert_array_equal(array, np.arange(12).reshape(3, 4))


def test_a_given_transform_and_system_win():
    uneven = degrees().assign_coords(lon=[0, 1, 2, 9])
    _, grid = placed_layers([uneven], "a", PLACE, "EPSG:32616")
    assert grid.transform == PLACE[:6] and "16N" in grid.crs


def test_axes_in_kilometres():
    array = degrees().rename(lat="y", lon="x").rio.write_crs(3035)
    array.x.attrs["units"] = array.y.attrs["units"] = "km"
    assert placed_layers([array], "a")[1].transform == pytest.approx((100, 0, 9950, 0, -100, 60250))


@pytest.mark.parametrize(
    ("first", "second", "cause"),
    [
        (degrees(), degrees().assign_coords(lon=np.add(LON, 0.05)), "differ along x"),
        (degrees(), degrees(crs="EPSG:4267"), "the grids differ"),
        (degrees().assign_coords(lon=[0, 2, 1, 3]), VALUES, "lon coordinates are not evenly"),
        (degrees().expand_dims(band=2), VALUES, "choose one map"),
        (xarray.Dataset({"a": degrees(), "b": degrees()}), VALUES, "one variable .*: a, b"),
    ],
)
def test_refusals(first, second, cause):
    with pytest.raises(pnise_mpi.InputError, match=cause):
        pnise_mpi.raster_problem(first, second, (0, 0), (1, 1))


def test_longitude_first_is_routed_as_plain_cells_with_a_warning(caplog):
    layers, grid = placed_layers([degrees().transpose(), degrees()], "ab")
    np.testing.assert_array_equal(layers, [np.transpose(VALUES)] * 2)
    assert grid.transform is None and "pass its .transpose()" in caplog.text


def test_tables_with_other_row_numbers_or_with_numbers_as_text(caplog):
    table = pandas.DataFrame(VALUES)
    other = table.set_axis([1, 2, 3]).rename(columns=str).iloc[:, ::-1]
    np.testing.assert_array_equal(placed_layers([table, other], "ab")[0][1], VALUES)
    assert "along index" in caplog.text and "along columns" not in caplog.text


def test_uneven_coordinates_leave_a_plain_array(caplog):
    problems = [
        pnise_mpi.raster_problem(layer, VALUES, (0, 0), (2, 3))
        for layer in (degrees().assign_coords(lon=[0, 1, 2, 9]), VALUES)
    ]
    assert problems[0].description.fingerprint == problems[1].description.fingerprint
    assert "lon coordinates are not evenly spaced" in caplog.text
