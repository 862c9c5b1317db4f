"""Costs from vector layers, and from several rasters."""

import json
from pathlib import Path

import numpy as np
import pyproj
import pytest
import shapely

import pnise_mpi
from pnise_mpi.formats.rasters import read_layer
from pnise_mpi.inputs.combined_costs import combine_costs
from pnise_mpi.inputs.vector_costs import burn_costs
from tests.rasters import PLACE, saved
from tests.vector_files import write_features

NAN = np.nan
BURN = ("costs", "vector", "zones.geojson", "--like", "grid.tif", "-o", "out.tif")
# In columns and rows of the grid. The costliest comes first, so the file's order cannot decide.
ZONES = [
    (shapely.box(1.2, 0.2, 2.8, 1.8), {"use": "Wetland", "code": 7, "price": 9.5, "gap": 1}),
    (shapely.box(0.2, 0.2, 1.8, 2.8), {"use": "farm", "code": 2, "price": 2, "gap": None}),
    (shapely.LineString([(3.5, 0.5), (3.5, 1.5)]), {"use": "road", "code": 3, "price": 0.5}),
    (shapely.Point(900, 900), {"use": "elsewhere", "code": 99, "price": -1}),
]


@pytest.fixture
def zones(pnise):
    saved("grid.tif", np.ones((3, 5)))
    to_degrees = pyproj.Transformer.from_crs(32616, 4326, always_xy=True).transform

    def in_degrees(shape):
        return shapely.transform(shape, lambda *p: to_degrees(*(PLACE * p)), interleaved=False)

    features = [
        {"type": "Feature", "geometry": in_degrees(shape).__geo_interface__, "properties": fields}
        for shape, fields in ZONES
    ]
    Path("zones.geojson").write_text(
        json.dumps({"type": "FeatureCollection", "features": features})
    )


def test_an_attribute_is_burned_and_the_highest_wins(pnise, zones):
    pnise(*BURN, "--attribute", "PRICE", "--background", 1)
    layer = read_layer("out.tif")
    assert layer.grid == read_layer("grid.tif").grid
    np.testing.assert_array_equal(layer.values, [[2, 9.5, 9.5, 0.5, 1]] * 2 + [[2, 2, 1, 1, 1]])


@pytest.mark.parametrize(
    ("attribute", "table"),
    [
        ("use", "Use;Cost\nwetland;barrier\nFarm;1,5\nroad;3\n"),
        ("code", "class,cost\n7,barrier\n2.0,1.5\n3,3\n"),
        ("code", "id,Code,cost\n2,7,barrier\n3,2,1.5\n7,3,3\n"),
        ("price", "id,value,price,cost\n1,1,9.5,barrier\n2,2,2,1.5\n3,3,0.5,3\n"),
    ],
)
def test_classes_take_their_costs_from_a_table(zones, attribute, table):
    Path("t.csv").write_text(table)
    costs = burn_costs("zones.geojson", "grid.tif", attribute=attribute, table="t.csv")
    np.testing.assert_array_equal(costs, [[1.5, NAN, NAN, 3, 0]] * 2 + [[1.5, 1.5, 0, 0, 0]])


@pytest.mark.parametrize("path", ["a.gpkg", "a.shp", "a.geojson"])
@pytest.mark.parametrize("words", [("TRUE", "false"), ("yes", "No"), (1, 0)])
def test_true_and_false_are_classes(zones, path, words):
    write_features(path, ["POINT (0.5 0.5)", "POINT (1.5 0.5)"], owned=[True, False])
    Path("t.csv").write_text("class,cost\n{},5\n{},2\n".format(*words))
    assert burn_costs(path, "grid.tif", attribute="owned", table="t.csv")[0, :2].tolist() == [5, 2]


@pytest.mark.parametrize("crs", [32616, 3857, 4326])
def test_only_features_within_the_buffer_need_a_cost(pnise, crs):
    x, y = pyproj.Transformer.from_crs(32616, crs, always_xy=True).transform(*PLACE * (0, 0))
    cell = 0.001 if crs == 4326 else 100
    saved("grid.tif", np.ones((3, 3)), (cell, 0, x, 0, -cell, y), f"EPSG:{crs}")
    dots = ["POINT (-0.5 1)", "POINT (-1 1)", "POINT (-500 1)"]
    write_features("a.gpkg", dots, price=[5, NAN, NAN])
    assert burn_costs("a.gpkg", "grid.tif", attribute="price", buffer=80).max() == 5
    with pytest.raises(pnise_mpi.InputError, match="feature 2: its price is missing"):
        burn_costs("a.gpkg", "grid.tif", attribute="price", buffer=120)


def test_a_costly_line_through_corners_is_paid_for(pnise):
    saved("grid.tif", np.ones((6, 6)))
    write_features("a.gpkg", ["LINESTRING (0.5 0.5, 5.5 5.5)"])
    costs = burn_costs("a.gpkg", "grid.tif", cost=1000, background=1)
    assert pnise_mpi.solve(pnise_mpi.raster_problem(costs, costs, (4, 1), (1, 4))).z1[0] > 500


def test_a_product_gives_a_discount_and_warns_of_zeros(zones, caplog):
    roads, land = "zones.geojson::use = 'road'", np.full((3, 5), 10.0)
    factors = burn_costs(roads, "grid.tif", cost=0.7, background=1)
    assert combine_costs([land, factors], method="product")[0].tolist() == [10, 10, 10, 7, 10]
    assert not caplog.text
    combine_costs([land, burn_costs(roads, "grid.tif", cost=0.7)], method="product")
    assert "layer 2 is 0 in most cells" in caplog.text


def test_one_cost_for_filtered_features_and_a_buffer(zones):
    roads = "zones.geojson::use = 'road'"
    costs = burn_costs(roads, "grid.tif", cost=4, buffer=60, background="barrier")
    np.testing.assert_array_equal(costs, [[NAN, NAN, 4, 4, 4]] * 2 + [[NAN, NAN, NAN, 4, NAN]])


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ([], "say what the features cost"),
        (["--attribute", "rent"], "no attribute 'rent'"),
        (["--attribute", "use"], "zones.geojson, feature 0, attribute use: 'Wetland' is no cost"),
        (["--attribute", "gap"], "zones.geojson, feature 1: its gap is missing"),
        (["--attribute", "use", "--table", "t.csv"], "t.csv lacks: Wetland (1 feature), road"),
        (["--cost", "-1"], "--cost must be"),
        (["--cost", 1, "--weights", 1], "--weights does not apply to costs vector"),
    ],
)
def test_refusals_of_a_vector_layer(refused, zones, options, words):
    Path("t.csv").write_text("class,cost\nfarm,1\n")
    assert words in refused(*BURN, *options)
    assert not Path("out.tif").exists()


def test_features_off_the_map_are_reported(pnise, zones):
    arguments = [word.replace("geojson", "geojson::code = 99") for word in BURN]
    assert "all off the map" in pnise(*arguments, "--attribute", "price").err


@pytest.fixture
def criteria(pnise):
    """The second has cells twice as large, and does not cover the last column."""
    first = np.array([[1, 2, 3, 4, 5], [6, 7, NAN, 9, 10.0]])
    saved("first.tif", first)
    saved("coarse.tif", np.array([[10.0, 1]]), (200, 0, 400_000, 0, -200, 4_106_000))
    np.save("plain.npy", np.eye(2, 5))
    return first, np.array([[10, 10, 1, 1, NAN]] * 2), np.eye(2, 5)


@pytest.mark.parametrize(
    ("method", "fold"), [("sum", np.sum), ("max", np.max), ("product", np.prod)]
)
def test_layers_are_aligned_weighed_and_combined(pnise, criteria, method, fold):
    files = ["length", "first.tif", "coarse.tif", "plain.npy"]
    err = pnise("costs", method, *files, "--weights", "4,1,0.5,8", "-o", "out.asc").err
    expected = fold([np.full((2, 5), 4), criteria[0], 0.5 * criteria[1], 8 * criteria[2]], axis=0)
    np.testing.assert_array_equal(read_layer("out.asc").values, expected)
    assert "coarse.tif does not cover 2 cells" in err


def test_arrays_a_given_grid_and_a_background(criteria):
    first = criteria[0].copy()
    costs = combine_costs(["coarse.tif", first], weights=[1, 0], like="first.tif", background=3)
    np.testing.assert_array_equal(costs, [[10, 10, 1, 1, 3], [10, 10, NAN, 1, 3]])
    np.testing.assert_array_equal(first, criteria[0])


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["first.tif", "coarse.tif", "--weights", "1"], "one number for each of 2 layers"),
        (["first.tif", "coarse.tif", "--weights", "1,-1"], "0 or more"),
        (["coarse.tif", "plain.npy"], "plain.npy: it has 2 rows x 5 columns"),
        (["first.tif", "negative.npy"], "negative.npy: 10 costs are negative"),
        (["length"], "at least one raster"),
        (["first.tif", "-o", "first.tif", "--overwrite"], "is also an input"),
    ],
)
def test_refusals_of_a_combination(refused, criteria, arguments, words):
    np.save("negative.npy", -np.ones((2, 5)))
    assert words in refused("costs", "sum", "-o", "out.tif", *arguments)


def test_length_is_a_layer_unless_a_file_has_that_name(refused, criteria):
    ends = {"source_cell": (0, 0), "target_cell": (0, 4)}
    assert (pnise_mpi.read_problem("length", "first.tif", **ends).layers[0] == 1).all()
    assert "only one" in refused(
        "solve", "length", "length", "--source-cell=0,0", "--target-cell=0,1"
    )
    Path("plain.npy").rename("length")
    assert pnise_mpi.read_problem("length", "first.tif", **ends).layers[0].sum() == 2
