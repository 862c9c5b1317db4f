"""A run on windows gives what the same run on the whole raster gives."""

import numpy as np
import pytest
import shapely

import pnise_mpi
from pnise_mpi.errors import NoSolutionError
from pnise_mpi.geo.crs import crs_text
from pnise_mpi.geo.grid import Grid
from pnise_mpi.problems.windows.raster_map import UnreadLayer
from pnise_mpi.result import description_of

pytestmark = pytest.mark.usefixtures("tiny_windows")
SHAPE = (70, 80)
UTM = Grid(*SHAPE, (30, 0, 5e5, 0, -30, 4e6), crs_text("EPSG:32616"))
DEGREES = Grid(*SHAPE, (0.1, 0, 10, 0, -0.1, 70), crs_text("EPSG:4326"))
MERCATOR = Grid(*SHAPE, (5e3, 0, 1e6, 0, -5e3, 9e6), crs_text("EPSG:3857"))
ENDS = {"source": (38, 34), "target": (31, 43)}


class Unread(UnreadLayer):
    def __init__(self, values, grid):
        self.values, self.grid = values, grid

    def __getitem__(self, window):
        return self.values[window]


def terrain(seed, count=2, barriers=0.02):
    random = np.random.default_rng(seed)
    layers = random.uniform(1, 3, (count, *SHAPE)) ** 2
    layers[0, random.random(SHAPE) < barriers] = np.nan
    layers[:, 29:40, 32:45] = np.nan_to_num(layers[:, 29:40, 32:45], nan=2)
    return list(layers)


def both(layers, grid=UTM, solving=None, **rules):
    """The run on windows, once it is known to match the other."""
    placed = {"transform": grid.transform, "crs": grid.crs}
    whole = pnise_mpi.solve(pnise_mpi.raster_problem(layers, **placed, **rules), **solving or {})
    if "elevation" in rules:
        rules["elevation"] = Unread(rules["elevation"], grid)
    unread = [layer if isinstance(layer, str) else Unread(layer, grid) for layer in layers]
    result = pnise_mpi.solve(pnise_mpi.raster_problem(unread, **rules), **solving or {})
    for found, known in zip(result.frontiers, whole.frontiers, strict=True):
        assert (found.name, found.failure, found.complete) == (known.name, known.failure, True)
        kept = [slice(None) if solving else one.extreme for one in (found, known)]
        np.testing.assert_allclose(found.z[kept[0]], known.z[kept[1]], rtol=1e-11)
        if not found.failure:
            assert found.paths[0][[0, -1]].tolist() == known.paths[0][[0, -1]].tolist()
    assert description_of(result).windows
    return result, whole


def window_of(result, query=0):
    return description_of(result).window_of(query)


def box(top, bottom, left, right, grid=UTM):
    (west, east), (north, south) = grid.xy(np.array([top, bottom]), np.array([left, right]))
    return shapely.box(west, south, east, north)


RULES = {
    "plain": {},
    "four moves": {"radius": 0},
    "width": {"width": 100},
    "grade": {"elevation": np.random.default_rng(1).uniform(0, 4, SHAPE), "max_grade": 7},
    "turns": {"max_turn": 46, "turn_cost": (0.01, 0.02)},
    "via": {"via": [(30, 33), box(35.5, 35.6, -10, 200)]},
    "buffer": {"barriers": box(25, 37, 38.2, 38.4), "barrier_buffer": 40},
}


@pytest.mark.parametrize("name", RULES)
def test_each_rule_gives_the_same_routes(name):
    result, whole = both(terrain(len(name), barriers=0.01), **ENDS, **RULES[name])
    assert window_of(result).size < np.prod(SHAPE)
    for found, known in zip(result.paths, whole.paths, strict=True):
        assert found.tolist() == known.tolist()


@pytest.mark.parametrize("grid", [DEGREES, MERCATOR], ids=["degrees", "mercator"])
def test_lengths_that_vary_over_the_map_are_the_whole_rasters(grid):
    heights = np.random.default_rng(2).uniform(0, 500, SHAPE)
    rules = {"width": 9000, "elevation": heights, "max_grade": 9, "ground_lengths": True}
    rules.update(barriers=box(25, 35, 38.2, 38.4, grid), barrier_buffer=7000)
    both(terrain(3, barriers=0), grid, **ENDS, **rules)


@pytest.mark.parametrize("solving", [{"pareto": True}, {"max_z1": 45}], ids=["front", "budget"])
def test_unsupported_routes_are_the_same(solving):
    result, _ = both(terrain(4), solving=solving, **ENDS)
    assert "max_z1" in solving or not result.supported.all()


def test_an_unsupported_route_outside_the_corners_window_is_found():
    """Three lanes: the far one is best at no weight, but nothing dominates it."""
    layers = np.full((2, *SHAPE), np.nan)
    layers[:, 35:60, [30, 40]] = 0
    for row, costs in ((35, (1, 9)), (37, (9, 1)), (59, (6, 6))):
        layers[:, row, 31:40] = np.array(costs)[:, None]
    layers[:, 38:59, [30, 40]] = 1e-3
    layers[:, 45, [30, 40]] = 25
    layers[:, 59, 31:40] = 0
    ends = {"source": (36, 30), "target": (36, 40), "radius": 0}
    result, _ = both(list(layers), solving={"pareto": True}, **ends)
    assert result.supported.tolist() == [True, False, True]


@pytest.mark.parametrize("count", [1, 3, 4])
def test_other_numbers_of_objectives(count):
    layers = [*terrain(count, count - (count == 4)), *["length"] * (count == 4)]
    result, _ = both(layers, source=(36, 36), target=(32, 41), radius=1)
    assert window_of(result).size < np.prod(SHAPE) / 2


def test_a_cheap_highway_far_outside_the_first_window_is_found():
    layers = np.full((2, *SHAPE), 100.0)
    layers[:, 5:36, [30, 44]] = layers[:, 5, 30:45] = 1
    result, whole = both(list(layers), source=(35, 30), target=(35, 44))
    assert min(result.paths[0]) // SHAPE[1] == 5
    assert result.paths[0].tolist() == whole.paths[0].tolist()


@pytest.mark.parametrize("count", [2, 3])
def test_a_layer_that_is_mostly_zero_needs_no_more_than_a_window(count):
    patches = np.zeros((count - 1, *SHAPE))
    patches[:, 36:41, 32:37] = np.random.default_rng(5).uniform(1, 9, (count - 1, 5, 5))
    result, _ = both([*patches, "length"], **ENDS)
    assert window_of(result).size < np.prod(SHAPE)


def test_the_best_of_targets_all_over_the_map_need_not_be_the_nearest():
    layers = np.full((2, *SHAPE), 50.0)
    layers[:, 35, 30:] = 1
    targets = [box(r + 0.2, r + 0.8, c + 0.2, c + 0.8) for r, c in ((31, 30), (35, 70), (2, 2))]
    result, _ = both(list(layers), source=(35, 30), target=targets)
    assert result.features == [("", "feature 1")]


@pytest.mark.parametrize("shut_in", ["source", "target", "via"])
def test_no_route_is_proved_within_a_window(shut_in):
    layers, stops = terrain(6, barriers=0), {**ENDS, "via": (31, 33)}
    row, column = stops[shut_in]
    layers[1][row - 1 : row + 2, column - 1 : column + 2] = np.nan
    layers[1][row, column] = 1
    messages = []
    for given in (layers, [Unread(layer, UTM) for layer in layers]):
        with pytest.raises(NoSolutionError) as refusal:
            pnise_mpi.solve(pnise_mpi.raster_problem(given, **stops))
        messages.append(str(refusal.value))
    assert messages[0] == messages[1]


@pytest.mark.parametrize("solving", [None, {"pareto": True}], ids=["corners", "front"])
def test_scattered_pairs_have_their_own_windows_and_their_own_failures(solving):
    layers = terrain(7, barriers=0)
    layers[0][60, 60] = np.nan
    pairs = {"a": ((3, 3), (8, 9)), "shut": ((55, 60), (60, 60)), "b": ((60, 70), (66, 75))}
    result, whole = both(layers, solving=solving, pairs=pairs)
    assert "the target of pair 'shut', cell (60, 60), is on a barrier" in whole.frontiers[1].failure
    assert window_of(result, 0).rows.stop < window_of(result, 2).rows.start
    assert result.frontiers[2].paths[0].tolist() == whole.frontiers[2].paths[0].tolist()


def test_each_source_goes_to_its_best_target():
    layers, sites, stations = terrain(8, barriers=0), [(5, 5), (60, 70)], [(9, 9), (64, 64)]
    result, _ = both(layers, source=sites, target=stations, each_source=True)
    for frontier, site, station in zip(result.frontiers, sites, stations, strict=True):
        assert [divmod(n, SHAPE[1]) for n in frontier.paths[0][[0, -1]]] == [site, station]
