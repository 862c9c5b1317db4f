"""The page as a whole: its address, its downloads, names, other problems, old results and paper."""

import csv
import hashlib
import io
import json

import numpy as np
import pytest

import pnise_mpi
from tests.analysis.reporting.reading import downloaded, features, figure, shown, table
from tests.processes import DATA, LAYERS, ROOT

RELEASED = ROOT / "tests/results_v1"


def exported(result, folder, **options):
    pnise_mpi.export(result, folder / "routes.geojson", **options)
    return json.loads((folder / "routes.geojson").read_text())["features"]


def assert_same_features(found, expected):
    assert [f["geometry"] for f in found] == [f["geometry"] for f in expected]
    assert [f["properties"] for f in found] == [f["properties"] for f in expected]


def test_choices_make_a_shortlist_that_sorts_and_downloads(opened, run_file, tmp_path):
    choices = {"shortlist": 3, "max_z2": 250, "ends": True}
    rows = pnise_mpi.show(run_file, **choices)["frontiers"][0]["solutions"]
    page = opened(run_file, **choices)
    assert list(table(page, "shortlist")) == [str(row["index"]) for row in rows]
    assert [row["index"] for row in rows if "best with" in row["marks"]] == [shown(page)]
    assert page.input_value("#budget-limit") == "250"
    over = [figure(text) for text in page.locator("#shortlist .over").all_inner_texts()]
    assert over == pytest.approx([row["z2"] for row in rows if row["z2"] > 250], rel=1e-5)

    by_length = [str(row["index"]) for row in sorted(rows, key=lambda row: row["length_m"])]
    for expected in (by_length, by_length[::-1]):
        page.click("#shortlist >> text=Length (km)")
        assert list(table(page, "shortlist")) == expected != sorted(expected, key=int)
    saved = list(csv.DictReader(io.StringIO(downloaded(page, "#shortlist-csv"))))
    assert [row["index"] for row in saved] == by_length[::-1]
    page.get_by_label("Remove route 0").click()
    assert "0" not in table(page, "shortlist")

    for key in ("Home", "ArrowRight", "ArrowRight"):
        page.press("#chart", key)
    assert_same_features(features(page, "#download"), exported(run_file, tmp_path, routes=[2]))


def test_it_says_what_was_run_and_prints(opened, run_file):
    page = opened(run_file, "#pin=0")
    text = page.inner_text("#run")
    for fact in ("cell 59,0", "cell 0,79", "EPSG:32616", pnise_mpi.__version__, "100 m wide"):
        assert fact in text
    assert all(hashlib.sha256(path.read_bytes()).hexdigest() in text for path in LAYERS)
    assert pnise_mpi.load(run_file).info["created"][:10] in text

    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert page.is_hidden("#weight") and page.is_visible("#figures")
    assert (
        page.locator("#map").bounding_box()["width"]
        == page.locator("#page").bounding_box()["width"]
    )
    page.evaluate("dispatchEvent(new Event('afterprint'))")
    assert page.pdf(format="Letter").count(b"/Type /Page\n") in (2, 3) and page.is_visible(
        "#weight"
    )


def test_names_stay_text_and_pairs_can_be_switched(opened):
    nasty = "=</script><img src=x onerror=alert(1)>{{DATA}}<!--&#"
    pairs = {"lost": ("B", nasty), nasty: (nasty, "B")}
    problem = pnise_mpi.graph_problem(
        [nasty] * 3, ["B"] * 3, [1, 2, 5], [5, 2, 1], pairs=pairs, names=(nasty, "&amp;")
    )
    page = opened(pnise_mpi.solve(problem, max_solutions=2))
    assert page.locator("img").count() == 0 and page.locator("polygon").count() == 1
    for part in ("h1", "#pair", "#solution", "#figures", "#facts"):
        assert nasty in page.text_content(part)
    assert nasty[:12] in page.inner_text("#shortlist") and "&amp;" in page.inner_text("#shortlist")
    assert "incomplete" in page.inner_text("#caveat")
    assert (
        next(csv.DictReader(io.StringIO(downloaded(page, "#shortlist-csv"))))["pair"] == f"'{nasty}"
    )
    page.select_option("#pair", index=0)
    page.reload()
    page.wait_for_selector("#notice >> text=no route")
    assert page.is_hidden("#chart")
    page.select_option("#pair", index=1)
    page.reload()
    page.wait_for_selector("#chart")


def test_every_route_of_a_graph_survives_packing(opened, tmp_path):
    """Arcs are taken both ways, some are parallel, and a via node makes routes double back."""
    random = np.random.default_rng(4)
    tails = np.concatenate([np.arange(29).repeat(2), random.integers(0, 27, 30)])
    heads = np.concatenate([tails[:58] + 1, tails[58:] + 2])
    cost = random.uniform(1, 9, len(tails))
    problem = pnise_mpi.graph_problem(
        tails, heads, cost, 10 - cost, 3, 12, undirected=True, via=[20]
    )
    result = pnise_mpi.solve(problem)
    places = "".join(f"{node},{179.5 + node / 20},{node % 3}\n" for node in range(30))
    (tmp_path / "nodes.csv").write_text(f"node,x,y\n{places}")
    options = {"coordinates": tmp_path / "nodes.csv", "crs": "EPSG:4326", "supported": True}
    found = features(opened(result, **options), "#shortlist-download")
    assert len(found) > 5 and found[0]["geometry"]["type"] == "MultiLineString"
    assert_same_features(found, exported(result, tmp_path, **options))


def test_a_maximised_model_is_compared_by_its_values(opened):
    result = pnise_mpi.load(RELEASED / "linear.h5")
    page = opened(result, "#route=1&pin=0")
    assert "most jobs" in page.inner_text("#shortlist") and page.is_hidden("#map")
    assert (
        page.locator("#figures .better")
        .inner_text()
        .startswith(f"+{result.z1[1] - result.z1[0]:g}")
    )
    changed = np.count_nonzero(result.solutions[0] != result.solutions[1])
    assert page.locator("#values .differs").count() == changed > 0
    page.fill("#budget-limit", str(result.z2[2] - 1))
    assert shown(page) == 2 and "jobs at least" in page.inner_text("#budget-answer")
    page.press("#weight", "End")
    assert shown(page) == len(result.z1) - 1


@pytest.mark.parametrize("name", ["pairs", "stopped", "named-graph", "transportation", "custom"])
def test_released_results_open(opened, name):
    result = pnise_mpi.load(RELEASED / f"{name}.h5")
    page, frontier = opened(RELEASED / f"{name}.h5", "#route=0&pin=1"), result.frontiers[0]
    cells = table(page, "figures")[result.info["objectives"][0]]
    assert [figure(cell) for cell in cells[:2]] == pytest.approx(frontier.z1[:2], rel=1e-5)


def test_many_long_routes_take_little_room(run_file, tmp_path):
    """Under 200 bytes a route, so that 30,000 of them stay far below 15 MB."""
    cost = np.random.default_rng(0).uniform(1, 9, (3, 300))
    problem = pnise_mpi.raster_problem(cost, cost[::-1], (1, 0), (1, 299), radius=1)
    result = pnise_mpi.solve(problem, pareto=True, tolerance=2e-4)
    pnise_mpi.report(result, tmp_path / "many.html")
    pnise_mpi.report(run_file, tmp_path / "few.html")
    extra = (tmp_path / "many.html").stat().st_size - (tmp_path / "few.html").stat().st_size
    assert len(result.z1) > 1000 and extra < 200 * len(result.z1)


def test_options_that_cannot_apply_are_refused(refused, run_file):
    report = ("report", "-o", "r.html")
    assert "--table has no effect without --crossings" in refused(*report, run_file, "--table=x")
    assert "--coordinates" in refused(*report, RELEASED / "graph.h5", "--detours")
    classes = ("--crossings", DATA / "landcover.tif")
    assert "needs routes on a map" in refused(*report, RELEASED / "linear.h5", *classes)
    assert "lost.tif" in refused(*report, run_file, "--crossings", "lost.tif")
    assert "there is no route 900" in refused(*report, run_file, "--routes", "900")
