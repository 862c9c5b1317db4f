"""Detours against two SciPy searches on a plain explicit graph."""

import csv
import shutil

import numpy as np
import pyogrio.raw
import pytest
import rasterio
import rasterio.features
import rasterio.warp
import shapely
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

import pnise_mpi
from tests.oracles import raster_arcs
from tests.processes import DATA, LAYERS

COSTS = np.random.default_rng(3).uniform(1, 9, (2, 9, 12)) * [[[1]], [[100]]]
COSTS[0, 2:7, 5] = COSTS[0, 1, :2] = COSTS[0, 0, 1] = np.nan  # A wall, and cell (0, 0) walled in.
ARCS = np.array(list(raster_arcs(COSTS, 2)))


def distances(alpha, cell):
    weighted = ARCS[:, 2:] @ (alpha, 1 - alpha)
    graph = csr_array((weighted, tuple(ARCS[:, :2].T.astype(np.int32))), (108, 108))
    return dijkstra(graph, indices=cell[0] * 12 + cell[1]).reshape(9, 12)


def as_percent(through):
    return np.where(np.isinf(through), np.nan, 100 * (through / through.min() - 1))


def expected(alpha, source=(4, 0), target=(4, 11)):
    return as_percent(distances(alpha, source) + distances(alpha, target))


@pytest.fixture(scope="module")
def solved():
    problem = pnise_mpi.raster_problem(*COSTS, (4, 0), (4, 11))
    return problem, pnise_mpi.solve(problem)


@pytest.mark.parametrize("alpha", [0, 0.99, 1])
def test_one_weight(solved, alpha):
    found = pnise_mpi.detours(solved[1], problem=solved[0], alpha=alpha)
    np.testing.assert_allclose(found, expected(alpha), atol=1e-9)
    assert np.isnan(found[0, 0]) and found[4, 0] == found[4, 11] == 0


def test_other_choices_take_the_least_over_their_weights(solved):
    problem, result = solved
    frontier = result.frontiers[0]
    middles = (frontier.alpha_low + frontier.alpha_high) / 2
    found = pnise_mpi.detours(result, problem=problem, routes=[1], alpha=0.2)
    np.testing.assert_allclose(found, np.fmin(expected(middles[1]), expected(0.2)), atol=1e-9)
    everything = pnise_mpi.detours(result, problem=problem)
    assert len(frontier) > 3 and not any(everything.flat[path].any() for path in result.paths)
    first, second = 0.3 / np.ptp(result.z1), 0.7 / np.ptp(result.z2)
    preferred = pnise_mpi.detours(result, problem=problem, preference=0.3)
    np.testing.assert_allclose(preferred, expected(first / (first + second)), atol=1e-9)


def test_pairs_and_unfinished_runs():
    pairs = {"a": ((4, 0), (4, 11)), "walled": ((0, 0), (4, 0)), "b": ((8, 0), (0, 11))}
    problem = pnise_mpi.raster_problem(*COSTS, pairs=pairs)
    result = pnise_mpi.solve(problem, max_solutions=3)
    found = pnise_mpi.detours(result, problem=problem, alpha=0.9)
    np.testing.assert_allclose(found, np.fmin(expected(0.9), expected(0.9, *pairs["b"])), atol=1e-9)
    for index, path in enumerate(result.frontiers[2].paths):
        found = pnise_mpi.detours(result, problem=problem, pair="b", routes=[index])
        assert not found.flat[path].any()
    with pytest.raises(pnise_mpi.InputError, match="no route"):
        pnise_mpi.detours(result, problem=problem, pair="walled")
    with pytest.raises(pnise_mpi.InputError, match=r"detours\(result, problem="):
        pnise_mpi.detours(result)
    with pytest.raises(pnise_mpi.InputError, match="other costs"):
        pnise_mpi.detours(result, problem=pnise_mpi.raster_problem(*COSTS + 1, pairs=pairs))


def test_a_free_route_makes_every_other_infinitely_dearer():
    problem = pnise_mpi.raster_problem([[0, 0], [1, 1]], np.ones((2, 2)), (0, 0), (0, 1))
    found = pnise_mpi.detours(pnise_mpi.solve(problem), problem=problem, alpha=1)
    assert found.tolist() == [[0, 0], [np.inf, np.inf]]


@pytest.mark.parametrize("suffix", ["gpkg", "shp", "geojson", "kml", "kmz"])
def test_the_polygons_are_the_rasters_cells(pnise, run_file, suffix):
    pnise("detours", run_file, "--alpha", 0.5, "-o", "x.tif")
    pnise("detours", run_file, "--alpha", 0.5, "-o", f"x.{suffix}", "--within", "0.5,4%")
    about, _, blobs, columns = pyogrio.raw.read(f"x.{suffix}")
    fields = dict(zip(about["fields"], columns, strict=True))
    assert fields["within_pct" if suffix == "shp" else "within_percent"].tolist() == [4, 0.5]
    with rasterio.open("x.tif") as raster, rasterio.open(LAYERS[0]) as layer:
        assert (raster.transform, raster.crs.to_epsg()) == (layer.transform, 32616)
        assert np.array_equal(raster.read_masks(1), layer.read_masks(1))
        for limit, area in zip((4, 0.5), shapely.from_wkb(blobs), strict=True):
            placed = rasterio.warp.transform_geom(about["crs"], raster.crs, area)
            cells = rasterio.features.rasterize([placed], raster.shape, transform=raster.transform)
            assert area.is_valid and np.array_equal(cells, raster.read(1) <= limit)


def test_polygons_are_cut_at_the_antimeridian(tmp_path):
    place = {"transform": (1, 0, 178, 0, -1, 10), "crs": 4326}
    problem = pnise_mpi.raster_problem(*np.ones((2, 1, 3)), (0, 0), (0, 2), **place)
    pnise_mpi.detours(pnise_mpi.solve(problem), tmp_path / "x.geojson", problem=problem, within=0)
    (area,) = shapely.from_wkb(pyogrio.raw.read(tmp_path / "x.geojson")[2])
    assert area.equals(shapely.box(178, 9, 180, 10) | shapely.box(-180, 9, -179, 10))


def test_a_graphs_nodes_and_inputs_that_moved(pnise, refused, tmp_path, run_file):
    rows = ["a,b,1,1", "b,c,1,1", "a,d,1,1", "d,c,2,1", "c,beyond,1,1"]
    (tmp_path / "g.csv").write_text("\n".join(["source,target,cost1,cost2", *rows]))
    pnise("solve", "g.csv", "--source", "a", "--target", "c", "-o", "run.h5")
    shutil.move("g.csv", "moved.csv")
    assert "--inputs" in refused("detours", "run.h5", "-o", "x.csv")
    pnise("detours", "run.h5", "--alpha", 1, "-o", "x.csv", "--inputs", "moved.csv")
    table = csv.DictReader((tmp_path / "x.csv").read_text().splitlines())
    found = {row["node"]: float(row["detour_percent"]) for row in table}
    assert found == {"a": 0, "b": 0, "c": 0, "d": 50}
    assert "--within" in refused("detours", run_file, "-o", "x.gpkg")
    assert "--within" in refused("detours", run_file, "-o", "x.tif", "--within", "nan")
    pnise("solve", DATA / "knapsack.mop", "-o", "model.h5")
    assert "needs routes" in refused("detours", "model.h5", "-o", "x.tif")


def test_the_rules_hold():
    """A cell is on the way to the via point or on the way from it, to the nearer of two targets."""
    problem = pnise_mpi.raster_problem(*COSTS, (4, 0), [(0, 11), (8, 11)], via=[(8, 4)])
    source, via = distances(0.9, (4, 0)), distances(0.9, (8, 4))
    target = np.minimum(distances(0.9, (0, 11)), distances(0.9, (8, 11)))
    through = np.minimum(source + via + target[8, 4], source[8, 4] + via + target)
    found = pnise_mpi.detours(pnise_mpi.solve(problem), problem=problem, alpha=0.9)
    np.testing.assert_allclose(found, as_percent(through), atol=1e-9)


def test_an_unsupported_route_takes_the_weight_of_the_edge_below_it(solved):
    result = pnise_mpi.solve(solved[0], pareto=True)
    index, corners = int(result.supported.argmin()), np.flatnonzero(result.extreme)
    edge = [corners[corners < index][-1], corners[corners > index][0]]
    (across,), (down,) = np.diff(result.z1[edge]), -np.diff(result.z2[edge])
    found = pnise_mpi.detours(result, problem=solved[0], routes=[index])
    np.testing.assert_allclose(found, expected(down / (down + across)), atol=1e-9)


@pytest.mark.parametrize("count", [1, 3])
def test_any_number_of_objectives_is_their_weighted_sum(count):
    costs, weights = np.random.default_rng(count).uniform(1, 5, (count, 7, 8)), [3, 1, 2][:count]
    turn_cost, ends = np.linspace(0.01, 0.05, count), ((0, 0), (6, 7))
    problem = pnise_mpi.raster_problem(list(costs), *ends, turn_cost=turn_cost)
    result = pnise_mpi.solve(problem)
    blend = np.tensordot(weights, costs, 1)
    plain = pnise_mpi.raster_problem(blend, blend, *ends, turn_cost=[turn_cost @ weights] * 2)
    expected = pnise_mpi.detours(pnise_mpi.solve(plain), problem=plain, alpha=0.5)
    assert pnise_mpi.detours(result, problem=problem, weights=weights) == pytest.approx(expected)
    last = len(result.paths) - 1
    assert (
        not pnise_mpi.detours(result, problem=problem, routes=last).flat[result.paths[last]].any()
    )
