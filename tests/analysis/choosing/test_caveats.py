"""An answer within a limit is either the true best, or says how to get it."""

import shlex
import shutil

import numpy as np
import pytest

import pnise_mpi
from pnise_mpi.analysis.choosing.solve_command import solve_command
from pnise_mpi.result import description_of
from tests.processes import DATA

# Parallel arcs. (4, 8) and (7, 3.5) are efficient but unsupported, and (9, 9) is dominated.
POINTS = np.array([(1, 10), (4, 8), (5, 4), (7, 3.5), (10, 1), (9, 9)])
PROBLEM = pnise_mpi.graph_problem([0] * 6, [1] * 6, *POINTS.T, 0, 1)


def answer(result, **limits):
    summary = pnise_mpi.show(result, **limits)
    (frontier,) = summary["frontiers"]
    assert frontier["exact_within_limits"] == ("true best" not in str(summary))
    (row,) = frontier["solutions"]
    return (row["z1"], row["z2"]), frontier["exact_within_limits"]


@pytest.mark.parametrize(
    ("run", "exact_for_z2", "exact_for_z1"),
    [
        ({}, {1, 4, 10, 11}, {1, 5, 10, 11}),
        ({"pareto": True}, set(range(1, 12)), set(range(1, 12))),
        ({"max_z2": 9}, {1, 4, 8, 9, 10, 11}, {1, 4, 5, 10, 11}),
        ({"max_z1": 8}, {1, 4, 10, 11}, {1, 5, 7, 8, 10, 11}),
    ],
)
def test_exactly_the_answers_that_are_proved_go_without_a_caveat(run, exact_for_z2, exact_for_z1):
    result = pnise_mpi.solve(PROBLEM, **run)
    for limited, exact_for in enumerate((exact_for_z1, exact_for_z2)):
        for limit in range(1, 12):
            found, is_exact = answer(result, **{f"max_z{limited + 1}": limit})
            best = min(POINTS[POINTS[:, limited] <= limit].tolist(), key=lambda p: p[1 - limited])
            assert is_exact == (limit in exact_for), (limited, limit)
            assert list(found) == best or not is_exact


def test_limits_allow_for_rounding_and_may_hide_an_unsupported_route():
    result = pnise_mpi.solve(PROBLEM)
    assert answer(result, max_z2=4 * (1 - 1e-13)) == ((5, 4), True)
    with pytest.raises(pnise_mpi.InputError, match=r"solve\(problem, max_z1=4.5, max_z2=9"):
        pnise_mpi.show(result, max_z1=4.5, max_z2=9)
    with pytest.raises(pnise_mpi.InputError, match=r"to 10$"):
        pnise_mpi.show(result, max_z2=0.5)


def test_the_commands_that_it_names_give_the_true_best(pnise):
    ends = ["--source", 1, "--via", 66, "--target", 133]
    pnise("solve", DATA / "roads.csv", *ends, "-o", "my run.h5")
    text = pnise("show", "my run.h5", "--max-z2", 3830).out
    assert "only the best supported route" in text
    assert "only the best" in pnise("export", "my run.h5", "-o", "x.csv", "--max-z2", 3830).err
    commands = [shlex.split(line)[1:] for line in text.splitlines() if line.startswith("  pnise")]
    for command in commands:
        pnise(*command)
    assert answer("pnise-run.h5", max_z2=3830) == answer("my run.h5", max_z2=3830)
    assert answer("my run.h5", max_z2=3830) == ((4852, 3825), True)


@pytest.mark.parametrize(
    "options",
    [
        "length data/impact.asc --source-lonlat -88.121,37.044 --target-cell 0,79 -r 0 "
        "--nodata -5 --nodata 77 --per-map-unit --names 'a b,c'",
        "data/impact.asc data/construction.asc -r 1 --source-file data/plants.geojson "
        "--via-cell 50,40 --via-file data/substation.kml --target-file data/planning.gpkg:lines "
        "--barriers data/river.shp --barriers \"data/planning.gpkg:parcels:name <> 'x'\" "
        "--barrier-buffer 0 --barrier-buffer 50 --turn-cost 0,0.01",
        "data/roads-1.gr data/roads-2.gr --source 1 --source 12 --target 144 --undirected",
        "data/impact.asc data/construction.asc --pairs data/pairs.csv -r 0",
        "data/roads.csv --cost-columns cost1,cost2,cost1 --source 1 --target 144",
        "--problem assignment data/assignment-1.csv data/assignment-2.csv --maximize first",
    ],
)
def test_the_spelled_command_states_the_same_problem_from_any_folder(
    pnise, tmp_path, monkeypatch, options
):
    shutil.copytree(DATA, "data", ignore=shutil.ignore_patterns("eispc"))
    pnise("solve", *shlex.split(options), "-o", "run.h5", "--max-solutions", 3)
    result = pnise_mpi.load("run.h5")
    (tmp_path / "elsewhere").mkdir()
    monkeypatch.chdir("elsewhere")
    pnise(*shlex.split(solve_command(result))[1:], "-o", "run.h5", "--max-solutions", 3)
    first, second = description_of(result), description_of(pnise_mpi.load("run.h5"))
    assert (first.fingerprint, first.objectives) == (second.fingerprint, second.objectives)


def test_the_caveat_of_an_unfinished_run_fits_what_it_looked_for():
    problem = pnise_mpi.raster_problem(
        *np.random.default_rng(0).random((2, 15, 15)), (0, 0), (14, 14)
    )
    for run, words in (
        ({"max_solutions": 3}, "supported routes may be missing"),
        ({"pareto": True, "tolerance": 0.05}, "% of each objective's range"),
        ({"max_z2": 9, "time_limit": 0}, "within its budget"),
    ):
        (caveat,) = pnise_mpi.show(pnise_mpi.solve(problem, **run))["caveats"]
        assert words in caveat


def test_a_continuous_model_is_told_to_mix_its_corners():
    costs = [[1, 5], [5, 1]], [[5, 1], [1, 5]]
    result = pnise_mpi.solve(pnise_mpi.transportation_problem(*costs, [1, 1], [1, 1]))
    (caveat,) = pnise_mpi.show(result, max_z2=6)["caveats"]
    assert "mix" in caveat and "pareto" not in caveat


def test_a_budget_beside_a_maximised_objective():
    costs = np.random.default_rng(1).integers(1, 30, (2, 7, 7))
    problem = pnise_mpi.assignment_problem(*costs, maximize=(True, False))
    whole, within = pnise_mpi.solve(problem, pareto=True), pnise_mpi.solve(problem, max_z2=68)
    assert answer(within, max_z2=68)[1]
    for limit in np.arange(whole.z2.min(), whole.z2.max()):
        found, is_exact = answer(within, max_z2=limit)
        assert found == answer(whole, max_z2=limit)[0] or not is_exact


def test_a_budget_that_nothing_fits_has_been_searched():
    arcs = [0] * 7, [1] * 6 + [2], *np.vstack([POINTS, (1, 1)]).T
    problem = pnise_mpi.graph_problem(*arcs, pairs={"dear": (0, 1), "cheap": (0, 2)})
    result = pnise_mpi.solve(problem, max_z1=3.5, max_z2=9)
    assert not pnise_mpi.show(result, max_z1=3, max_z2=9)["caveats"]
    assert pnise_mpi.show(result, max_z1=4.5, max_z2=9)["caveats"]
