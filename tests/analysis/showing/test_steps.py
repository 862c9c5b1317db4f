import numpy as np
import pytest

from pnise_mpi import Route
from pnise_mpi.analysis.showing import steps as module
from pnise_mpi.analysis.showing.steps import Steps


@pytest.mark.parametrize("slot_bits", [2, 20])
def test_steps_rebuild_their_routes_however_the_cache_collides(monkeypatch, slot_bits):
    monkeypatch.setattr(module, "SLOT_BITS", slot_bits)
    monkeypatch.setattr(module, "BATCH_STEPS", 50)
    random = np.random.default_rng(0)
    cells = [0, 1, 2, 70_000, 2**31, 2**32, 2**32 + 1, 17 * 10**9]
    paths = [random.choice(cells, random.integers(1, 30)) for _ in range(90)]
    steps = Steps([Route(path) for path in paths])
    assert len(steps.tails) == len(cells) ** 2
    for path, own in zip(paths, steps.of_route, strict=True):
        assert np.array_equal([steps.tails[own], steps.heads[own]], [path[:-1], path[1:]])
    sums = [path[1:].sum() for path in paths]
    assert steps.totals(steps.heads).tolist() == (steps.counts() @ steps.heads).tolist() == sums
