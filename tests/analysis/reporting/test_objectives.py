"""One objective, and three to six."""

import base64
import io
import re
from functools import cache

import numpy as np
import pytest
import shapely
from PIL import Image

import pnise_mpi
from pnise_mpi.analysis.reporting import thinning
from pnise_mpi.analysis.reporting.colours import solution_colours
from pnise_mpi.analysis.showing.route_lines import ground_of
from pnise_mpi.result import description_of
from tests.analysis.reporting.reading import figure, settle, shown, table, until

SIDE = 10


@cache
def streets(objectives):
    """A square of streets with random costs, crossed from corner to corner."""
    nodes = np.arange(SIDE**2).reshape(SIDE, SIDE)
    tails = np.r_[nodes[:, :-1].ravel(), nodes[:-1].ravel()]
    heads = np.r_[nodes[:, 1:].ravel(), nodes[1:].ravel()]
    costs = np.random.default_rng(2).uniform(1, 9, (objectives, len(tails)))
    costs[3:] = (costs[3:] + 8 * costs[0]) / 9  # Or there would be thousands of corners.
    costs[-1] *= 1e6
    problem = pnise_mpi.graph_problem(tails, heads, list(costs), source=0, target=SIDE**2 - 1)
    return problem, pnise_mpi.solve(problem)


@pytest.fixture
def placed(tmp_path):
    rows = "".join(f"{node},{node % SIDE},{node // SIDE}\n" for node in range(SIDE**2))
    (tmp_path / "nodes.csv").write_text(f"node,x,y\n{rows}")
    return {"coordinates": tmp_path / "nodes.csv"}


def best_at(result, preference):
    return int((result.z / np.ptp(result.z, axis=0) @ preference).argmin())


def weights(page):
    return [float(text) for text in page.locator("#weights output").all_inner_texts()]


def point_of(page, preference):
    """Where a preference lies, in pixels from the triangle's box."""
    titles = page.locator("#triangle .title")
    corners = [[float(title.get_attribute(axis)) for axis in "xy"] for title in titles.all()]
    return np.array(preference) @ (np.array(corners) - [(0, 16), (0, 16), (0, -8)])


def test_pointing_at_the_triangle_shows_that_regions_route(opened, placed):
    result = streets(3)[1]
    page, seen = opened(result, **placed), set()
    box = page.locator("#triangle").bounding_box()
    settle(page)
    url = page.evaluate("document.querySelector('#triangle canvas').toDataURL()")
    picture = Image.open(io.BytesIO(base64.b64decode(url.split(",")[1])))
    for index in np.argsort(-result.share)[:4].tolist():
        middle = result.weights[index] * np.ptp(result.z, axis=0)
        x, y = point_of(page, middle / middle.sum())
        page.mouse.move(box["x"] + x, box["y"] + y)
        assert shown(page) == index == best_at(result, weights(page))
        share = table(page, "figures")["Share of preferences at which it is best"][0]
        assert figure(share) == pytest.approx(100 * result.share[index], rel=5e-3)
        seen.add(picture.getpixel((x, y)))
    page.mouse.click(box["x"] + x, box["y"] + y)
    page.hover("h1")
    assert shown(page) == index == best_at(result, weights(page)) and len(seen) == 4


def test_routes_that_take_the_same_way_look_alike(placed):
    result = streets(4)[1]
    ground = ground_of(description_of(result), placed["coordinates"])
    colours = solution_colours(result.solutions, result.z, ground).astype(float)
    ways = np.array([np.divmod(path, SIDE)[0] for path in result.paths])
    apart = [np.linalg.norm(rows[:, None] - rows, axis=2).ravel() for rows in (ways, colours)]
    assert np.corrcoef(apart)[0, 1] > 0.8


@pytest.mark.parametrize("objectives", [3, 6])
def test_sliders_limits_the_shortlist_and_the_address_carry_over(opened, placed, objectives):
    result = streets(objectives)[1]
    page = opened(result, preference=[5] + [1] * (objectives - 1), ends=True, **placed)
    assert shown(page) == best_at(result, [5] + [1] * (objectives - 1))
    assert page.is_visible("#triangle") == (objectives == 3) and page.is_hidden("#chart")
    page.click("#pin")
    page.fill(f"#weight-{objectives}", "100")
    assert shown(page) == best_at(result, weights(page)) and weights(page)[-1] == 5
    costs = [figure(cells[0]) for cells in table(page, "figures").values()][:objectives]
    assert costs == pytest.approx(result.z[shown(page)], rel=1e-5)

    for most in (np.median(result.z[:, -1]), result.z[:, -1].max()):
        page.fill(f"#limit-{objectives}", str(most))
        (told,) = pnise_mpi.show(result, **{f"max_z{objectives}": most})["frontiers"]
        assert shown(page) == told["solutions"][0]["index"]
        assert page.inner_text("#limits-answer").startswith("Exact") == told["exact_within_limits"]
    page.fill("#limit-1", "1")
    assert page.inner_text("#limits-answer").startswith("Nothing fits")
    assert page.locator("#shortlist .over").count() == len(table(page, "shortlist")) > 2

    until(lambda: "max-z1=1" in page.evaluate("location.hash"))
    before = page.inner_text("#workspace")
    page.reload()
    page.wait_for_selector("#page")
    settle(page)
    assert page.inner_text("#workspace") == before
    assert page.evaluate(
        "[...document.querySelectorAll('.scroll')].every(b => b.scrollWidth <= b.clientWidth)"
    )


def test_a_path_of_the_parallel_coordinates_can_be_chosen(opened):
    result = streets(4)[1]
    page = opened(result)
    box = page.locator("#parallel .axis").nth(2).bounding_box()
    page.mouse.click(box["x"] + box["width"], box["y"] + box["height"] / 2)
    assert shown(page) == result.z[:, 2].argmax()


def test_a_thinned_page_states_a_true_error_and_keeps_the_routes_numbers(opened, monkeypatch):
    monkeypatch.setattr(thinning, "MOST_SHOWN", 12)
    monkeypatch.setattr(thinning, "THINNED_TO", 12)
    result = streets(3)[1]
    page = opened(result)
    page.focus("#triangle")
    kept = page.evaluate(
        """() => Array.from({ length: 12 }, (_, step) => {
            const key = step ? "ArrowRight" : "Home";
            document.activeElement.dispatchEvent(new KeyboardEvent("keydown", { key }));
            return Number(document.getElementById("chosen").textContent.split(" ")[1]);
        })"""
    )
    assert figure(table(page, "figures")["cost1"][0]) == pytest.approx(
        result.z1[kept[-1]], rel=1e-5
    )
    notice = page.inner_text("#thinning")
    assert f"holds {len(set(kept))} of the {len(result.z1)} routes" in notice
    sums = (
        np.random.default_rng(0).dirichlet([0.4] * 3, 50_000)
        @ (result.z / np.ptp(result.z, axis=0)).T
    )
    loss = 100 * (sums[:, kept].min(axis=1) - sums.min(axis=1)).max()
    assert loss <= float(re.search(r"at most ([\d.]+)%", notice)[1]) < 1.3 * loss


def test_one_objective_has_one_route_to_set_a_line_against(opened, placed):
    problem, result = streets(1)
    assert opened(result).is_hidden("#weights-panel")
    line = shapely.LineString(
        [(min(n, SIDE - 1), max(n - SIDE + 1, 0)) for n in range(2 * SIDE - 1)]
    )
    page = opened(result, "#route=L1&pin=0", lines=[line], problem=problem, **placed)
    assert page.inner_text("#subtitle") == "One route is the best"
    assert "% more" in page.inner_text("#verdict") and page.locator("#parallel .own").count()
