"""The map: moving it, reading places and distances from it, its layers, and on a phone."""

import re

import numpy as np
import pyproj
import pytest

import pnise_mpi
from tests.analysis.reporting.reading import (
    figure,
    map_picture,
    map_pixels,
    point_at,
    settle,
    shown,
)


def lon_lat(text):
    lat, north, lon, east = re.match(r"([\d.]+)° ([NS]), ([\d.]+)° ([EW])", text).groups()
    return float(lon) * (1 if east == "E" else -1), float(lat) * (1 if north == "N" else -1)


def offset_of(page, row, column):
    """Where a cell of the example rasters is, in pixels from the map's middle."""
    (x, y), (far, _) = (
        map(float, re.search(r"x (\S+), y (\S+)", point_at(page, right, 0)).groups())
        for right in (0, 150)
    )
    size = (far - x) / 150
    return (400_050 + 100 * column - x) / size, (y - 4_105_950 + 100 * row) / size


def test_each_control_changes_the_map_and_a_click_picks_a_route(opened, run_file):
    page, paths = opened(run_file), pnise_mpi.load(run_file).paths
    cell = np.setdiff1d(paths[-1], np.concatenate(paths[:20]))[10]
    point_at(page, *offset_of(page, *divmod(cell, 80)))
    assert page.inner_text("#pointer").endswith("{},{}".format(*divmod(cell, 80)))
    pictures = [map_picture(page)]
    for action in (
        lambda: (page.mouse.down(), page.mouse.up()),
        lambda: page.select_option("#layer", index=1),
        lambda: page.click("#zoom-in"),
        lambda: page.press("#map", "ArrowLeft"),
        lambda: page.drag_and_drop("#map", "#map", target_position={"x": 50, "y": 50}),
        lambda: page.mouse.wheel(0, 300) or page.wait_for_timeout(200),
        lambda: page.select_option("#others", "shortlist"),
        lambda: page.select_option("#others", "none"),
    ):
        action()
        pictures.append(map_picture(page))
    assert len(set(pictures)) == len(pictures) and cell in paths[shown(page)]


@pytest.mark.parametrize(
    ("crs", "corner", "cell"),
    [
        ("EPSG:3857", (20_000_000, 8_400_000), 9000),  # Twice too large, over the date line.
        ("EPSG:3413", (900_000, 600_000), 9000),  # North is far from up.
        ("EPSG:2263", (980_000, 200_000), 30),  # In feet.
        ("EPSG:4326", (10, -50), 0.01),
    ],
)
def test_the_scale_bar_and_north_arrow_are_true(opened, crs, corner, cell):
    transform, cost = (cell, 0, corner[0], 0, -cell, corner[1]), np.ones((9, 9))
    problem = pnise_mpi.raster_problem(cost, cost, (8, 0), (0, 8), transform=transform, crs=crs)
    page, earth = opened(pnise_mpi.solve(problem)), pyproj.Geod(ellps="WGS84")
    settle(page)
    to_degrees = pyproj.Transformer.from_crs(crs, 4326, always_xy=True)
    middle = to_degrees.transform(corner[0] + 4.5 * cell, corner[1] - 4.5 * cell)
    left, right, below, above = (
        lon_lat(point_at(page, *offset)) for offset in ((-100, 0), (100, 0), (0, 20), (0, -20))
    )
    pixel = earth.inv(*left, *right)[2] / 200
    assert earth.inv(*middle, *lon_lat(point_at(page, 0, 0)))[2] < 2 * pixel + 1

    label = page.inner_text("#scale-label")
    stated = figure(label) * (1000 if label.endswith("km") else 1)
    drawn = page.locator("#scale-bar").bounding_box()["width"] * pixel
    assert stated == pytest.approx(drawn, rel=0.02)
    arrow = float(page.evaluate("document.getElementById('north').style.rotate").rstrip("deg"))
    # Coordinates are shown to about a metre, which blurs a direction on a map of small cells.
    assert arrow == pytest.approx(-earth.inv(*below, *above)[0], abs=0.5 + 2 / pixel)


def test_the_detour_layer_covers_the_cells_within_its_limit(opened, run_file):
    page, percent = opened(run_file, detours=True), pnise_mpi.detours(run_file, knee=True)
    page.select_option("#others", "none")
    box = page.locator("#map").bounding_box()
    for low, high in ((2.5, 3), (3.1, 3.6), (11, 12)):
        right, down = offset_of(page, *np.argwhere((low < percent) & (percent < high))[-1])
        for limit in (3, 10):
            page.select_option("#detour", str(limit))
            red, _, blue = map_pixels(page)[
                int(box["height"] / 2 + down), int(box["width"] / 2 + right)
            ]
            assert (red > blue + 40) == (high <= limit)
    assert "10% dearer" in page.inner_text("#legend")


def test_on_a_phone_it_fits_and_pinches(opened, run_file):
    page = opened(run_file, "#pin=0", "phone")
    settle(page)
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    assert page.locator("#chart text").first.bounding_box()["height"] >= 12
    box = page.locator("#map").bounding_box()
    assert 0.65 < box["height"] / box["width"] < 0.85  # The raster is 60 by 80.

    touch = page.context.new_cdp_session(page)
    for name, told in (("#map", "#scale-label"), ("#chart", "#chart")):
        page.locator(name).scroll_into_view_if_needed()
        before, box = page.text_content(told), page.locator(name).bounding_box()
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        for kind, spread in (("Start", 20), ("Move", 40), ("Move", 90), ("End", 0)):
            points = [
                {"x": x + side * spread, "y": y, "id": side + 1} for side in (-1, 1) if spread
            ]
            touch.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})
        settle(page)
        assert page.text_content(told) != before and page.evaluate("visualViewport.scale") == 1
    page.tap("#chart-reset")
    settle(page)
    page.locator("circle.corner").last.tap(force=True)
    assert "least construction" in page.inner_text("#chosen")
