"""Drawn lines beside the routes."""

import json

import numpy as np
import pytest
import shapely

import pnise_mpi
from tests.analysis.conftest import geodesic
from tests.analysis.reporting.reading import features, figure, map_pixels, settle, table
from tests.processes import DATA

STRAIGHT = shapely.LineString([(400_050, 4_100_050), (407_950, 4_105_950)])


@pytest.fixture
def lines(run_file, tmp_path):
    pnise_mpi.export(run_file, tmp_path / "own.geojson", routes=[3])
    return [tmp_path / "own.geojson", STRAIGHT]


def test_a_line_is_on_the_map_and_the_chart_and_is_pinned_like_a_route(opened, run_file, lines):
    page = opened(run_file, lines=lines, crossings=DATA / "landcover.tif")
    red, green, blue = np.moveaxis(map_pixels(page), -1, 0)
    assert ((red > 150) & (green < 20) & (blue > 80)).sum() > 200
    page.locator("#chart .own-line").last.click(force=True)
    assert page.inner_text("#chosen").startswith("Line") and "barrier" in page.inner_text(
        "#remarks"
    )
    page.click("#pin")
    page.press("#chart", "Home")

    (scored,), rows = pnise_mpi.score(run_file, [STRAIGHT]), table(page, "figures")
    found = [figure(rows[name][1]) for name in ("impact", "construction", "Length (km)")]
    km = geodesic(*STRAIGHT.xy, "EPSG:32616") / 1000
    assert found == pytest.approx([scored["z1"], scored["z2"], km], rel=1e-3)
    *classes, whole = (cells[1] for cells in table(page, "crossed").values())
    assert sum(figure(cell) for cell in classes if cell[0].isdigit()) == pytest.approx(km, abs=0.01)
    assert figure(whole) == pytest.approx(km, abs=0.01)


def test_an_exported_route_compares_as_that_route_does(opened, run_file, lines):
    page = opened(run_file, "#route=L1&pin=3", lines=lines)
    assert "the same impact and the same construction" in page.inner_text("#verdict")
    assert table(page, "figures")["Share in common"][:2] == ["100%", "100%"]
    (saved,), (own,) = features(page, "#download"), json.loads(lines[0].read_text())["features"]
    assert np.allclose(*(line["geometry"]["coordinates"] for line in (saved, own)), 0, 1e-7)
    seen = []
    for key in ("L1", "3"):
        page.evaluate(f"location.hash = 'route={key}&pin=20'")
        page.wait_for_selector("#figures >> text=Route 20")
        settle(page)
        seen.append(table(page, "figures")["Share in common"])
    assert seen[0] == seen[1] and 0 < figure(seen[0][0]) < 100


def test_a_line_without_costs_is_still_shown(opened):
    cost = np.arange(1.0, 82).reshape(9, 9)
    result = pnise_mpi.solve(pnise_mpi.raster_problem(cost, cost[::-1], (0, 0), (8, 8)))
    line = shapely.LineString([(0.5, 0.5), (8.5, 8.5)])
    page = opened(result, "#route=L1&pin=0&max-z2=300", lines=[line])
    assert "unknown" in page.inner_text("#remarks") and "NaN" not in page.inner_text("#page")
    assert page.locator("#chart .own-line").count() == 0
