"""No mode loads or compiles a kernel once its solving has begun."""

import gc

import numpy as np
import pytest

import pnise_mpi
from pnise_mpi.geo.terrain import classed_terrain
from pnise_mpi.paths.caching import Kernel
from pnise_mpi.paths.networks import cells
from pnise_mpi.run.supervisor import Supervisor
from scripts.benchmarks.inputs import road_graph

SIDE = 60


def raster(power=1, layers=2, **rules):
    first, second = (layer**power for layer in classed_terrain(SIDE))
    first[20:30, 20:30] = second[20:30, 20:30] = 0
    costs = [first, second, np.rot90(first)][:layers]
    return pnise_mpi.raster_problem(costs, source=(0, 0), target=(SIDE - 1, SIDE - 1), **rules)


MODES = {
    "plain": (raster, {}),
    "codes": (raster, {}),
    "stored arcs": (raster, {"network": "csr"}),
    "no pruning": (raster, {"prune": False}),
    "a wide range": (lambda: raster(6), {}),
    "the whole front": (raster, {"pareto": True}),
    "a via point": (lambda: raster(via=[(40, 5)]), {"pareto": True, "tolerance": 0.01}),
    "turns": (lambda: raster(max_turn=45), {"pareto": True, "tolerance": 0.01}),
    "a graph": (lambda: pnise_mpi.graph_problem(*road_graph(30), 0, 899), {"pareto": True}),
    "three objectives": (lambda: raster(layers=3), {}),
}


@pytest.mark.parametrize("mode", MODES)
def test_warming_up_calls_every_kernel_with_every_type(monkeypatch, mode):
    """Calls are watched rather than compilations, which earlier tests may have made."""
    make_problem, options = MODES[mode]
    calls, rehearsed = set(), set()
    call, supervise = Kernel.__call__, Supervisor.run

    def watched(kernel, *arguments):
        types = tuple(map(kernel.dispatcher.typeof_pyval, arguments))
        calls.add((kernel.__module__, kernel.__name__, str(types)))
        return call(kernel, *arguments)

    def after_warming_up(*arguments):
        rehearsed.update(calls)
        return supervise(*arguments)

    monkeypatch.setattr(Kernel, "__call__", watched)
    monkeypatch.setattr(Supervisor, "run", after_warming_up)
    monkeypatch.setattr(cells, "LEAST_NARROWED_CELLS", 0 if mode == "codes" else np.inf)
    assert len(pnise_mpi.solve(make_problem(), **options).z1) > 3
    assert rehearsed
    assert sorted(call[:2] for call in calls - rehearsed) == []
    assert gc.isenabled()
