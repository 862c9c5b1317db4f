"""The second phase as a run: limits, memory, resuming, many pairs and ranks."""

import shutil
import signal
import subprocess
import time
from itertools import permutations

import numpy as np
import pytest

import pnise_mpi
from pnise_mpi.geo.terrain import classed_terrain
from pnise_mpi.paths.front import workspace
from pnise_mpi.paths.front.searcher import RouteBoxSearcher
from pnise_mpi.paths.front.tuning import Tuning
from tests.oracles import assert_front, points_of, worst_error
from tests.paths.front.test_routes import STRAINED, doubling_chain, tuned
from tests.processes import DATA, PNISE, ROOT, run

RASTERS = [DATA / "impact.asc", DATA / "construction.asc"]
SOLVE = ["solve", *RASTERS, "--source-cell", "59,0", "--target-cell", "0,79", "-o", "run.h5"]


@pytest.fixture(scope="module")
def problem():
    return pnise_mpi.read_problem(*RASTERS, source_cell=(59, 0), target_cell=(0, 79))


@pytest.fixture(scope="module")
def whole(problem):
    return points_of(pnise_mpi.solve(problem, pareto=True))


def test_the_file_tells_supported_from_unsupported(pnise, whole):
    assert "the whole front" in pnise(*SOLVE, "--pareto").out
    result = pnise_mpi.load("run.h5")
    assert_front(result, whole)
    frontier, corners = result.frontiers[0], whole[result.extreme]
    above_the_edges = whole[:, 1] > np.interp(whole[:, 0], *corners.T) * (1 + 1e-11)
    assert above_the_edges.sum() > 100 and (result.supported == ~above_the_edges).all()
    assert (np.isnan(frontier.alpha_high) == above_the_edges).all()
    assert "complete already" in pnise(*SOLVE, "--resume").out


def test_stopping_after_every_task_keeps_a_true_bound_and_ends_whole(tmp_path, monkeypatch):
    small = pnise_mpi.raster_problem(*classed_terrain(24), (23, 0), (0, 23))
    expected, path = points_of(pnise_mpi.solve(small, pareto=True)), tmp_path / "run.h5"
    hasty = Tuning(least_patience=2000, labels_an_arc=0, small_band=0, saved_after=0)
    monkeypatch.setattr(RouteBoxSearcher, "tuning", hasty)
    result, in_second_phase = pnise_mpi.solve(small, path, pareto=True, time_limit=0), 0
    while not result.complete:
        assert worst_error(result, expected) <= result.error + 1e-12
        in_second_phase += bool(result.trace["boxes"].any())
        result = pnise_mpi.solve(small, path, resume=True, time_limit=0)
    assert in_second_phase > 2
    assert_front(result, expected)


def test_each_goal_can_be_resumed_into_a_wider_one(pnise, whole, refused):
    pnise(*SOLVE)
    best = whole[len(whole) // 2]
    summary = pnise(*SOLVE, "--resume", "--max-z2", best[1] + 1e-7).out
    assert float(summary.split("with z1 ")[1].split()[0]) == pytest.approx(best[0], abs=1e-3)
    for tolerance in (0.05, 0.005):
        pnise(*SOLVE, "--resume", "--pareto", "--tolerance", tolerance)
        near = pnise_mpi.load("run.h5")
        assert worst_error(near, whole) <= near.error <= tolerance and len(near.z1) < len(whole)
    assert "is a --pareto run" in refused(*SOLVE, "--resume", "--max-z2", 1e9)
    pnise(*SOLVE, "--resume")
    assert_front(pnise_mpi.load("run.h5"), whole)


@pytest.mark.parametrize("name", ["raster", "stopped", "graph", "pairs"])
def test_results_of_the_first_release_extend_to_the_whole_front(tmp_path, name):
    path = shutil.copy(ROOT / f"tests/results_v1/{name}.h5", tmp_path)
    info = pnise_mpi.load(path).info
    files, options = [DATA / entry["name"] for entry in info["inputs"]], info["request"]
    pairs = {"pairs": files.pop()} if "pairs" in options else {}
    problem = pnise_mpi.read_problem(*files, **options | pairs)
    resumed, fresh = (
        pnise_mpi.solve(problem, p, resume=bool(p), pareto=True) for p in (path, None)
    )
    for frontier, expected in zip(resumed.frontiers, fresh.frontiers, strict=True):
        assert_front(frontier, points_of(expected))


@pytest.mark.slow
def test_a_front_too_large_for_memory_is_saved_with_its_bound(pnise, tmp_path):
    rows = [f"{n},{n + 1},{a << n},{(1 - a) << n}" for n in range(36) for a in (0, 1)]
    (tmp_path / "chain.csv").write_text("\n".join(["source,target,cost1,cost2", *rows]))
    solve = ["solve", "chain.csv", "--source", 0, "--target", 36, "--pareto", "-o", "run.h5"]
    assert "--tolerance" in pnise(*solve, "--memory", 0.03, code=3).err
    result = pnise_mpi.load("run.h5")
    assert result.info["stop_reason"] == "memory" and len(result.z1) > 100
    assert np.diff(result.z1).max() / 2 / 2**36 <= result.error * (1 + 1e-9) < 0.05
    pnise(*solve, "--resume", "--tolerance", 0.001)
    assert pnise_mpi.load("run.h5").error <= 0.001


def test_with_little_memory_the_bound_is_true_and_more_memory_finishes(problem, whole, tmp_path):
    errors = []
    for memory in (0.001, 0.004):
        result = pnise_mpi.solve(
            problem, tmp_path / "run.h5", resume=True, pareto=True, memory=memory
        )
        assert result.info["stop_reason"] == "memory" and not result.supported.all()
        assert worst_error(result, whole) <= result.error
        errors.append(result.error)
    assert errors[1] <= errors[0]
    assert_front(pnise_mpi.solve(problem, tmp_path / "run.h5", resume=True), whole)


@pytest.mark.launches
def test_a_search_too_large_for_a_ranks_share_runs_alone(tmp_path):
    """Each of three ranks gets 6 MB for its searches, and 6 MB is too little."""
    layers = classed_terrain(150)
    for name, layer in zip("ab", layers, strict=True):
        np.save(tmp_path / name, layer)
    problem = pnise_mpi.raster_problem(*layers, (149, 0), (0, 149))
    assert not pnise_mpi.solve(problem, pareto=True, tolerance=1e-3, memory=0.012).error <= 1e-3
    options = "--source-cell 149,0 --target-cell 0,149 --pareto --tolerance 1e-3 --memory 0.036"
    run([*PNISE, "solve", "a.npy", "b.npy", *options.split(), "-o", "run.h5"], tmp_path, 3)
    assert pnise_mpi.load(tmp_path / "run.h5").error <= 1e-3


def test_a_time_limit_stops_inside_one_long_search(monkeypatch):
    monkeypatch.setattr(RouteBoxSearcher, "tuning", Tuning(least_patience=1e30, core_arcs=1e30))
    monkeypatch.setattr(workspace, "WORK_BETWEEN_CHECKS", 1000)
    search = workspace.search_labels
    monkeypatch.setattr(workspace, "search_labels", lambda *a: time.sleep(0.3) or search(*a))
    result = pnise_mpi.solve(doubling_chain(22), pareto=True, time_limit=0.5)
    assert result.info["stop_reason"] == "time limit" and len(result.z1) < 10


def test_budgets_that_nothing_meets(pnise, refused, whole, tmp_path):
    least = f"the least construction is {whole[-1, 1]:.13g}"
    assert least in refused(*SOLVE, "--max-z2", whole[-1, 1] * 0.999)
    middle = whole[len(whole) // 2] - 1e-6
    assert "no solution" in refused(*SOLVE, "--max-z1", middle[0], "--max-z2", middle[1])
    assert not (tmp_path / "run.h5").exists()
    pairs = ["solve", *RASTERS, "--pairs", DATA / "pairs.csv", "--overwrite", "-o", "run.h5"]
    pnise(*pairs)
    budget = np.median([frontier.z2[-1] for frontier in pnise_mpi.load("run.h5").frontiers])
    assert pnise(*pairs, "--max-z2", budget).err.count("no solution has construction") == 1


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--pareto", "--max-z2", 5], "not both"),
        (["--pareto", "--max-solutions", 5], "use --tolerance"),
        (["--max-z1", "nan"], "finite"),
        (["--pareto", "--memory", 0], "above 0"),
    ],
)
def test_options_that_do_not_fit(refused, options, cause):
    assert cause in refused(*SOLVE, *options)


def test_a_solver_of_weighted_sums_alone_is_refused():
    with pytest.raises(pnise_mpi.InputError, match="weighted sums"):
        pnise_mpi.solve(lambda w1, w2: (1, 1, None), pareto=True)


def test_the_replay_covers_the_box_searches(problem, tmp_path):
    with tuned(STRAINED):
        result = pnise_mpi.solve(problem, tmp_path / "run.h5", pareto=True, tolerance=0)
    from pnise_mpi.analysis.scaling.recording import Recording
    from pnise_mpi.analysis.scaling.replay import project

    seconds = result.trace["end"] - result.trace["start"]
    assert (
        project(Recording(result), 1)
        >= seconds.sum()
        > seconds[result.trace["boxes"] > 0].sum()
        > 0
    )
    assert seconds.max() <= project(Recording(result), 32) < project(Recording(result), 1)


@pytest.mark.launches
def test_ranks_find_the_same_set_for_many_pairs(tmp_path):
    many = pnise_mpi.read_problem(*RASTERS, pairs=DATA / "pairs.csv")
    run(
        [*PNISE, "solve", *RASTERS, "--pairs", DATA / "pairs.csv", "--pareto", "-o", "a.h5"],
        tmp_path,
        3,
    )
    found = pnise_mpi.load(tmp_path / "a.h5")
    assert found.trace["rank"][found.trace["boxes"] > 0].any()
    for frontier, alone in zip(
        found.frontiers, pnise_mpi.solve(many, pareto=True).frontiers, strict=True
    ):
        assert_front(frontier, points_of(alone), rtol=1e-13)


@pytest.mark.slow
def test_a_signal_saves_an_endless_front(tmp_path):
    rows = [f"{n},{n + 1},{a << n},{(1 - a) << n}" for n in range(36) for a in (0, 1)]
    (tmp_path / "chain.csv").write_text("\n".join(["source,target,cost1,cost2", *rows]))
    options = "--source 0 --target 36 --pareto --checkpoint-every 0 --memory 2 -o run.h5"
    with subprocess.Popen(
        [*PNISE, "solve", "chain.csv", *options.split()], cwd=tmp_path
    ) as process:
        while process.poll() is None and not (tmp_path / "run.h5").exists():
            time.sleep(0.02)
        process.send_signal(signal.SIGUSR1)
        assert process.wait(120) == 3
    result = pnise_mpi.load(tmp_path / "run.h5")
    assert result.info["stop_reason"] == "SIGUSR1" and 0 < result.error < 0.5


def test_an_early_pair_keeps_its_bands_on_one_rank_and_has_the_same_front(monkeypatch):
    monkeypatch.setattr(RouteBoxSearcher, "tuning", Tuning(small_band=0))
    problem = pnise_mpi.raster_problem(*classed_terrain(120), pairs=[((119, 0), (0, 119))] * 3)
    result = pnise_mpi.solve(problem, pareto=True)
    searches = result.trace[result.trace["boxes"] > 0]
    early, _, late = np.bincount(searches["query"], searches["task_bytes"])
    assert early < late / 4
    np.testing.assert_array_equal(points_of(result.frontiers[0]), points_of(result.frontiers[2]))


@pytest.mark.parametrize("is_mirrored", [False, True])
@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_an_end_gives_way_to_a_point_that_no_weighted_sum_tells_from_it(
    tmp_path, order, is_mirrored
):
    costs = np.array([(1000, 26 + 4e-8), (1000, 26), (1000 + 1e-7, 20)])
    costs = costs[:, ::-1] if is_mirrored else costs
    problem = pnise_mpi.graph_problem([0] * 3, [1] * 3, *costs[list(order)].T, 0, 1)
    path, expected = tmp_path / "run.h5", sorted(costs[1:].tolist())
    near = pnise_mpi.solve(problem, path, pareto=True, tolerance=1e-9)
    for result in (near, pnise_mpi.solve(problem, path, resume=True)):
        assert points_of(result).tolist() == expected and result.extreme.all()
        assert [costs[order[route.arcs[0]]].tolist() for route in result.solutions] == expected
    assert result.complete
