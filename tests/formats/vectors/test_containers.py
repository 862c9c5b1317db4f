"""Paths, archives, the parts of a Shapefile, and tables of points."""

import shutil
import zipfile
from pathlib import Path

import numpy as np
import pyogrio.raw
import pytest
import shapely

from pnise_mpi import InputError
from pnise_mpi.formats.vectors import read_features, read_features_on
from tests.vector_files import GRID, UTM, write_features


def dots(path, count):
    return write_features(path, ["POINT (1 1)"] * count, n=list(range(count)))


def pack(path, folders):
    """Each folder of the archive gets the files that match its pattern."""
    with zipfile.ZipFile(path, "w") as archive:
        for folder, pattern in folders.items():
            for file in Path().glob(pattern):
                archive.writestr(folder + file.name, file.read_bytes())


@pytest.mark.parametrize("suffix", [".gpkg", ".shp", ".geojson"])
@pytest.mark.parametrize("stem", ["!data/a", "data/a;2", "data/a?", "b!a", "x.zip!/a", "#1 50%/a"])
def test_marks_in_a_path_mean_nothing(stem, suffix):
    dots(f"a{suffix}", 2)
    Path(stem).parent.mkdir(exist_ok=True)
    for file in Path().glob("a.*"):
        file.rename(stem + file.suffix)
    dots(f"a{suffix}", 1)
    assert len(read_features(stem + suffix)) == 2


def test_an_archive_is_searched_through_its_folders():
    dots("a.shp", 1), dots("b.shp", 2), dots("c.gpkg", 3)
    Path("notes.json").write_text("{}")
    pack("one!.ZIP", {"x\\y\\": "a.*", "__MACOSX/x/._": "a.*", "": "notes.json"})
    pack("many.zip", {"old/": "a.*", "new/": "[ab].*", "": "c.gpkg"})
    counts = {"one!.ZIP": 1, "many.zip:B": 2, "many.zip:c:n > 0": 2, "many.zip:old/a.shp": 1}
    counts |= {"many.zip/new/b.shp": 2, "many.zip/c.gpkg::n = 1": 1, ".:b": 2}
    assert {name: len(read_features(name)) for name in counts} == counts
    pack("none.zip", {})
    pack("lone.zip", {"x/": "a.shp"})
    for name, cause in {
        "many.zip": "layers old/a.shp, .*; choose one",
        "many.zip/d.shp": "has no d.shp",
        "none.zip": "holds no vector file",
        "lone.zip": r"^lone.zip: .*open lone.zip/x/a.shx",
    }.items():
        with pytest.raises(InputError, match=cause):
            read_features(name)


@pytest.mark.parametrize("suffix", [".dbf", ".shx", ".shp"])
def test_a_shapefiles_parts_must_agree(suffix):
    dots("a.shp", 3), dots("b.shp", 2), dots("c.shp", 3)
    shutil.copy(f"b{suffix}", f"a{suffix}")
    Path(f"c{suffix}").write_bytes(Path(f"c{suffix}").read_bytes()[:-8])
    for path in ("a.shp", "c.shp"):
        with pytest.raises(InputError, match=f"^{path}: .* cut short"):
            read_features(path)


def test_a_multipatch_is_its_footprint(caplog):
    corners = [(0, 0, 8), (3, 0, 8), (3, 3, 8), (0, 3, 8), (0, 0, 0)]
    faces = [
        shapely.Polygon([corners[i] for i in face]) for face in ((0, 1, 2), (2, 3, 0), (0, 1, 4))
    ]
    blobs = np.array([shapely.MultiPolygon(faces).wkb], object)
    options = {"geometry_type": "Unknown", "layer_options": {"SHPT": "MULTIPATCH"}}
    pyogrio.raw.write("a.shp", blobs, [], [], crs=UTM, **options)
    assert read_features("a.shp").shapes[0].equals(shapely.box(0, 0, 3, 3)) and not caplog.text


def test_a_table_of_points():
    x, y = GRID.xy(2.5, 7.5)
    lon, lat = GRID.to_lonlat(x, y)
    tables = [
        f"name,kv,lon,lat\nA,69,0,0\nB,230,{lon},{lat}\n",
        f"Sites\n\nLatitude;Longitude;Name;kV\n{lat};{lon};B;".replace(".", ",") + "1.000",
        f"X (m)\tY (m)\tname\tkv\n{x}\t{y}\tB\t1000\n",
        f'WKT,name,kv\n"POINT ({x} {y})",B,230\n',
    ]
    for table in tables:
        Path("a.csv").write_text(table)
        features = read_features_on("a.csv::kv > 100", GRID)
        assert features.distinct_names() == ["B"]
        assert features.shapes[0].distance(shapely.Point(x, y)) < 1e-3
    for table, cause in {"lon,lat\n37,-118": "line 2: .* swapped", "x,y\n1,": "line 2, co"}.items():
        Path("a.csv").write_text(table)
        with pytest.raises(InputError, match=cause):
            read_features("a.csv")
