"""Routes that are compressed on threads, as HDF5's own filters read them back."""

import h5py
import numpy as np
import pytest

from pnise_mpi.geo import threads
from pnise_mpi.result import Route
from pnise_mpi.storage import solutions


@pytest.mark.parametrize("kind", [np.int64, np.uint32])
@pytest.mark.parametrize("lengths", [[0, 64, 0, 64], [1, 300, 0, 0, 63, 2], [65]])
def test_routes_that_span_chunks_come_back_whole(tmp_path, monkeypatch, kind, lengths):
    monkeypatch.setattr(solutions, "CHUNK", 64)
    monkeypatch.setattr(threads, "CELLS_A_THREAD", 1)
    random = np.random.default_rng(0)
    paths = [random.integers(0, np.iinfo(kind).max, length, kind) for length in lengths]
    with h5py.File(tmp_path / "routes.h5", "w") as file:
        solutions.write_solutions(file, [Route(path, None) for path in paths], True)
    with h5py.File(tmp_path / "routes.h5") as file:
        assert (file["path_nodes"].dtype, file["path_nodes"].compression) == (kind, "gzip")
        read = solutions.read_solutions(file)
    assert [route.nodes.tolist() for route in read] == [path.tolist() for path in paths]
