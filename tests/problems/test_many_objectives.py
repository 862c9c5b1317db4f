"""Every kind of problem with one objective, or with three and more."""

from itertools import combinations, permutations, product

import networkx as nx
import numpy as np
import pytest
from scipy.sparse import csr_array

import pnise_mpi as p
from pnise_mpi.analysis.scaling.recording import Recording
from pnise_mpi.analysis.scaling.replay import project
from pnise_mpi.errors import InputError, SolverError
from tests.nise.envelope.oracle import assert_same_rows, best_of, corner_set, on_sphere, rows

TAILS, HEADS = np.array(list(combinations(range(5), 2))).T
TWISTS = {
    "one": lambda a, b, c: [a],
    "three": lambda a, b, c: [a, b, c],
    "equal": lambda a, b, c: [a, a, b],
    "sum": lambda a, b, c: [a, b, a + b, c],
    "constant": lambda a, b, c: [a, 0 * b, c, 1 + 0 * b],
    "six": lambda a, b, c: [a, b, c, a[::-1], b[::-1], c[::-1]],
}


@pytest.fixture(params=TWISTS)
def costs(request):
    def of_shape(*shape):
        return np.array(
            TWISTS[request.param](*np.random.default_rng(3).integers(1, 9, (3, *shape)))
        )

    return of_shape


def assignments(matrices):
    return [matrices[:, range(4), order].sum(axis=1) for order in permutations(range(4))]


def test_assignment_and_transportation(costs):
    matrices, ones = costs(4, 4), np.ones(4)
    expected = corner_set(assignments(matrices))
    assert rows(p.solve(p.assignment_problem(list(matrices))).z) == rows(expected)
    assert_same_rows(p.solve(p.transportation_problem(matrices, ones, ones)).z, expected)


def test_dollars_beside_scores_with_one_maximised():
    matrices, units = (
        np.random.default_rng(4).integers(1, 9, (3, 4, 4)),
        np.array([1e9, -0.1, 1e-7]),
    )
    problem = p.assignment_problem(matrices * units[:, None, None], maximize=[False, True, False])
    result = p.solve(problem)
    assert_same_rows(result.z / units, corner_set(assignments(matrices)))
    best = (result.weights @ (result.z * [1, -1, 1]).T).argmin(axis=1)
    assert best.tolist() == list(range(len(best))) and result.share.sum() == pytest.approx(1)


def test_spanning_tree(costs):
    prices = costs(10)
    trees = [
        list(edges)
        for edges in combinations(range(10), 4)
        if nx.is_tree(tree := nx.Graph([(TAILS[e], HEADS[e]) for e in edges])) and len(tree) == 5
    ]
    result = p.solve(p.spanning_tree_problem(TAILS, HEADS, prices))
    assert rows(result.z) == rows(corner_set([prices[:, tree].sum(axis=1) for tree in trees]))
    assert [prices[:, tree].sum(axis=1).tolist() for tree in result.solutions] == result.z.tolist()


def test_routes_and_a_unit_flow(costs):
    prices, graph = costs(10) * (HEADS - TAILS), nx.DiGraph()
    for tail, head, price in zip(TAILS.tolist(), HEADS.tolist(), prices.T, strict=True):
        graph.add_edge(tail, head, all=price, **{f"c{k}": value for k, value in enumerate(price)})
    paths = nx.all_simple_edge_paths(graph, 0, 4)
    expected = corner_set([sum(graph.edges[arc]["all"] for arc in path) for path in paths])
    for problem in (
        p.graph_problem(TAILS, HEADS, list(prices), 0, 4),
        p.sparse_problem([csr_array((c, (TAILS, HEADS)), (5, 5)) for c in prices], 0, target=4),
        p.networkx_problem(graph, [f"c{k}" for k in range(len(prices))], source=0, target=4),
        p.flow_problem(TAILS, HEADS, prices, {0: 1, 4: -1}),
    ):
        assert_same_rows(p.solve(problem).z, expected)


def test_knapsack():
    values, sizes = np.random.default_rng(5).integers(1, 20, (3, 6)), [3, 4, 2, 5, 3, 4]
    packs = np.array([x for x in product((0, 1), repeat=6) if np.dot(x, sizes) <= 9])
    problem = p.linear_problem(values, [sizes], row_upper=9, upper=1, integer=True, maximize=True)
    assert rows(p.solve(problem).z) == rows(-corner_set(-packs @ values.T))


def test_an_own_solver_has_as_many_objectives_as_weights():
    points = on_sphere(12, 3)
    result = p.solve(lambda a, b, c: best_of(points)(a, b, c))
    assert rows(result.z) == rows(points) and (points[result.solutions][:, 2] == result.z3).all()
    assert p.solve(lambda weight: (7, "only")).solutions == ["only"]
    with pytest.raises(SolverError, match=r"is not \(z1, z2, z3, z4, solution\)"):
        p.solve(p.custom_problem(lambda *weights: (1, 2, None), objectives=4))
    with pytest.raises(SolverError, match="not optimal"):
        p.solve(p.custom_problem(lambda *w: best_of(points)(*w[::-1]), names=["a", "b", "c"]))


def test_a_stopped_run_resumes_from_its_file_unless_the_solver_changed(tmp_path):
    points, file = on_sphere(30, 4), tmp_path / "run.h5"
    problem = p.custom_problem(best_of(points), objectives=4)
    stopped = p.solve(problem, file, max_solutions=10)
    assert len(stopped.z) == 10 and stopped.info["stop_reason"] == "max solutions"
    with pytest.raises(InputError, match="changed"):
        p.solve(p.custom_problem(best_of(points + 1), objectives=4), file, resume=True)
    assert 0 < p.solve(problem, file, resume=True, tolerance=0.02).error <= 0.02
    result, loaded = p.solve(problem, file, resume=True), p.load(file)
    assert rows(loaded.z) == rows(points) and loaded.info["format_version"] == 3
    np.testing.assert_equal(
        (loaded.share, loaded.weights, loaded.solutions),
        (result.share, result.weights, result.solutions),
    )


def test_more_ranks_are_projected():
    result = p.solve(p.custom_problem(best_of(on_sphere(30, 3)), objectives=3))
    result.trace["start"] = np.arange(len(result.trace))  # As if each solve took a second.
    result.trace["end"] = result.trace["start"] + 1
    recording = Recording(result)
    assert project(recording, 1) > len(result.trace)
    assert project(recording, 4) < project(recording, 1) / 2


def test_the_command_line(pnise, refused, tmp_path):
    (tmp_path / "e.csv").write_text("from,to,cost1,cost2,cost3\n1,2,1,5,5\n1,2,5,1,5\n1,2,5,5,1\n")
    route, three = ["solve", "e.csv", "--source", 1, "--target", 2], ["--cost-columns"]
    three.append("cost1,cost2,cost3")
    assert "--cost-columns cost1,cost2,cost3" in pnise(*route).err
    assert "z3         1 to 5  c" in pnise(*route, *three, "--names", "a,b,c").out
    assert "may be vast" in pnise(*route, "--cost-columns", "cost1,cost2,cost3,cost1").err
    assert "so 3" in refused(*route, *three, "--names", "a,b")
    assert "pnise show" in refused(*route, *three, "--pareto")
    assert "pnise show" in refused(*route, *three, "--max-z1", 3)
    assert "at least 3" in refused(*route, *three, "--max-solutions", 2)
    tree = ["solve", "--problem", "spanning-tree", "e.csv", *three, "--maximize"]
    assert "from 1 to 3" in refused(*tree, "4")
    pnise(*tree, "2,3", "-o", "tree.h5")
    assert p.load("tree.h5").z.tolist() == [[1, 5, 5]]


def test_many_pairs_resume_though_one_has_no_route(tmp_path):
    prices = np.random.default_rng(6).integers(1, 30, (3, 10)) * (HEADS - TAILS)
    problem = p.graph_problem(TAILS, HEADS, prices, pairs=[(0, 1), (4, 0), (0, 4), (2, 2)])
    assert not p.solve(problem, tmp_path / "run.h5", max_solutions=3).complete
    resumed, whole = p.solve(problem, tmp_path / "run.h5", resume=True), p.solve(problem)
    assert resumed.complete and resumed.frontiers[1].failure
    assert [f.z.tolist() for f in resumed.frontiers] == [f.z.tolist() for f in whole.frontiers]
