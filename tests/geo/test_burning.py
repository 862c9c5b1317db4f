"""The cells of a shape, against an intersection of the shape with every cell's square."""

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from scipy.ndimage import label

from pnise_mpi.geo.burning import cells_by_shape, touched
from pnise_mpi.geo.grid import Grid
from pnise_mpi.geo.window import Window

PLAIN = Grid(6, 8, (1.0, 0.0, 0.0, 0.0, 1.0, 0.0))  # x is the column and y the row.
ROTATED = Grid(9, 7, (24.0, 7.0, 5e5, 7.0, -24.0, 4e6))


def cells(wkt):
    return [tuple(cell) for cell in np.argwhere(touched([shapely.from_wkt(wkt)], PLAIN)).tolist()]


@given(st.integers(0, 2**32))
def test_shapes_take_the_cells_that_they_meet(seed):
    rng, grid = np.random.default_rng(seed), ROTATED

    def points(count):
        return np.column_stack(grid.xy(*rng.uniform(-3, 12, (2, count))))

    tangle = shapely.make_valid(shapely.Polygon(points(7)))
    holed = shapely.MultiPoint(points(9)).convex_hull - shapely.Point(points(1)).buffer(60)
    line, dots = shapely.LineString(points(4)), shapely.MultiPoint(points(5))
    shapes = [tangle, shapely.Point(), holed, line, shapely.GeometryCollection([dots, tangle])]
    squares = [
        shapely.Polygon([grid.xy(row + r, column + c) for r, c in ((0, 0), (0, 1), (1, 1), (1, 0))])
        for row, column in np.ndindex(grid.rows, grid.columns)
    ]
    expected = np.array([shapely.intersects(shape, squares) for shape in shapes])
    assert [own.tolist() for own in cells_by_shape(shapes, grid)] == [
        np.flatnonzero(row).tolist() for row in expected
    ]
    assert (touched(shapes, grid).ravel() == expected.any(axis=0)).all()


def test_a_polygon_drawn_on_the_grid_takes_no_neighbours():
    assert cells("POLYGON ((1 2, 3 2, 3 3, 1 3, 1 2))") == [(2, 1), (2, 2)]


def test_a_point_between_cells_goes_to_the_later_one():
    assert cells("MULTIPOINT (2 3, 8 6, 8.1 2)") == [(3, 2), (5, 7)]


@pytest.mark.parametrize(
    "wkt",
    [
        "LINESTRING (3 -1, 3 7)",
        "LINESTRING (0 -1, 7 6)",
        "LINESTRING (7 0, 1 6)",
        "LINESTRING (-1e9 -1e9, 1e9 1.000000001e9)",
        "MULTILINESTRING ((2 0, 4 3), (4 3, 1 6))",
        "POLYGON ((3 -1, 3.00001 -1, 3.00001 7, 3 7, 3 -1))",
        "POLYGON ((3 -1, 3.0000000001 -1, 3.0000000001 7, 3 7, 3 -1))",
    ],
)
def test_a_line_or_a_sliver_makes_a_wall(wkt):
    """Every move needs a chain of open cells that share edges."""
    assert label(~touched([shapely.from_wkt(wkt)], PLAIN))[1] >= 2


CORNERS = st.tuples(st.integers(0, 16), st.integers(0, 12))  # In half cells.


@given(st.lists(CORNERS, min_size=2, max_size=4, unique=True))
def test_an_unbroken_lines_cells_share_edges_and_all_touch_it(points):
    line = shapely.LineString(np.array(points) / 2)
    rows, columns = np.divmod(next(cells_by_shape([line], PLAIN, unbroken=True)), PLAIN.columns)
    mask = np.zeros((PLAIN.rows, PLAIN.columns), bool)
    mask[rows, columns] = True
    assert label(mask)[1] == 1 and mask[touched([line], PLAIN)].all()
    assert shapely.intersects(line, shapely.box(columns, rows, columns + 1, rows + 1)).all()


@given(st.lists(CORNERS, min_size=3, max_size=5, unique=True), st.integers(1, 6), st.integers(2, 8))
def test_a_window_has_the_cells_of_the_whole_grid(points, bottom, right):
    window, points = Window.of(0, bottom, 1, right), np.array(points) / 2
    for shape in (shapely.LineString(points), shapely.MultiPoint(points).convex_hull):
        assert (touched([shape], PLAIN, window) == touched([shape], PLAIN)[window]).all()
