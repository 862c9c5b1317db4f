"""`verify` on a part of a raster: the run's window, or one of its own."""

from dataclasses import replace

import numpy as np
import pytest

import pnise_mpi
from pnise_mpi.analysis.proving import explicit_maps
from pnise_mpi.formats.raster_output import write_layer
from pnise_mpi.geo.grid import Grid
from pnise_mpi.problems.windows import growing, problem

ENDS = {"source": (100, 100), "target": (100, 106)}


def land():
    """A dear wall parts the ends. The highway is a long way round it, and costs next to nothing."""
    layers = np.random.default_rng(0).uniform(1, 2, (2, 200, 200))
    layers[:, 75:, 103] = 1e4
    layers[:, 70:101, [100, 106]] = layers[:, 70, 100:107] = 0.01
    return layers


@pytest.fixture
def listed(monkeypatch):
    """The number of cells of each network that verify lists."""
    sizes, move_costs = [], explicit_maps.move_costs

    def spy(clip):
        sizes.append(clip.window.size)
        return move_costs(clip)

    monkeypatch.setattr(explicit_maps, "move_costs", spy)
    return sizes


def test_short_pairs_cost_only_their_surroundings(listed):
    layers = np.random.default_rng(0).uniform(1, 2, (2, 300, 300))
    pairs = [((n, n), (n + 5, n + 3)) for n in (0, 100, 200)]
    problem = pnise_mpi.raster_problem(*layers, pairs=pairs, width=3)
    assert pnise_mpi.verify(pnise_mpi.solve(problem, pareto=True), problem=problem)
    assert 0 < max(listed) < 2000


@pytest.mark.parametrize("rules", [{}, {"max_turn": 90}, {"via": [(101, 107)]}])
def test_a_better_route_far_from_the_stored_ones_is_found(rules):
    layers = land()
    true = pnise_mpi.raster_problem(*layers, **ENDS, radius=0, **rules)
    assert pnise_mpi.verify(pnise_mpi.solve(true), problem=true)
    layers = layers.copy()
    layers[:, 90] = np.nan
    fenced = pnise_mpi.solve(pnise_mpi.raster_problem(*layers, **ENDS, radius=0, **rules))
    verdict = pnise_mpi.verify(replace(fenced, _description=true.description), problem=true)
    assert "end is not optimal" in verdict.failures[0]


def test_a_runs_window_must_prove_itself(pnise, monkeypatch, listed):
    monkeypatch.setattr(problem, "READ_WHOLE_CELLS", 0)
    monkeypatch.setattr(growing, "LEAST_MARGIN", 3)
    for name, layer in zip(("a.tif", "b.tif"), land(), strict=True):
        write_layer(name, layer, Grid(200, 200))
    solve = ["solve", "a.tif", "b.tif", "--source-cell", "100,100", "--target-cell", "100,106"]
    pnise(*solve, "-o", "true.h5")
    assert "outside the run's windows" in pnise("verify", "true.h5").out
    assert max(listed) < 200 * 200 / 4

    monkeypatch.setattr(growing, "sides_to_grow", lambda clip: np.zeros(4, bool))
    pnise(*solve, "-o", "hasty.h5")
    assert "its window is not proved enough" in pnise("verify", "hasty.h5", code=1).err
