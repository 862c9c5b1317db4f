"""What the figure shows for each number of objectives, for lines, and on a large raster."""

import numpy as np
import pytest
import rasterio
import shapely
from rasterio import Affine

import pnise_mpi
from pnise_mpi.analysis.showing import map_panel
from pnise_mpi.analysis.showing.route_lines import ground_of
from pnise_mpi.result import description_of
from tests.analysis.choosing.listed import on_a_bowl, solved

NAMES = ["z1", "z2", "z3", "z4", "z5"]


def titled(figure):
    """The panels by their titles, which colour bars lack."""
    return {axes.get_title("left"): axes for axes in figure.axes if axes.get_title("left")}


def test_a_region_of_the_triangle_has_its_share_and_lies_towards_what_it_is_good_at():
    result = solved(on_a_bowl(15, 3) * (1, -100, 1e6), [False, True, False])
    triangle = pnise_mpi.plot(result).axes[0]
    regions = [shapely.Polygon(path.vertices) for path in triangle.collections[0].get_paths()]
    assert shapely.area(regions) / (3**0.5 / 4) == pytest.approx(result.share)
    apexes = {text.get_text(): shapely.Point(text.xy) for text in triangle.texts}
    for key, best in (("z1", result.z1.argmin()), ("z2", result.z2.argmax())):
        assert regions[best].distance(apexes[f"only {key}"]) < 1e-9


def test_parallel_axes_put_the_best_at_the_bottom():
    result = solved([(0, 9, 1, 4), (2, 5, 0, 0)], [False, True, False, False])
    (axes,) = pnise_mpi.plot(result).axes
    heights = [path[:, 1].tolist() for path in axes.collections[0].get_segments()]
    assert sorted(heights) == [[0, 0, 1, 1], [1, 1, 0, 0]]


@pytest.mark.parametrize(("count", "charts"), [(1, 0), (3, 1), (5, 1)])
def test_each_layer_has_a_map_and_a_line_is_on_them_all(tmp_path, count, charts):
    layers = list(np.random.default_rng(0).uniform(1, 9, (count, 5, 5)))
    problem = pnise_mpi.raster_problem(
        layers, source=(0, 0), target=(4, 4), radius=0, names=NAMES[:count]
    )
    result = pnise_mpi.solve(problem)
    assert len(titled(pnise_mpi.plot(result))) == count + charts
    line = shapely.LineString([(0.5, 4.5), (1, 1), (4.5, 0.5)])
    panels = titled(pnise_mpi.plot(result, lines=line, problem=problem))
    for place in range(1, count + 1):
        assert np.array_equal(panels[f"z{place}"].lines[1].get_xydata(), line.coords)


def test_an_exported_route_falls_on_its_own_point(pnise, tmp_path, run_file):
    pnise("export", run_file, "--routes", 5, "-o", "five.gpkg")
    pnise("plot", run_file, "--lines", "five.gpkg", "--knee", "-o", "x.svg")
    result, figure = pnise_mpi.load(run_file), pnise_mpi.plot(run_file, lines="five.gpkg")
    (chart,) = (axes for title, axes in titled(figure).items() if "supported" in title)
    assert chart.lines[-1].get_xydata()[0] == pytest.approx(result.z[5])


def test_maps_open_on_the_routes():
    costs = np.random.default_rng(0).uniform(1, 9, (2, 200, 300))
    pairs = {"west": ((20, 20), (25, 30)), "east": ((180, 280), (170, 285))}
    result = pnise_mpi.solve(
        pnise_mpi.raster_problem(*costs, pairs=pairs, radius=0, names=NAMES[:2])
    )
    alone, both = titled(pnise_mpi.plot(result, pair="west")), titled(pnise_mpi.plot(result))
    for axes in (alone["z1"], alone["z2"], both["pair west"]):
        (left, right), (bottom, top) = axes.get_xlim(), axes.get_ylim()
        assert 10 < left < 20 and 31 < right < 45 and 160 < bottom < 174 and 180 < top < 195
    assert both["z1, all pairs"].get_xlim() == (0, 300)


def test_of_many_routes_each_step_is_drawn_once_for_the_last_that_takes_it(front_file):
    result = pnise_mpi.load(front_file)
    ground, routes = ground_of(description_of(result)), result.solutions[::8]

    def steps(points):
        return list(map(tuple, np.hstack([points[:-1], points[1:]]).tolist()))

    paths, owners = map_panel._visible_stretches(routes, ground)
    drawn = [(s, owner) for path, owner in zip(paths, owners, strict=True) for s in steps(path)]
    last = {s: place for place, route in enumerate(routes) for s in steps(ground.xy(route.nodes))}
    assert sorted(drawn) == sorted(last.items())


def test_a_window_of_a_vast_raster_is_drawn_in_its_place(tmp_path):
    costs = np.random.default_rng(0).integers(1, 9, (2, 256, 256)).astype(np.uint8)
    costs[:, 120, 130] = 0  # A barrier.
    size = {"width": 100_000, "height": 100_000, "transform": Affine(1, 0, 0, 0, -1, 100_000)}
    form = {"count": 1, "dtype": "uint8", "nodata": 0, "tiled": True, "sparse_ok": True}
    for name, cost in zip(NAMES, costs, strict=False):
        with rasterio.open(tmp_path / f"{name}.tif", "w", **size, **form) as file:
            file.write(cost, 1, window=((90_000, 90_256), (70_000, 70_256)))
    ends = {"source_cell": (90_110, 70_110), "target_cell": (90_130, 70_150)}
    problem = pnise_mpi.read_problem(tmp_path / "z1.tif", tmp_path / "z2.tif", **ends, radius=0)
    result = pnise_mpi.solve(problem)
    rows = pnise_mpi.show(result)["frontiers"][0]["solutions"]
    assert [row["length"] for row in rows] == [len(path) - 1 for path in result.paths]
    axes = titled(pnise_mpi.plot(result))["z1"]
    assert 70_080 < axes.get_xlim()[0] < 70_110 and 70_150 < axes.get_xlim()[1] < 70_180
    (image,) = axes.images
    to_pixels = (image.get_transform() - axes.transData).inverted()
    column, row = to_pixels.transform((70_130.5, 100_000 - 90_120.5)).astype(int)
    assert image.get_array().mask[row, column - 1 : column + 2].tolist() == [False, True, False]
