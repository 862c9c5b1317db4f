import copy
import shutil
import sys

import h5py
import numpy as np
import pytest

import pnise_mpi
from tests.nise.test_method import picker
from tests.processes import DATA, ENDS, LAYERS, run


def test_a_true_result_passes_without_our_search_code(run_file, tmp_path):
    problem = pnise_mpi.read_problem(DATA / "roads.csv", source=1, target=144)
    pnise_mpi.solve(problem, tmp_path / "whole.h5", pareto=True)
    script = (
        f"import pnise_mpi, sys; assert pnise_mpi.verify({str(run_file)!r}); "
        "assert pnise_mpi.verify('whole.h5').triangles; print(*sys.modules)"
    )
    loaded = run([sys.executable, "-c", script], tmp_path)[0].split()
    assert "scipy.sparse.csgraph" in loaded and not {"pnise_mpi.paths", "numba", "mpi4py"} & set(
        loaded
    )


def test_any_removed_corner_is_caught():
    layers = np.random.default_rng(1).uniform(1, 10, (2, 20, 24))
    problem = pnise_mpi.raster_problem(*layers, (19, 0), (0, 23))
    solved = pnise_mpi.solve(problem)
    assert solved.extreme.sum() > 10
    for index in np.flatnonzero(solved.extreme):
        result = copy.deepcopy(solved)
        frontier = result.frontiers[0]
        del frontier.solutions[index]
        for name in ("z1", "z2", "extreme", "alpha_low", "alpha_high"):
            setattr(frontier, name, np.delete(getattr(frontier, name), index))
        cause = "a corner is missing" if 0 < index < len(frontier) else "end is not optimal"
        assert cause in " ".join(pnise_mpi.verify(result, problem=problem).failures)


@pytest.mark.parametrize(
    ("dataset", "change", "cause"),
    [
        ("z2", lambda value: value * (1 + 1e-9), "route 5: z2 is"),
        ("z1", lambda value: np.nan, "route 5: z1 is"),
        ("path_nodes", lambda value: 0, "route 0 is broken: step 4"),
        ("path_nodes", lambda value: 10**9, "route 0 is broken"),
        ("extreme", lambda value: False, "route 5 is marked as on an edge"),
        ("supported", lambda value: False, "route 5: its supported flag"),
        ("alpha_low", lambda value: value / 2, "route 5: its range of alpha"),
    ],
)
def test_tampering_exits_1_and_is_named(pnise, run_file, dataset, change, cause):
    shutil.copy(run_file, "run.h5")
    with h5py.File("run.h5", "a") as file:
        file["frontiers/0"][dataset][5] = change(file["frontiers/0"][dataset][5])
    assert cause in pnise("verify", "run.h5", code=1).err


def test_the_wrong_one_of_two_parallel_arcs_is_caught():
    problem = pnise_mpi.graph_problem([1, 1], [2, 2], [1, 2], [2, 1], 1, 2)
    result = pnise_mpi.solve(problem)
    result.solutions[0].arcs[0] = 1
    assert "route 0: z1" in pnise_mpi.verify(result, problem=problem).failures[0]


def test_samples_unfinished_runs_and_moved_or_changed_inputs(pnise, refused, tmp_path):
    shutil.copy(DATA / "roads.csv", "e.csv")
    pnise("solve", *LAYERS, *ENDS, "--max-solutions", 4, "-o", "early.h5")
    assert "incomplete" in pnise("verify", "early.h5").out
    pnise("solve", "e.csv", "--source", 1, "--target", 144, "-o", "run.h5")
    assert "a sample of 3 of" in pnise("verify", "run.h5", "--sample", 1).out
    shutil.move("e.csv", "moved.csv")
    assert "--inputs" in refused("verify", "run.h5")
    pnise("verify", "run.h5", "--inputs", "moved.csv")
    (tmp_path / "e.csv").write_text((DATA / "roads.csv").read_text() + "1,144,1,1\n")
    assert "checksum" in refused("verify", "run.h5")
    with pytest.raises(pnise_mpi.InputError, match="checks routes"):
        pnise_mpi.verify(pnise_mpi.solve(picker([(1, 1)])))


def test_unchanged_inputs_that_now_give_other_costs(pnise, refused, tmp_path):
    (tmp_path / "a.xyz").write_text("0 1 1\n1 1 2\n0 0 3\n1 0 4\n")
    pnise("solve", "a.xyz", "a.xyz", "--source-cell", "0,0", "--target-cell", "1,1", "-o", "a.h5")
    band = '<PAMRasterBand band="1"><Scale>2</Scale></PAMRasterBand>'
    (tmp_path / "a.xyz.aux.xml").write_text(f"<PAMDataset>{band}</PAMDataset>")
    assert "files are unchanged, but they now give other costs" in refused("verify", "a.h5")


def test_a_bound_that_a_dominated_end_made_too_small_is_caught():
    costs = np.array([(1e8, 5000), (1e8, 100), (1e8 + 0.1, 80), (1.2e8, 20), (2e8, 0)])

    def lanes(costs):
        return pnise_mpi.graph_problem([1] * 5, [2] * 5, *costs.T, 1, 2)

    assert pnise_mpi.verify(pnise_mpi.solve(lanes(costs), tolerance=0.02), problem=lanes(costs))
    misled = pnise_mpi.solve(lanes(np.where([[0], [1], [0], [1], [0]], 1e9, costs)))
    frontier, misled._description = misled.frontiers[0], lanes(costs).description
    frontier.complete, frontier.error, frontier._probes = False, 0.016, np.empty((0, 5))
    failures = pnise_mpi.verify(misled, problem=lanes(costs)).failures
    assert "the error bound is exceeded between routes 1 and 2" in failures[-1]
