"""Layers stay in float32 where that is exact, and large ones are handled on several threads."""

import numpy as np
import pytest

import pnise_mpi
from pnise_mpi.formats.grids import bands
from pnise_mpi.geo import grid, threads
from pnise_mpi.problems.base import describe
from pnise_mpi.problems.windows.checksums import in_one_pass
from tests.rasters import saved

COSTS = np.random.default_rng(0).integers(1, 200, (2, 40, 30))
ENDS = {"source_cell": (0, 0), "target_cell": (39, 29)}


@pytest.mark.parametrize(
    ("values", "kept"),
    [
        (COSTS[0].astype(np.uint8), np.float32),
        (COSTS[0].astype(np.float32) / 7, np.float32),
        (COSTS[0] / 4, np.float32),
        (COSTS[0] / 7, np.float64),
        (np.where(COSTS[0] == COSTS[0, 0, 0], 2**24 + 1, COSTS[0]).astype(np.int32), np.float64),
    ],
)
def test_a_layer_is_narrow_only_if_that_is_exact(tmp_path, values, kept):
    np.save(tmp_path / "a.npy", values)
    files = tmp_path / "a.npy", saved(tmp_path / "a.tif", values)
    arrays = pnise_mpi.raster_problem([values], (0, 0), (1, 1))
    for layer in (*pnise_mpi.read_problem(*files, **ENDS).layers, *arrays.layers):
        assert layer.dtype == kept and np.array_equal(layer, values)


def test_a_narrow_layer_has_the_fingerprint_and_the_means_of_a_wide_one():
    narrow = COSTS.astype(np.float32) / 7
    narrow[0, 5, 5] = np.nan
    wide = narrow.astype(np.float64)
    hashed = [describe("raster", [layer], None) for layer in (in_one_pass(narrow[0]), wide[0])]
    assert hashed[0].fingerprint == hashed[1].fingerprint
    means = pnise_mpi.raster_problem(*narrow, (0, 0), (39, 29), width=2).priced_layers()[1]
    cross = wide[1, [20, 19, 21, 20, 20], [9, 9, 9, 8, 10]]
    assert means[20, 9] == pytest.approx(cross.mean(), rel=1e-14)


def test_threads_read_the_same_problem(tmp_path, monkeypatch):
    options = {"tiled": True, "blockxsize": 16, "blockysize": 16, "nodata": 7}
    layers = COSTS.astype(np.int16)
    files = [saved(tmp_path / f"{n}.tif", cost, **options) for n, cost in enumerate(layers)]
    monkeypatch.setattr(threads, "CELLS_A_THREAD", 1)
    monkeypatch.setattr(grid, "CELLS_A_STRIP", 1)
    monkeypatch.setattr(bands, "CELLS_A_READ", 1)
    problem = pnise_mpi.read_problem(*files, **ENDS)
    np.testing.assert_array_equal(problem.layers, np.where(layers == 7, np.nan, layers))
    np.testing.assert_array_equal(problem.closures.cause, (layers == 7).any(axis=0))
