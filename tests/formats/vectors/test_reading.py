"""Reading vector files onto a map."""

import gzip
import json
import zipfile
from pathlib import Path

import numpy as np
import pytest

from pnise_mpi import InputError
from pnise_mpi.formats.vectors import read_features, read_features_on, read_vector_pairs
from pnise_mpi.geo.burning import cells_by_shape
from pnise_mpi.geo.grid import Grid
from tests.vector_files import GRID, UTM, write_features

BOX = "POLYGON ((2.5 1.5, 4.5 1.5, 4.5 2.5, 2.5 2.5, 2.5 1.5))"
BOX_CELLS = [(row, column) for row in (1, 2) for column in (2, 3, 4)]


def cells(features, grid=GRID):
    found = cells_by_shape(features.shapes, grid)
    return [[divmod(cell, grid.columns) for cell in own.tolist()] for own in found]


def read_cells(name, grid=GRID):
    return cells(read_features_on(name, grid), grid)


def write_json(path, kind, coordinates):
    with open(path, "w") as file:
        json.dump({"type": kind, "coordinates": coordinates}, file)
    return path


@pytest.mark.parametrize(
    ("path", "crs"),
    [
        ("a.gpkg", UTM),
        ("a.gpkg", "EPSG:4326"),
        ("a.shp", "EPSG:3435"),  # In feet.
        ("a.shp", "EPSG:3857"),
        ("a.geojson", "EPSG:5070"),
        ("a.kml", "EPSG:4326"),
        ("odd:name é.fgb", "EPSG:4269"),
    ],
)
def test_every_format_and_system_gives_the_same_cells(path, crs):
    write_features("plain" + path[path.rindex(".") :], [BOX], crs, name=["Étang"])
    for file in list(Path().glob("plain.*")):
        file.rename(Path(path).with_suffix(file.suffix))
    assert read_cells(path) == [BOX_CELLS]
    assert read_features(path).name(0) == "Étang"


def test_packed_files_are_read():
    write_features("a.shp", [BOX])
    with zipfile.ZipFile("a.zip", "w") as archive:
        for suffix in ("shp", "shx", "dbf", "prj"):
            archive.write(f"a.{suffix}")
    text = Path(write_features("a.geojson", [BOX])).read_bytes()
    Path("a.geojson.gz").write_bytes(gzip.compress(text))
    assert read_cells("a.zip") == read_cells("a.geojson.gz") == [BOX_CELLS]


@pytest.mark.parametrize("encoding", ["utf-16", "utf-8-sig", "cp1252"])
@pytest.mark.parametrize("path", ["a.geojson", "a.kml"])
def test_text_files_may_be_saved_in_other_encodings(path, encoding):
    text = Path(write_features(path, [BOX], "EPSG:4326", name=["Étang"])).read_text("utf-8")
    Path(path).write_text(text.replace("utf-8", encoding.removesuffix("-sig")), encoding)
    assert read_cells(path) == [BOX_CELLS] and read_features(path).name(0) == "Étang"


def test_a_feature_that_gdal_would_skip_is_refused():
    text = Path(write_features("a.geojson", [BOX, BOX])).read_text()
    Path("a.geojson").write_text(text.replace('"Feature"', '"feature"', 1))
    with pytest.raises(InputError, match="feature 0: its type must be 'Feature'"):
        read_features("a.geojson")


def test_a_layer_and_a_filter_choose_features():
    write_features("a.gpkg", [BOX], layer="ponds")
    dots = ["POINT (0.5 0.5)", "POINT (1.5 0.5)"]
    write_features("a.gpkg", dots, layer="towers", kv=[69, 230], note=["a:b", "c"])
    assert read_cells("a.gpkg:PONDS") == [BOX_CELLS]
    assert read_cells("a.gpkg:towers:kv > 100") == [[(0, 1)]]
    assert read_cells("a.gpkg:towers:note = 'a:b'") == [[(0, 0)]]
    for name, cause in {
        "a.gpkg": "layers ponds, towers; choose one, as in a.gpkg:ponds",
        "a.gpkg:roads": "no layer 'roads'; it has ponds, towers",
        "a.gpkg:towers:kv > 999": "no feature passes the filter",
        "a.gpkg:towers:volts > 1": "cannot apply the filter",
        "b.gpkg:towers": "b.gpkg: cannot read: No such file",
    }.items():
        with pytest.raises(InputError, match=cause):
            read_features(name)


def test_broken_and_empty_files_are_named():
    write_features("none.gpkg", [])
    write_features("null.gpkg", [None])
    write_features("lone.shp", [BOX])
    Path("lone.shx").unlink()
    Path("blank.geojson").write_text("")
    Path("cut.geojson").write_text('{"type": "FeatureCollection", "features": [{"ty')
    Path("table.csv").write_text("a,b\n1,2\n")
    for path, cause in {
        "none.gpkg": "the layer has no features",
        "null.gpkg": "none of its features has a geometry",
        "lone.shp": "lone.shx",
        "blank.geojson": "the file is empty",
        "cut.geojson": "not a readable vector file",
        "table.csv": "no header row names the columns lon,lat or x,y",
    }.items():
        with pytest.raises(InputError, match=f"^{path}.*{cause}"):
            read_features(path)


def test_a_missing_system_is_the_maps_if_that_fits(caplog):
    for path in ("a.shp", "a.gpkg", "a.geojson"):
        assert read_cells(write_features(path, [BOX], stated=False)) == [BOX_CELLS]
        assert f"{path}: it states no coordinate system" in caplog.text
    with pytest.raises(InputError, match=r"b.shp: it states no .* off the map"):
        read_cells(write_features("b.shp", [BOX], "EPSG:4326", stated=False))
    with pytest.raises(InputError, match=r"c.shp: the rasters state no .* --crs"):
        read_cells(write_features("c.shp", [BOX], "EPSG:4326"), Grid(60, 80, GRID.transform))
    with pytest.raises(InputError, match="but the rasters have none"):
        read_cells("c.shp", Grid(60, 80))


def test_invalid_polygons_keep_all_their_land(caplog):
    square = "(({0} {0}, {1} {0}, {1} {1}, {0} {1}, {0} {0}))"
    overlapping = f"MULTIPOLYGON ({square.format(0, 6)}, {square.format(2, 8)})"
    bow_tie, flat = (
        "POLYGON ((0 0, 8 8, 8 0, 0 8, 0 0))",
        "POLYGON ((0.5 0.5, 2.5 0.5, 1 0.5, 0.5 0.5))",
    )
    found = read_cells(write_features("a.gpkg", [overlapping, bow_tie, flat]))
    assert len(found[0]) == 36 + 36 - 16
    assert {(4, 0), (4, 7)} < set(found[1]) and (0, 4) not in found[1]
    assert found[2] == [(0, 0), (0, 1), (0, 2)]
    assert "a.gpkg, feature 1: it is invalid and was repaired (so too 2 more)" in caplog.text


def test_a_long_edge_follows_its_own_system():
    """A parallel curves in UTM, and this one runs on round the world."""
    lat = GRID.to_lonlat(*GRID.xy(30.5, 40.5))[1]
    found = read_cells(write_json("a.json", "LineString", [[-179, lat], [179, lat]]))[0]
    assert (30, 40) in found and {column for _, column in found} == set(range(80))
    world = [[[-180, -90], [180, -90], [180, 90], [-180, 90], [-180, -90]]]
    assert len(read_cells(write_json("b.json", "Polygon", world))[0]) == 60 * 80


def test_a_grid_may_run_past_180_degrees():
    pacific = Grid(2, 4, (10.0, 0.0, 160.0, 0.0, -10.0, 20.0), "EPSG:4326")
    path = write_json("a.json", "MultiPoint", [[175, 5], [-175, 15]])
    assert read_cells(path, pacific) == [[(0, 2), (1, 1)]]


def pairs_in(path):
    return {name: [*map(cells, ends)] for name, ends in read_vector_pairs(path, GRID).items()}


def test_pairs_are_lines_or_features_that_share_a_name():
    line = "LINESTRING (0.5 1.5, -900 900, 2.5 3.5)"
    write_features("a.gpkg", [line], "EPSG:4326", name=["A"])
    dots = [f"POINT ({n}.5 0.5)" for n in range(3)]
    write_features("b.gpkg", dots, pair=[7, 7, 7], role=["Target", "source", "target"])
    write_features("c.gpkg", dots[:2], pair=["C", "C"])
    assert pairs_in("a.gpkg") == {"A": [[[(1, 0)]], [[(3, 2)]]]}
    assert pairs_in("b.gpkg") == {"7": [[[(0, 1)]], [[(0, 0)], [(0, 2)]]]}
    assert pairs_in("c.gpkg") == {"C": [[[(0, 0)]], [[(0, 1)]]]}
    for number, (shapes, fields, cause) in enumerate(
        [
            (dots, {}, "feature 1: a pair is a line .* one Point"),
            (dots, {"pair": [1, 1, 1]}, "needs an attribute `role`"),
            (dots, {"pair": [1, 1, 2], "role": ["from", "to", "from"]}, "'2' has no target"),
            (dots, {"pair": [1, 1, np.nan]}, "feature 3: its attribute `pair` is empty"),
            ([line, line], {"name": ["A", "A"]}, "'A' is used twice"),
        ]
    ):
        with pytest.raises(InputError, match=cause):
            pairs_in(write_features(f"{number}.gpkg", shapes, **fields))


def test_an_agencys_name_column_names_features_but_not_pairs():
    lines = ["LINESTRING (1 1, 5 5)", "LINESTRING (2 1, 9 5)"]
    path = write_features("lines.gpkg", lines, kv=[115, 230], LINE_NAME=["Oak", "Oak"])
    assert read_features(path).name(0) == "Oak"
    assert list(read_vector_pairs(path, GRID)) == ["1", "2"]


@pytest.mark.parametrize(
    ("name", "advice"),
    [
        ("land.gpkg:kv > 200", '"land.gpkg::kv > 200"'),
        ("land.gpkg::owner = Smith", "'single quotes', and the attributes are: kv, owner"),
        ("land.gpkg::volts > 200", "the attributes are: kv, owner"),
        ("land.tif", "this is a raster"),
    ],
)
def test_a_slip_in_a_name_gets_advice(name, advice):
    write_features("land.gpkg", [BOX], kv=[230], owner=["Smith"])
    Path("land.tif").write_bytes(b"II*\0")
    with pytest.raises(InputError) as raised:
        read_features(name)
    assert advice in str(raised.value)


@pytest.mark.parametrize(
    "parts",
    [
        "(8.5 3.5, 18.5 3.5), (1.5 3.5, 8.5 3.5)",
        "(8.5 3.5, 18.5 3.5), (4.5 3.5, 1.5 3.5), (4.5 3.5, 8.5 3.5)",
        "(12.6 3.5, 18.5 3.5), (1.5 3.5, 6 9), (6.1 9, 12.5 3.5)",
    ],
)
def test_a_pairs_line_may_come_in_parts(parts):
    write_features("a.gpkg", [f"MULTILINESTRING ({parts})"])
    assert pairs_in("a.gpkg") == {"1": [[[(3, 1)]], [[(3, 18)]]]}


@pytest.mark.parametrize("parts", ["(1 1, 5 5), (5 5, 9 5), (5 5, 5 9)", "(1 1, 2 2), (9 9, 9 8)"])
def test_a_pairs_line_must_have_two_ends(parts):
    with pytest.raises(InputError, match="feature 1: its parts do not join"):
        pairs_in(write_features("a.gpkg", [f"MULTILINESTRING ({parts})"]))


def test_the_only_layer_of_lines_needs_no_name():
    points = "".join(f'<trkpt lat="37" lon="{lon}"/>' for lon in (-88, -87))
    Path("a.gpx").write_text(
        f'<gpx version="1.1"><wpt lat="1" lon="2"/><trk><trkseg>{points}</trkseg></trk></gpx>'
    )
    assert read_features("a.gpx", lines=True).shapes[0].bounds == (-88, 37, -87, 37)
    with pytest.raises(InputError, match="choose one"):
        read_features("a.gpx")
