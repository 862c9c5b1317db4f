import gzip
import zipfile
from pathlib import Path

import numpy as np
import pytest
import rasterio
import rasterio.shutil
import rasterio.warp
from rasterio.enums import ColorInterp

import pnise_mpi
from pnise_mpi.formats.rasters import read_layer
from pnise_mpi.geo.grid import Grid
from tests.oracles import assert_corners, corners_of
from tests.processes import ENDS, LAYERS
from tests.rasters import PLACE, created, saved


def test_nodata_in_the_bands_type_then_scale_and_offset(tmp_path):
    with created(tmp_path / "a.tif", np.float32([[[0.1, 2, -3.4e38, 7]]]), nodata=0.1) as dataset:
        dataset.scales, dataset.offsets = [0.5], [3]
    layer = read_layer(tmp_path / "a.tif", nodata=[-3.4e38])
    np.testing.assert_array_equal(layer.values, [[np.nan, 4, np.nan, 6.5]])


def test_alpha_mask_and_nodata_all_count_and_bands_can_be_picked(tmp_path):
    bands = np.uint8([[[1, 2, 3, 9]], [[5, 6, 7, 8]], [[0, 255, 128, 255]]])
    colours = [ColorInterp.gray, ColorInterp.undefined, ColorInterp.alpha]
    with created(
        tmp_path / "a.tif", bands, colours=colours, nodata=9, photometric="minisblack"
    ) as dataset:
        dataset.write_mask(np.uint8([[255, 0, 255, 255]]))
    np.testing.assert_array_equal(
        read_layer(tmp_path / "a.tif").values, [[np.nan, np.nan, 3, np.nan]]
    )
    np.testing.assert_array_equal(
        read_layer(tmp_path / "a.tif", 2).values, [[np.nan, np.nan, 7, 8]]
    )
    with pytest.raises(pnise_mpi.InputError, match="no band 4"):
        read_layer(tmp_path / "a.tif", 4)


def test_every_format_and_way_to_name_the_ends_gives_one_frontier(pnise):
    first, second = (read_layer(path).values for path in LAYERS)
    created("both.tif", [second, first]).close()
    np.save("first.npy", first)
    created(
        "fine.tif", [second.repeat(2, 0).repeat(2, 1)], PLACE * rasterio.Affine.scale(0.5)
    ).close()
    lonlat = rasterio.warp.transform("EPSG:32616", "EPSG:4326", [400_050], [4_100_050])
    pnise("solve", *LAYERS, *ENDS, "-o", "plain.h5")
    for arguments in (
        ["both.tif", "both.tif", "--band1", 2, "--band2", 1, *ENDS],
        ["first.npy", LAYERS[1], "--source-xy", "400001,4100099", "--target-xy", "407999,4105901"],
        [
            LAYERS[0],
            "fine.tif",
            "--align",
            "--source-lonlat",
            f"{lonlat[0][0]},{lonlat[1][0]}",
            *ENDS[2:],
        ],
    ):
        pnise("solve", *arguments, "-o", "other.h5", "--overwrite")
        assert_corners(pnise_mpi.load("other.h5"), corners_of(pnise_mpi.load("plain.h5")), rtol=0)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["missing.tif", LAYERS[1], *ENDS], ["missing.tif", "No such file"]),
        ([LAYERS[0], "junk.tif", *ENDS], ["junk.tif", "not a readable raster"]),
        (["length", "cut.tif", *ENDS], ["cut.tif", "not a readable raster"]),
        ([LAYERS[0], "cut.npy", *ENDS], ["cut.npy", "not a whole"]),
        (
            ["length", "vast.vrt", *ENDS[:2], "--target-cell", "800000,0"],
            ["vast.vrt", "GB of memory"],
        ),
        ([LAYERS[0], "small.npy", *ENDS], ["60 rows x 80", "small.npy has 2 rows x 2", "--align"]),
        ([LAYERS[0], "zone17.tif", *ENDS], ["zone 16N", "zone 17N"]),
        (
            [LAYERS[0], "holes.npy", *ENDS],
            ["holes.npy", "2 costs", "cell (1, 5)", "--nodata -9999"],
        ),
        ([*LAYERS, "--source-cell", "79,0", *ENDS[2:]], ["outside", "0 to 59", "swapping"]),
        ([*LAYERS, "--source-cell", "-1,0", *ENDS[2:]], ["(-1, 0), is outside"]),
        ([*LAYERS, "--source-xy", "4100050,400050", *ENDS[2:]], ["400000 to 408000", "swapping"]),
        (
            [*LAYERS, "--source-lonlat", "37.07,-88.08", *ENDS[2:]],
            ["latitude from 37.0", "swapping"],
        ),
        (
            [*LAYERS, "--source-cell", "23,40", *ENDS[2:]],
            ["barrier", "nearest open cell is (21, 40)"],
        ),
        ([*LAYERS, *ENDS[:2]], ["give the target"]),
        ([*LAYERS, *ENDS, "--undirected"], ["--undirected does not apply"]),
        ([*LAYERS, *ENDS, "-o", "nowhere/run.h5"], ["nowhere/run.h5", "no folder"]),
        ([*LAYERS, *ENDS, "-o", "junk.tif"], ["junk.tif exists"]),
    ],
)
def test_bad_input_is_named(refused, tmp_path, arguments, words):
    ones = np.ones((60, 80))
    created("zone17.tif", [ones], crs="EPSG:32617").close()
    np.save("small.npy", ones[:2, :2])
    ones[1, 5:7] = -9999
    np.save("holes.npy", ones)
    (tmp_path / "junk.tif").write_text("hello")
    (tmp_path / "cut.tif").write_bytes((tmp_path / "zone17.tif").read_bytes()[:9000])
    (tmp_path / "cut.npy").write_bytes((tmp_path / "holes.npy").read_bytes()[:9000])
    (tmp_path / "vast.vrt").write_text(
        '<VRTDataset rasterXSize="9000000" rasterYSize="9000000">'
        '<VRTRasterBand dataType="Byte" band="1"/></VRTDataset>'
    )
    message = refused("solve", *arguments)
    assert all(word in message for word in words), message
    assert not list(tmp_path.glob("*.h5")) + list(tmp_path.glob(".*"))


@pytest.mark.filterwarnings("ignore::rasterio.errors.NotGeoreferencedWarning")
def test_rasterios_sample_files_read_as_rasterio_reads_them(public_data):
    paths = sorted((public_data / "formats/geotiff").glob("*.tif"))
    assert paths
    for path in paths:
        with rasterio.open(path) as dataset:
            expected = dataset.read(1, masked=True).astype(float).filled(np.nan)
        np.testing.assert_array_equal(read_layer(path).values, expected, path.name)


@pytest.mark.parametrize(
    ("dtype", "tag", "cell"),
    [
        ("float32", -3.4e38, -3.4028235e38),
        ("float32", 3.4e38, 3.4028235e38),
        ("float64", -1.79e308, -1.7976931348623157e308),
        ("float64", 9999.9, float(np.float32(9999.9))),
        ("int16", 99.5, 99),
    ],
)
def test_what_gdal_masks_is_a_barrier(tmp_path, dtype, tag, cell):
    path = saved(tmp_path / "a.tif", np.array([[cell, 1]], dtype), nodata=tag)
    with rasterio.open(path) as dataset:
        assert dataset.read_masks(1).tolist() == [[0, 255]]
    np.testing.assert_array_equal(read_layer(path).values, [[np.nan, 1]])


@pytest.mark.parametrize("name", ["a.ntf", "a.vrt", "a.ers", "a.rst", "a.img", "a.tif.gz"])
def test_no_other_format_is_taken_for_a_text_grid(tmp_path, name):
    values = np.arange(1, 7, dtype="u1").reshape(2, 3)
    source = saved(tmp_path / "source.tif", values)
    if name.endswith(".gz"):
        (tmp_path / name).write_bytes(gzip.compress(source.read_bytes()))
    else:
        rasterio.shutil.copy(source, tmp_path / name)
    layer = read_layer(tmp_path / name)
    np.testing.assert_array_equal(layer.values, values)
    assert layer.grid.transform == PLACE[:6]


@pytest.mark.parametrize(("width", "nodata", "has_zeros"), [(3, "", 0), (4, "", 1), (4, "9", 0)])
def test_gaps_in_a_mosaic_are_reported(tmp_path, caplog, width, nodata, has_zeros):
    source = saved(tmp_path / "a.tif", np.ones((2, 3)))
    place = 'xOff="0" yOff="0" xSize="3" ySize="2"'
    (tmp_path / "a.vrt").write_text(
        f'<VRTDataset rasterXSize="{width}" rasterYSize="2"><VRTRasterBand band="1">'
        + (nodata and f"<NoDataValue>{nodata}</NoDataValue>")
        + f"<SimpleSource><SourceFilename>{source}</SourceFilename><SrcRect {place}/>"
        f"<DstRect {place}/></SimpleSource></VRTRasterBand></VRTDataset>"
    )
    assert (read_layer(tmp_path / "a.vrt").values == 0).any() == has_zeros
    assert ("leave gaps" in caplog.text) == has_zeros


def test_a_palettes_transparent_entries_are_barriers(tmp_path):
    with created(tmp_path / "a.png", np.uint8([[[0, 1, 2, 3]]]), driver="PNG") as dataset:
        dataset.write_colormap(1, {n: (9, 9, 9, alpha) for n, alpha in enumerate((0, 255, 0, 99))})
    np.testing.assert_array_equal(read_layer(tmp_path / "a.png").values, [[np.nan, 1, np.nan, 3]])


def test_a_raw_file_that_is_cut_short_gives_no_free_cells(tmp_path):
    path = saved(tmp_path / "a.bsq", np.ones((9, 9)), driver="ENVI")
    assert read_layer(path).values.all()
    path.write_bytes(path.read_bytes()[:-8])
    with pytest.raises(pnise_mpi.InputError, match=r"a\.bsq: the file is cut short"):
        read_layer(path)


@pytest.mark.parametrize("dtype", ["<f8", ">f8", "f4", "i2", "?"])
@pytest.mark.parametrize("order", "CF")
def test_npy_arrays_of_any_type_and_order(tmp_path, monkeypatch, dtype, order):
    monkeypatch.setattr("pnise_mpi.geo.grid.CELLS_A_STRIP", 10)
    bands = np.random.default_rng(0).integers(0, 9, (3, 5, 4)).astype(dtype, order=order)
    np.save(tmp_path / "a.npy", bands)
    (tmp_path / "a.npy.gz").write_bytes(gzip.compress((tmp_path / "a.npy").read_bytes()))
    for name in ("a.npy", "a.npy.gz"):
        values = read_layer(tmp_path / name, 2, [7]).values
        np.testing.assert_array_equal(values, np.where(bands[1] == 7, np.nan, bands[1]))


def test_a_large_raster_is_read_in_parts_or_only_around_a_grid(tmp_path, monkeypatch):
    monkeypatch.setattr("pnise_mpi.formats.grids.bands.CELLS_A_READ", 100)
    values = np.arange(90 * 70, dtype="f4").reshape(90, 70)
    path = saved(tmp_path / "a.tif", values, nodata=3000, tiled=True, blockxsize=16, blockysize=16)
    values[values == 3000] = np.nan
    whole = read_layer(path)
    np.testing.assert_array_equal(whole.values, values)
    lon, lat = whole.grid.to_lonlat(*whole.grid.xy(40, 50))
    part = read_layer(path, around=Grid(9, 9, (0.001, 0, lon, 0, -0.001, lat), "EPSG:4326"))
    top, left = map(round, whole.grid.position(*part.grid.xy(0, 0)))
    rows, columns = part.values.shape
    assert top < 40 < 50 < top + rows and left < 50 < 58 < left + columns and rows * columns < 400
    np.testing.assert_array_equal(part.values, values[top : top + rows, left : left + columns])


def test_zipped_rasters(pnise, refused):
    first, second = map(Path, LAYERS)
    saved("second.tif", read_layer(second).values)
    with zipfile.ZipFile("one.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.write(first, "maps/a.asc")
        archive.write(first.with_suffix(".prj"), "maps/a.prj")
        archive.writestr("README.txt", "Synthetic.")
        archive.writestr("__MACOSX/maps/._a.asc", "\0")
    with zipfile.ZipFile("two.zip", "w") as archive:
        archive.write("second.tif")
        archive.writestr("bad.asc", "ncols 1\nnrows 1\nx")
    assert read_layer("one.zip").grid == read_layer(first).grid
    pnise("solve", *LAYERS, *ENDS, "-o", "plain.h5")
    for name in ("two.zip/second.tif", "/vsizip/two.zip/second.tif", "zip://two.zip!second.tif"):
        pnise("solve", "one.zip", name, *ENDS, "-o", "zipped.h5", "--overwrite")
        assert_corners(pnise_mpi.load("zipped.h5"), corners_of(pnise_mpi.load("plain.h5")), rtol=0)
        pnise("verify", "zipped.h5", "--sample", 1)
    Path("cut.zip").write_bytes(Path("one.zip").read_bytes()[:-30])
    for name, words in (
        ("two.zip", "name one, as in two.zip/second.tif"),
        ("two.zip/third.tif", "it has no third.tif"),
        ("two.zip/bad.asc", "two.zip/bad.asc, line 3"),
        ("cut.zip", "cut.zip: the zip file is damaged"),
    ):
        assert words in refused("solve", "one.zip", name, *ENDS)


def test_slips_with_vector_files_name_the_right_flag(refused):
    np.save("a.npy", np.ones((2, 2)))
    assert "--source-file" in refused("solve", "a.npy", "a.npy", "--source", "plant.kml")
    assert "repeat --barriers" in refused("solve", "a.npy", "a.npy", "--barriers", "a.shp", "b.shp")
