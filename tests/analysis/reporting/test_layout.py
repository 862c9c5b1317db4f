"""Nothing is cut off or hidden, and the controls forgive a hand that is not steady."""

import re

import numpy as np
import pytest

import pnise_mpi
from tests.analysis.reporting.reading import cell_at, map_pixels, point_at, settle, shown
from tests.processes import DATA

CUT_OFF = """[...document.querySelectorAll(".scroll, #pointer, #map-margin, html")]
    .filter(box => box.scrollWidth > box.clientWidth ||
        !box.matches(".scroll, html") && box.scrollHeight > box.clientHeight + 1)
    .map(box => box.id || box.firstElementChild.id)"""
# Collects where the map's labels are written.
SPY = """() => {
    const pen = CanvasRenderingContext2D.prototype, fillText = pen.fillText;
    window.labels = {};
    pen.fillText = function (text, x, y) { labels[text] = y; fillText.call(this, text, x, y); };
}"""


def middle(page, selector):
    box = page.locator(selector).bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def grey(pixels):
    return pixels @ (0.299, 0.587, 0.114)


@pytest.mark.parametrize("device", ["desk", "phone"])
def test_long_names_and_large_numbers_are_not_cut_off(opened, tmp_path, device):
    layers, plants = (
        [tmp_path / "impact.asc", tmp_path / "dollars.asc"],
        tmp_path / "plants.geojson",
    )
    header = "ncols 8\nnrows 6\nxllcorner 400000\nyllcorner 4100000\ncellsize 1000"
    for path, cost in zip(
        layers, np.random.default_rng(0).uniform(1e8, 9e8, (2, 6, 8)), strict=True
    ):
        np.savetxt(path, cost, header=header, comments="")
    name = "Shawnee Fossil Plant Switchyard"
    plants.write_text((DATA / "plants.geojson").read_text().replace(" plant", f" {name}"))
    ends = {"source_file": plants, "target_cell": (0, 7)}
    result = pnise_mpi.solve(pnise_mpi.read_problem(*layers, **ends, crs="EPSG:32616"))
    page = opened(result, "#pin=0&route=1", device, max_z1=1e10, max_z2=1e10, ends=True)
    assert "cell" in point_at(page, 0, 0) and "Switchyard" in page.inner_text("#figures")
    assert page.evaluate(CUT_OFF) == []


def test_on_a_phone_a_shaky_tap_chooses_and_pinning_is_beside_the_map(opened, run_file):
    page = opened(run_file, device="phone")
    box = page.locator("#map").bounding_box()
    assert middle(page, "#map-pin")[1] < box["y"] + box["height"] + 50
    page.tap("#map-pin")
    assert page.inner_text("#pin") == "Pinned"

    page.locator("#chart").scroll_into_view_if_needed()
    settle(page)
    (x, y), touch = middle(page, "circle.corner >> nth=0"), page.context.new_cdp_session(page)
    for kind, slip in (("Start", 0), ("Move", 6), ("Move", -5), ("Move", 7), ("End", None)):
        points = [] if slip is None else [{"x": x + slip, "y": y}]
        touch.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})
    assert shown(page) == 0


def test_the_coordinates_follow_the_map(opened, run_file):
    page = opened(run_file)
    before = point_at(page, 100, 50)
    page.press("#map", "+")
    settle(page)
    zoomed = page.inner_text("#pointer").replace("\N{NO-BREAK SPACE}", " ")
    point_at(page, 0, 0)
    assert before != zoomed == point_at(page, 100, 50)


def test_the_chart_keeps_its_keys_its_points_and_its_slopes(opened, run_file):
    page, result = opened(run_file, "#route=5"), pnise_mpi.load(run_file)
    page.click("#chart-in")
    page.keyboard.press("ArrowRight")
    assert shown(page) == 6
    settle(page)
    x, y = middle(page, ".ring.chosen")
    page.mouse.move(x, y)
    page.keyboard.press("Home")
    page.keyboard.press("0")
    page.mouse.move(x + 1, y)
    assert shown(page) == 0

    # Towards the empty corner, and as deep as it goes.
    box = page.locator("#chart").bounding_box()
    page.mouse.move(box["x"] + box["width"] - 20, box["y"] + 20)
    page.mouse.wheel(0, -5000)
    page.wait_for_function("document.querySelectorAll('circle.point').length < 5")
    assert page.locator("circle.point").count() > 0
    points = np.reshape(
        re.findall(r"-?[\d.]+(?:e-?\d+)?", page.get_attribute(".hull", "d")), (-1, 2, 2)
    )
    drawn = np.divide(*np.diff(points.astype(float), axis=1)[:, 0].T[::-1])
    edges = np.diff(result.z[result.extreme], axis=0) / np.ptp(result.z, axis=0)
    plot = page.locator("#plot-box rect")
    shape = float(plot.get_attribute("height")) / float(plot.get_attribute("width"))
    true = -shape * edges[:, 1] / edges[:, 0]
    assert all(np.isclose(slope, true, rtol=1e-4).any() for slope in drawn)


def test_a_cancelled_print_restores_the_controls(opened, run_file):
    """Whether or not the browser says that the print is over, which headless Chromium does not."""
    page = opened(run_file, "#pin=0")
    before = page.inner_text("#page"), page.locator("#map").bounding_box()
    for cancel in (
        lambda: page.evaluate("dispatchEvent(new Event('afterprint'))"),
        lambda: page.mouse.move(5, 5),
    ):
        page.evaluate("dispatchEvent(new Event('beforeprint'))")
        assert (
            page.is_hidden("#weight") and page.is_hidden("#print") and page.is_visible("#figures")
        )
        cancel()
        assert (page.inner_text("#page"), page.locator("#map").bounding_box()) == before


def test_a_round_trip_names_both_ends(opened):
    cost = np.ones((9, 9))
    page = opened(
        pnise_mpi.solve(pnise_mpi.raster_problem(cost, cost, (4, 0), (4, 0), via=[(4, 8)]))
    )
    page.evaluate(SPY)
    page.click("#zoom-out")
    settle(page)
    rows = page.evaluate("labels")
    assert abs(rows["Source"] - rows["Target"]) > 12


def test_a_thin_wall_its_gate_and_a_small_wetland_all_show(opened):
    cost = np.ones((100, 2000))
    cost[:, 1001], cost[50, 1001], cost[21, 901] = np.nan, 1, 100
    result = pnise_mpi.solve(pnise_mpi.raster_problem(cost, cost, (50, 5), (50, 1995), radius=0))
    page = opened(result)
    assert re.search(r"1 or less\s*100 or more", page.inner_text("#legend"))
    assert "coarser than the routes" in page.inner_text("#map-note")
    pixels = map_pixels(page)
    strip = pixels[len(pixels) // 2 - 11 : len(pixels) // 2 - 4, 100:-100]
    is_wall = strip[..., 2] > strip[..., 0] + 30
    assert is_wall.any(axis=1).all() and (grey(strip[~is_wall]) < 215).any()

    # So close that a cell is far wider than the route's line.
    for _ in range(10):
        page.click("#zoom-in")
    pixels = map_pixels(page)
    rows, columns = np.array(pixels.shape[:2]) // 2
    for down, row in ((-12, 49), (5, 50), (22, 50), (40, 51)):
        assert cell_at(page, 20, down) == (row, 1001)
        red, _, blue = pixels[rows + down, columns + 20]
        assert (blue > red + 30) == (row != 50)


def test_barriers_and_detours_differ_from_land_in_grey(opened):
    cost = np.ones((9, 9))
    cost[:3, 3:6] = np.nan
    problem = pnise_mpi.raster_problem(cost, cost, (4, 0), (4, 8))
    page = opened(pnise_mpi.solve(problem), detours=True, problem=problem)
    page.select_option("#detour", "10")
    pixels = grey(map_pixels(page))
    height, width = pixels.shape
    for row, is_textured in ((2, True), (5, True), (7, False)):
        down = round((row - 4) * width / 8.72)  # The map opens on 8 cells and a margin.
        assert cell_at(page, 0, down) == (row, 4)
        top, left = height // 2 + down, width // 2
        assert (np.ptp(pixels[top - 4 : top + 4, left - 4 : left + 4]) > 60) == is_textured
