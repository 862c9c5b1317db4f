"""A run on windows of a raster that is far too large to read."""

import numpy as np
import rasterio
from rasterio.windows import Window

import pnise_mpi
from tests.analysis.reporting.reading import cell_at, features, map_pixels

SIDE, ISLAND = 100_000, 60
CORNERS = {"north": (1024, 2048), "south": (90_112, 81_920)}  # The second's nodes need 64 bits.


def islands(path, seed):
    """Ten billion cells of no data, but for two small squares."""
    profile = {"crs": "EPSG:5070", "transform": rasterio.Affine(30, 0, -15e5, 0, -30, 32e5)}
    blocks = {"tiled": True, "blockxsize": 512, "blockysize": 512, "sparse_ok": True}
    with rasterio.open(
        path, "w", "GTiff", SIDE, SIDE, 1, dtype="uint8", nodata=0, **profile, **blocks
    ) as raster:
        for row, column in CORNERS.values():
            cost = np.random.default_rng(seed).integers(1, 9, (ISLAND, ISLAND), np.uint8)
            raster.write(cost, 1, window=Window(column, row, ISLAND, ISLAND))
    return path


def test_each_pair_opens_on_its_own_window(opened, tmp_path):
    layers = [islands(tmp_path / f"cost{seed}.tif", seed) for seed in (1, 2)]
    rows = [f"{name},{r + 20},{c + 20},{r + 40},{c + 40}\n" for name, (r, c) in CORNERS.items()]
    header = "name,source_row,source_col,target_row,target_col\n"
    (tmp_path / "pairs.csv").write_text(header + "".join(rows))
    result = pnise_mpi.solve(pnise_mpi.read_problem(*layers, pairs=tmp_path / "pairs.csv"))
    page = opened(result, detours=True, crossings=layers[0])
    assert "only the window" in page.inner_text("#map-note")
    for number, (name, corner) in enumerate(CORNERS.items()):
        page.select_option("#pair", index=number)
        pixels = map_pixels(page)
        assert np.abs(np.subtract(cell_at(page, 0, 0), corner) - 30).max() < 5
        is_grey = np.ptp(pixels, axis=2) < 4
        assert len(np.unique(pixels[is_grey][:, 0])) >= 8  # Each of the layer's costs.
        assert (pixels[..., 0] > pixels[..., 2] + 40).mean() > 0.05  # The detours.
        pnise_mpi.export(result, tmp_path / f"{name}.geojson", pair=name, knee=True)
        (saved,) = features(page, "#download")
        assert (
            str(saved["geometry"]["coordinates"][-1][0])
            in (tmp_path / f"{name}.geojson").read_text()
        )
