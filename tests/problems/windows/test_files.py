"""Windows on real files, through the command."""

import numpy as np
import pytest
import rasterio
import rasterio.shutil

import pnise_mpi
from pnise_mpi.inputs import input_files
from pnise_mpi.problems.windows import clip, growing, problem
from pnise_mpi.result import description_of
from tests.processes import PNISE, run
from tests.rasters import PLACE, saved
from tests.vector_files import write_features

COSTS = np.random.default_rng(0).integers(1, 9, (2, 60, 80), np.uint8)
ENDS = ["--source-cell", "33,35", "--target-cell", "27,43"]
SOLVE = ["solve", "a.tif", "b.tif", *ENDS, "-o", "run.h5"]
SIDE, FAR = 100_000, 90_000


@pytest.fixture
def layers(pnise):
    return [saved(name, cost) for name, cost in zip(("a.tif", "b.tif"), COSTS, strict=True)]


def national(name, patches, nodata=0):
    """Ten billion cells, of which only the patches are stored. The rest are 0."""
    options = {"tiled": True, "blockxsize": 1024, "blockysize": 1024, "sparse_ok": True}
    shape = (SIDE, SIDE, 1, "EPSG:32616", rasterio.Affine(1, 0, 4e5, 0, -1, 4e6), "uint8", nodata)
    with rasterio.open(name, "w", "GTiff", *shape, compress="zstd", **options) as dataset:
        for (top, left), patch in patches.items():
            dataset.write(patch, 1, window=((top, top + 60), (left, left + 80)))
    return name


def mosaic(name, tiles):
    """`tiles` maps a file to its place in the mosaic and in itself: left, top, width, height."""
    rectangle = '<{} xOff="{}" yOff="{}" xSize="{}" ySize="{}"/>'.format
    sources = "".join(
        f'<SimpleSource><SourceFilename relativeToVRT="1">{file}</SourceFilename>'
        f"{rectangle('SrcRect', *place)}{rectangle('DstRect', *place)}</SimpleSource>"
        for file, place in tiles.items()
    )
    with open(name, "w") as stream:
        stream.write(
            '<VRTDataset rasterXSize="80" rasterYSize="60"><SRS>EPSG:32616</SRS>'
            f"<GeoTransform>{','.join(map(str, PLACE.to_gdal()))}</GeoTransform>"
            f'<VRTRasterBand dataType="Byte" band="1">{sources}</VRTRasterBand></VRTDataset>'
        )
    return name


def corners(result):
    return result.frontiers[0].z[result.extreme]


def expected(*costs):
    return corners(pnise_mpi.solve(pnise_mpi.raster_problem([*costs], (33, 35), (27, 43))))


def test_ten_billion_cells_keep_their_numbers(pnise):
    files = [national(f"{n}.tif", {(FAR, FAR): cost}) for n, cost in enumerate(COSTS)]
    ends = ["--source-cell", f"{FAR + 33},{FAR + 35}", "--target-cell", f"{FAR + 27},{FAR + 43}"]
    pnise("solve", *files, *ends, "-o", "run.h5")
    result = pnise_mpi.load("run.h5")
    np.testing.assert_allclose(corners(result), expected(*COSTS))
    assert result.paths[0][0] == (FAR + 33) * SIDE + FAR + 35 > 2**32
    window, preview = description_of(result).window_of(0), description_of(result).preview
    assert (preview.top, preview.left, preview.step) == (*window.cell(0), 1)
    assert preview.levels.shape == (2, *window.shape) and window.size < 20_000
    pnise("verify", "run.h5")


@pytest.mark.launches
def test_ranks_find_and_solve_the_windows_of_scattered_pairs(tmp_path):
    places = [(0, 0), (FAR, 5), (500, FAR)]
    files = [national(tmp_path / f"{n}.tif", dict.fromkeys(places, c)) for n, c in enumerate(COSTS)]
    rows = [f"{top + 33},{left + 35},{top + 27},{left + 43}" for top, left in [*places, (999, 0)]]
    header = "source_row,source_col,target_row,target_col"
    (tmp_path / "pairs.csv").write_text("\n".join([header, *rows]))
    run([*PNISE, "solve", *files, "--pairs", "pairs.csv", "-o", "run.h5"], tmp_path, ranks=2)
    *found, failed = pnise_mpi.load(tmp_path / "run.h5").frontiers
    for frontier, (top, left) in zip(found, places, strict=True):
        np.testing.assert_allclose(frontier.z[frontier.extreme], expected(*COSTS))
        assert divmod(frontier.paths[0][0], SIDE) == (top + 33, left + 35)
    assert "cell (1032, 35), is on a barrier" in failed.failure


def test_a_window_that_outgrows_memory_is_refused_before_it_is_read(refused, monkeypatch):
    """The ends lie on two endless strips of land."""
    land = np.zeros((60, 80), np.uint8)
    land[:, [10, 20]] = 1
    file = national("a.tif", {(top, 0): land for top in range(0, 600, 60)})
    monkeypatch.setattr(growing, "LAYER_BYTES", 0)
    monkeypatch.setattr(growing, "raster_bytes", lambda cells, *_: 1e15 * (cells > 30_000))
    message = refused("solve", file, "length", "--source-cell", "300,10", "--target-cell", "300,20")
    assert all(words in message for words in ("a.tif: a window of", "barriers may part the ends"))


@pytest.mark.usefixtures("tiny_windows", "layers")
@pytest.mark.parametrize("form", ["cog", "mosaic", "south-up", "coarse", "coarse text"])
def test_a_second_layer_in_each_form_gives_the_whole_rasters_corners(pnise, form, monkeypatch):
    second, name, options = COSTS[1], "c.tif", []
    if form == "cog":
        rasterio.shutil.copy("b.tif", name, "COG")
    elif form == "mosaic":
        mosaic("inner.vrt", {"b.tif": (0, 0, 40, 60)})
        name = mosaic("c.vrt", {"inner.vrt": (0, 0, 40, 60), "b.tif": (40, 0, 40, 60)})
    elif form == "south-up":
        saved(name, second[::-1], (100, 0, 400_000, 0, 100, 4_100_000))
    else:
        name, driver = ("c.asc", "AAIGrid") if "text" in form else (name, "GTiff")
        saved("coarse.tif", second[::4, ::4], PLACE * rasterio.Affine.scale(4))
        rasterio.shutil.copy("coarse.tif", name, driver)
        second, options = second[::4, ::4].repeat(4, 0).repeat(4, 1), ["--align"]
        monkeypatch.setattr(problem, "READ_WHOLE_CELLS", 1000)
    assert "gaps" not in pnise("solve", "a.tif", name, *ENDS, *options, "-o", "run.h5").err
    result = pnise_mpi.load("run.h5")
    assert description_of(result).window_of(0).size < second.size / 2
    np.testing.assert_allclose(corners(result), expected(COSTS[0], second))


@pytest.mark.usefixtures("tiny_windows", "layers")
def test_faults_within_the_window_are_named_by_the_whole_rasters_cells(pnise, refused):
    holed = COSTS[1].astype(np.int16)
    holed[30, 40] = -9999
    assert "-9999 at cell (30, 40)" in refused("solve", "a.tif", saved("c.tif", holed), *ENDS)
    gap = mosaic("c.vrt", {"b.tif": (0, 0, 40, 60), "a.tif": (42, 0, 38, 60)})
    assert pnise("solve", "a.tif", gap, *ENDS).err.count("leave gaps") == 1


@pytest.mark.usefixtures("tiny_windows", "layers")
def test_a_resume_minds_only_changes_within_the_window(pnise, refused):
    pnise(*SOLVE, "--max-solutions", 3)
    for cell in ((30, 40), (0, 0)):
        changed = COSTS[1].copy()
        changed[cell] += 1
        saved("b.tif", changed)
        if cell == (30, 40):
            assert "b.tif changed" in refused(*SOLVE, "--resume")
    pnise(*SOLVE, "--resume", "--pareto")
    result = pnise_mpi.load("run.h5")
    assert result.complete and description_of(result).windows
    whole = pnise_mpi.solve(pnise_mpi.raster_problem(*COSTS, (33, 35), (27, 43)), pareto=True)
    np.testing.assert_allclose(result.z, whole.z)


@pytest.mark.usefixtures("layers")
def test_a_run_that_read_the_whole_raster_resumes_on_all_of_it(pnise, request, monkeypatch):
    """As do those of the releases, which also hashed any raster in one pass."""
    pnise(*SOLVE, "--max-solutions", 3)
    request.getfixturevalue("tiny_windows")
    monkeypatch.setattr(clip, "ONE_PASS_CELLS", 0)
    pnise(*SOLVE, "--resume")
    result = pnise_mpi.load("run.h5")
    assert result.info["resumes"] == 1 and not description_of(result).windows
    np.testing.assert_allclose(corners(result), expected(*COSTS))
    pnise("verify", "run.h5")


@pytest.mark.usefixtures("tiny_windows", "layers")
def test_a_large_file_is_known_by_samples_and_by_its_window(pnise, refused, monkeypatch):
    for name, value in (("LARGE_BYTES", 1000), ("SAMPLES", 2), ("SAMPLE_BYTES", 100)):
        monkeypatch.setattr(input_files, name, value)
    pnise(*SOLVE)
    assert all("sampled" in entry for entry in pnise_mpi.load("run.h5").info["inputs"])
    pnise("verify", "run.h5")
    changed = COSTS[1].copy()
    changed[30, 40] += 1
    saved("b.tif", changed)
    assert "changed since the run, within rows" in refused("verify", "run.h5")


@pytest.mark.usefixtures("layers")
def test_each_source_names_its_pairs_and_their_best_targets(pnise, refused, request):
    sites = ["POINT (5.5 5.5)", "POINT (70.5 50.5)", "POINT (40.5 30.5)", "POINT (500 5)"]
    write_features("sites.gpkg", sites, name=["North", "South", "Shut", "Far"])
    write_features("grid.gpkg", ["POINT (9.5 12.5)", "LINESTRING (0 57, 80 56)"], name=["A", "B"])
    write_features("wall.gpkg", ["LINESTRING (3 9.5, 12 9.5)", "POINT (40.5 30.5)"])
    files = ["--source-file", "sites.gpkg", "--target-file", "grid.gpkg", "--barriers", "wall.gpkg"]
    results = []
    for output in ("whole.h5", "windows.h5"):
        err = pnise("solve", "a.tif", "b.tif", *files, "--each-source", "-o", output).err
        assert "1 of 4 features get no pair" in err and "closed by the barriers of wall" in err
        results.append(pnise_mpi.load(output).frontiers)
        request.getfixturevalue("tiny_windows")
    for north, south, shut in results:
        assert (north.name, north.features[0]) == ("North", ("North", "A"))
        assert (south.features[0], shut.name, len(shut)) == (("South", "B"), "Shut", 0)
    for whole, windowed in zip(*results, strict=True):
        np.testing.assert_allclose(windowed.z[windowed.extreme], whole.z[whole.extreme])
    assert "each feature of --source-file" in refused(*SOLVE, "--each-source")
