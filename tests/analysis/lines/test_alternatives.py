"""Every promise of `alternatives`, checked on the lines themselves."""

from itertools import pairwise

import numpy as np
import pytest
import shapely

import pnise_mpi
from pnise_mpi.formats.vectors import read_features
from pnise_mpi.geo.terrain import smooth_field
from tests.processes import DATA

CELLS = (30, 0, 0, 0, -30, 0)
ENDS = (25, 1), (22, 48)
COSTS = [np.exp(smooth_field(np.random.default_rng(seed), 50, [2, 4]) / 3) for seed in range(3)]


def share_near(line, others, metres):
    """By sampling, which the product does not do."""
    points = shapely.line_interpolate_point(line, (np.arange(2000) + 0.5) / 2000, normalized=True)
    return 100 * shapely.dwithin(shapely.MultiLineString(others), points, metres).mean()


def check(found, result, problem, weights, within, apart, overlap=30, **where):
    scored = pnise_mpi.score(result, found, problem=problem, **where)
    names = [f"z{k + 1}" for k in range(len(weights))]
    z, stated = (np.array([[row[n] for n in names] for row in rows]) for rows in (scored, found))
    costs, lines = z @ weights, found.geometry
    assert stated == pytest.approx(z) and not any(row["notes"] for row in scored)
    assert costs[0] == pytest.approx((result.z @ weights).min())
    assert (np.diff(costs) > -1e-9).all() and costs[-1] <= costs[0] * (1 + within / 100 + 1e-9)
    assert [row["extra_percent"] for row in found] == pytest.approx(100 * (costs / costs[0] - 1))
    for n, line in enumerate(lines[1:], 1):
        assert line.is_simple and found[n]["overlap_percent"] <= overlap
        assert found[n]["overlap_percent"] == pytest.approx(
            share_near(line, lines[:n], apart), abs=1
        )
        assert found.overlaps[0, n] == pytest.approx(share_near(lines[0], [line], apart), abs=1)


@pytest.mark.parametrize(
    ("weights", "options"),
    [
        ([1], {"radius": 0}),
        ([1, 0], {"radius": 1, "barriers": shapely.box(600, -900, 700, -500), "width": 70}),
        ([1, 2], {"max_turn": 30, "turn_cost": (0.01, 0.02)}),
        ([1, 2], {"via": (24, 25)}),
        ([3, 1, 1], {"elevation": 20 * COSTS[0], "max_grade": 12}),
    ],
)
def test_alternatives_keep_their_promises_and_the_rules(weights, options):
    problem = pnise_mpi.raster_problem(COSTS[: len(weights)], *ENDS, transform=CELLS, **options)
    result = pnise_mpi.solve(problem)
    asked = {"count": 3, "within": 50, "apart": 60, "weights": weights}
    found = pnise_mpi.alternatives(result, problem=problem, **asked)
    assert len(found) == 3
    check(found, result, problem, weights, 50, 60)


def test_the_second_line_is_no_dearer_than_any_that_a_penalty_gives():
    problem = pnise_mpi.raster_problem(COSTS[:1], *ENDS, transform=CELLS)
    result = pnise_mpi.solve(problem)
    found = pnise_mpi.alternatives(result, problem=problem, count=2, within=50, apart=100)
    rows, columns = np.indices((50, 50))
    centres = shapely.points(30 * columns + 15, -30 * rows - 15)
    near, rivals = shapely.dwithin(found.geometry[0], centres, 100), []
    for factor in (1.1, 1.2, 1.5, 2, 4):
        dearer = [COSTS[0] * np.where(near, factor, 1)]
        (path,) = pnise_mpi.solve(pnise_mpi.raster_problem(dearer, *ENDS, transform=CELLS)).paths
        line = shapely.LineString(centres.ravel()[path])
        if share_near(line, found.geometry[:1], 100) <= 30:
            rivals.append(pnise_mpi.score(result, line, problem=problem)[0]["z1"])
    assert found[1]["z1"] <= min(rivals) * (1 + 1e-9)


def test_a_spur_that_a_via_point_forces_is_allowed():
    walls = np.zeros((50, 50), bool)
    walls[19:25, 24:27], walls[20:25, 25] = True, False
    rules = {"transform": CELLS, "barriers": walls, "via": (20, 25)}
    problem = pnise_mpi.raster_problem(COSTS[:1], *ENDS, **rules)
    found = pnise_mpi.alternatives(pnise_mpi.solve(problem), problem=problem, count=2, within=50)
    there, back = np.split(found.paths[1], [found.paths[1].index(20 * 50 + 25)])
    assert len(set(there)) == len(there) and len(set(back)) == len(back) and set(there) & set(back)


@pytest.mark.parametrize("cost", [0, 1])
def test_a_map_of_ties_has_alternatives(cost):
    problem = pnise_mpi.raster_problem([np.full((30, 30), cost)], (0, 0), (29, 29), radius=0)
    found = pnise_mpi.alternatives(pnise_mpi.solve(problem), problem=problem, count=3, within=0)
    assert [row["z1"] for row in found] == [58 * cost] * 3


def test_a_graph_gives_its_separate_roads_in_order_and_says_that_no_more_exist(tmp_path):
    """Road n runs n km to the north. A twin of the best lies beside it, and a dead end is free."""
    costs, places, arcs = {0: 10, 0.01: 10.1, 1: 12, 2: 11, 3: 14}, {"s": (0, 0), "t": (9, 0)}, []
    for north, cost in costs.items():
        places |= {f"w{north}": (1, north), f"e{north}": (8, north)}
        arcs += [(*ends, cost / 3) for ends in pairwise(["s", f"w{north}", f"e{north}", "t"])]
    places["end"], arcs = (1, -40), [*arcs, ("w0", "end", 0)]
    rows = (f"{name},{1000 * x},{1000 * y}" for name, (x, y) in places.items())
    (nodes := tmp_path / "nodes.csv").write_text("\n".join(["node,x,y", *rows]))
    tails, heads, cost = zip(*arcs, strict=True)
    problem = pnise_mpi.graph_problem(tails, heads, cost, cost, "s", "t", undirected=True)
    result = pnise_mpi.solve(problem)
    found = pnise_mpi.alternatives(result, problem=problem, coordinates=nodes, within=30, apart=100)
    assert [path[1] for path in found.paths] == ["w0", "w2", "w1"]
    assert "Only 3 lines of the 5 asked for" in str(found)
    check(found, result, problem, [1, 1], 30, 100, coordinates=nodes)


def test_the_command_starts_from_the_knee_and_writes_lines(pnise, run_file):
    asked = "--count", 3, "--within", "15%", "--apart", 200
    out = pnise("alternatives", run_file, *asked, "-o", "lines.gpkg").out
    assert "within 200 m" in out and "Wrote lines.gpkg: 3 lines" in out
    features, (knee,) = read_features("lines.gpkg"), pnise_mpi.score(run_file, knee=True)
    assert features.field("z1")[0] == knee["z1"]
    assert share_near(features.shapes[2], list(features.shapes[:2]), 200) <= 30.1


def test_refusals(refused, run_file, tmp_path):
    for flag, value in (("--count", 0), ("--within", -1), ("--apart", 0), ("--overlap", 101)):
        assert flag in refused("alternatives", run_file, flag, value)
    assert "one weight" in refused("alternatives", run_file, "--ends")
    graph = pnise_mpi.read_problem(DATA / "roads-1.gr", DATA / "roads-2.gr", source=1, target=5)
    pnise_mpi.solve(graph, tmp_path / "graph.h5")
    assert "--coordinates" in refused("alternatives", "graph.h5")
