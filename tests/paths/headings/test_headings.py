"""Searches by tiles with turns, on rasters of many tiles."""

import numpy as np
import pytest

import pnise_mpi
from pnise_mpi.geo.terrain import classed_terrain
from pnise_mpi.nise.geometry import FIRST, LAST, Probe, next_weight
from pnise_mpi.nise.tasks import Interval, Split
from pnise_mpi.paths.corridors import by_headings
from pnise_mpi.paths.corridors.bounds import Bounds, coarse_step
from pnise_mpi.paths.corridors.by_dijkstra import ByDijkstra
from pnise_mpi.paths.exact.search import Search, new_labels
from pnise_mpi.paths.networks.subset import EVERY_NODE
from pnise_mpi.paths.teams.team import Team
from pnise_mpi.paths.tiles import flood, search
from pnise_mpi.problems.base import Setup
from tests.oracles import assert_corners, corners_of
from tests.paths.test_teams import assert_same, every_hint, team_of

RULES = {
    "nearly free": {"max_turn": 45},
    "dear": {"turn_cost": (0.05, 2)},
    "both, with a via point": {"max_turn": 90, "turn_cost": (0.01, 0), "via": [(8, 9)]},
    "eight headings": {"turn_cost": (0, 0.1), "radius": 1},
    "four headings": {"turn_cost": (0.02, 0.02), "radius": 0},
}
for_each_rule = pytest.mark.parametrize("rules", RULES.values(), ids=RULES)


def problem_of(rules, side=47):
    return pnise_mpi.raster_problem(*classed_terrain(side), (side - 1, 0), (0, side - 1), **rules)


@for_each_rule
def test_the_corners_are_those_of_whole_searches(rules):
    problem = problem_of(rules, 31)
    assert_corners(pnise_mpi.solve(problem), corners_of(pnise_mpi.solve(problem, prune=False)))


@for_each_rule
def test_an_opening_bounds_every_heading_of_each_cell(rules):
    solver, exact, weight = problem_of(rules).build(Setup()), Search(), (0.4, 0.6)
    trip = solver.trips[0]
    path, values = solver.searches.opening(trip, weight)
    ahead, behind = (new_labels(trip.network.nodes, np.inf) for _ in range(2))
    exact.begin(trip, weight)
    exact.from_source(ahead)
    exact.to_target(behind)
    optimum = ahead[trip.target]
    assert path.cost(weight) == pytest.approx(optimum, 1e-12)
    bounds = values[np.arange(trip.network.nodes) >> trip.ruler.heading_bits] * coarse_step(optimum)
    assert (bounds <= np.column_stack([ahead, behind])[:-1]).all()
    assert np.median(bounds.sum(axis=1)) > optimum * (0.5 if "turn_cost" in rules else 1)


@for_each_rule
@pytest.mark.parametrize("wide_share", [0, 1], ids=["every cell", "guided"])
def test_a_first_band_has_every_node_under_its_limit(monkeypatch, rules, wide_share):
    monkeypatch.setattr(by_headings, "WIDE_SHARE", wide_share)
    solver, exact, weight = problem_of(rules).build(Setup()), ByDijkstra(Team()), (0.4, 0.6)
    trip = solver.trips[0]
    limit = 1.03 * exact.best(trip, weight).cost(weight)
    found, wanted = (searches.under(trip, weight, limit) for searches in (solver.searches, exact))
    is_wanted = np.isin(found.nodes, wanted.nodes)
    assert is_wanted.sum() == len(wanted.nodes) > 0.9 * len(found.nodes)
    for bounds, distances in zip(found[1:], wanted[1:], strict=True):
        assert (bounds[is_wanted] <= distances).all()
        assert np.sum(distances - bounds[is_wanted] > 1e-6 * limit) == 1  # A hub has no bound.


def test_a_corridor_may_have_bounds_by_node_or_none():
    """As a checkpoint may hold."""
    solver = problem_of(RULES["dear"]).build(Setup())
    trip, ends = solver.trips[0], []
    for searches, weight in ((ByDijkstra(Team()), FIRST), (solver.searches, LAST)):
        path, values = searches.opening(trip, weight)
        ends.append((Probe(weight, path.z1, path.z2), Bounds(EVERY_NODE, values)))
    (left, by_node), (right, by_cell) = ends
    weight = next_weight(left, right, solver.accuracy)
    least = ByDijkstra(Team()).best(trip, weight).cost(weight)
    for hints in ((by_node, by_cell), (None, by_cell), (by_node, None), (None, None)):
        answer = solver.split(Split(0, weight, Interval(left, right, hints)))
        assert np.dot(weight, answer[:2]) == pytest.approx(least, 1e-12)


@pytest.mark.parametrize("name", ["nearly free", "eight headings"])
def test_a_team_in_another_order_gives_the_same_bits(monkeypatch, name):
    solver = problem_of(RULES[name], 130).build(Setup())
    alone = every_hint(solver, 6)
    monkeypatch.setattr(search, "REACH", 0.1)
    monkeypatch.setattr(search, "BLOCKS", (((2, 2), np.inf),))
    monkeypatch.setattr(flood, "BATCH", 4)
    with team_of(solver, 3, 1 << 27) as (_, helped):
        assert_same(every_hint(solver, 6), alone)
    assert any(helped)
