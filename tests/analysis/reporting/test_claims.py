"""The page says no more than the run proves, and prints the digits that it takes."""

import re
import shlex
from itertools import pairwise

import numpy as np
import pytest
import shapely

import pnise_mpi
from pnise_mpi.cli.main import main
from tests.analysis.reporting.reading import figure, shown, table
from tests.processes import DATA, LAYERS

ENDS = {"source_cell": (59, 0), "target_cell": (0, 79)}
# Types each limit on an objective, and gives each answer and the route that it chose.
TYPE_EACH = """([objective, limits]) => limits.map(limit => {
    const [picker, box] = document.querySelectorAll("#budget-objective, #budget-limit");
    [picker.selectedIndex, box.value] = [objective, limit];
    box.dispatchEvent(new Event("input"));
    return ["budget-answer", "chosen"].map(id => document.getElementById(id).textContent);
})"""
SLIDE = """positions => positions.map(position => {
    const slider = Object.assign(document.getElementById("weight"), { value: position });
    slider.dispatchEvent(new Event("input"));
    const texts = ["chosen", "weight-note", "weight-left"].map(id => document.getElementById(id));
    const figures = document.querySelectorAll("#figures td:nth-child(2)");
    return [...texts, ...figures].map(part => part.textContent);
})"""


def told(result, **choices):
    (frontier,) = pnise_mpi.show(result, **choices)["frontiers"]
    return frontier


def picked(result, **choices):
    return told(result, **choices)["solutions"][0]["index"]


@pytest.mark.parametrize(
    "run", [{"max_z1": 150, "max_z2": 180}, {"max_z2": 200}, {"tolerance": 0.02}]
)
def test_exact_is_said_just_when_show_says_it(opened, pairs_problem, run):
    result = pnise_mpi.solve(pairs_problem, **run)
    page, verdicts = opened(result), set()
    for number, frontier in enumerate(result.frontiers):
        page.select_option("#pair", index=number)
        fits = (frontier.z1 <= run.get("max_z1", np.inf)) & (
            frontier.z2 <= run.get("max_z2", np.inf)
        )
        subtitle = page.inner_text("#subtitle")
        assert ("exact best" in subtitle) == (fits.any() and "tolerance" not in run)
        assert ("no route has" in subtitle) == (not fits.any())
        for objective, values in enumerate(frontier.z.T):
            limits = [150.0, 180.0, 200.0, *values[[0, 2, -1]].tolist(), 1e4]
            limits = [limit for limit in limits if limit >= values.min()]
            answers = page.evaluate(TYPE_EACH, [objective, list(map(repr, limits))])
            for limit, (answer, chosen) in zip(limits, answers, strict=True):
                said = told(result, pair=frontier.name, **{f"max_z{objective + 1}": limit})
                assert answer.startswith("Exact") == said["exact_within_limits"]
                assert int(chosen.split()[1]) == said["solutions"][0]["index"]
                verdicts.add(said["exact_within_limits"])
    assert False in verdicts and (True in verdicts or "tolerance" in run)


def test_a_tag_carries_its_own_caveat(opened, run_file, front_file):
    limits = {"max_z1": 230, "max_z2": 290}
    assert "best supported only, with impact ≤ 230" in opened(run_file, **limits).inner_text(
        "#chosen"
    )
    assert "best with impact ≤ 230" in opened(front_file, **limits).inner_text("#chosen")
    page = opened(run_file, max_z2=290)
    page.click("#budget-clear")
    assert "best supported only" in page.inner_text("#chosen")


def test_a_stopped_run_speaks_of_what_it_found_and_gives_its_own_command(opened, tmp_path):
    result = pnise_mpi.solve(pnise_mpi.read_problem(*LAYERS, **ENDS), pareto=True, tolerance=0.02)
    page = opened(result, f"#route={np.flatnonzero(~result.supported)[0]}")
    assert "nothing found beats it" in page.inner_text("#weight-note")
    assert page.get_attribute("#key-unsupported", "title").startswith("Nothing found beats")
    assert "Against best found" in page.inner_text("#figures") and page.is_hidden("#command-note")
    main([*shlex.split(page.inner_text("#command"))[1:], "-q", "-o", str(tmp_path / "again.h5")])
    assert np.array_equal(pnise_mpi.load(tmp_path / "again.h5").z, result.z)


def test_unfinished_pairs_are_marked(opened, pairs_problem):
    result = pnise_mpi.solve(pairs_problem, time_limit=0)
    page = opened(result)
    marked = ["(unfinished)" in title for title in page.locator("#pair option").all_inner_texts()]
    assert marked == [not frontier.complete for frontier in result.frontiers] and any(marked)
    assert "--time-limit 0" in page.inner_text("#command")
    assert "may stop elsewhere" in page.inner_text("#command-note")


def test_every_printed_weight_and_cost_picks_the_same_route(opened):
    first, second = np.random.default_rng(1).uniform(1, 9, (2, 16, 16))
    result = pnise_mpi.solve(pnise_mpi.raster_problem(first, second * 7e5, (0, 0), (15, 15)))
    page, routes = opened(result), set()
    for chosen, note, left, z1, z2, _, weighs in page.evaluate(
        SLIDE, [*range(0, 101, 5), 0.5, 99.5]
    ):
        routes.add(index := int(chosen.split()[1]))
        assert picked(result, alpha=float(note.split("=")[1].rstrip("."))) == index
        for percent in (figure(left), *map(float, re.findall(r"[\d.]+", weighs))):
            assert picked(result, preference=round(percent / 100, 15)) == index
        assert picked(result, max_z1=figure(z1)) == picked(result, max_z2=figure(z2)) == index
    assert len(routes) > 6
    page.fill("#budget-limit", page.inner_text("#budget-right"))
    assert shown(page) == len(result.z1) - 1 and "Nothing" not in page.inner_text("#budget-answer")


def test_exact_ties_go_as_in_show(opened):
    costs = [0, 0.1, 0.3, 1], [1, 0.3, 0.1, 0]
    result = pnise_mpi.solve(pnise_mpi.graph_problem([0] * 4, [1] * 4, *costs, 0, 1))
    positions = [12.5, 50, 87.5]
    for position, (chosen, *_) in zip(
        positions, opened(result).evaluate(SLIDE, positions), strict=True
    ):
        assert int(chosen.split()[1]) == picked(result, preference=1 - position / 100)


def test_a_route_that_doubles_back_shares_the_same_length_either_way(opened):
    ends = {"source_cell": (59, 0), "via_cell": [(5, 10)], "target_cell": (59, 20)}
    result = pnise_mpi.solve(pnise_mpi.read_problem(*LAYERS, **ends))
    steps = [[frozenset(step) for step in pairwise(p)] for p in result.paths]
    twice = np.array([len(own) - len(set(own)) for own in steps])
    pair = twice.argmax(), twice.argmin()
    shared = set(steps[pair[0]]) & set(steps[pair[1]])
    km = sum(0.1 * np.hypot(*np.subtract(*(divmod(n, 80) for n in step))) for step in shared)
    page = opened(result, "#route={}&pin={}".format(*pair))
    for _ in range(2):
        common = re.search(r"have (\S+) km in common", page.inner_text("#verdict"))
        assert float(common[1]) == pytest.approx(km, rel=5e-3)
        assert f"Route {pair[0]}: It doubles back" in page.inner_text("#remarks")
        page.click("#swap")


def test_the_two_directions_of_a_road_are_one_road(opened):
    roads = [
        ("S", "A", 1, 5),
        ("A", "B", 1, 1),
        ("B", "T", 1, 5),
        ("S", "B", 9, 1),
        ("A", "T", 9, 1),
    ]
    tails, heads, *costs = zip(*roads, ("B", "A", 1, 1), strict=True)
    result = pnise_mpi.solve(pnise_mpi.graph_problem(tails, heads, *costs, "S", "T"))
    assert [list(result.paths[end]) for end in (0, -1)] == [list("SABT"), list("SBAT")]
    page = opened(result, f"#route=0&pin={len(result.z1) - 1}")
    assert "They have 1 arc in common" in page.inner_text("#verdict")


def test_overlapping_features_are_warned_of(opened, run_file, tmp_path, caplog):
    boxes = [shapely.box(-89, 36, -87, 38 + n) for n in (0, 1)]
    features = (f'{{"type": "Feature", "geometry": {shapely.to_geojson(box)}}}' for box in boxes)
    path = tmp_path / "parks.geojson"
    path.write_text(f'{{"type": "FeatureCollection", "features": [{",".join(features)}]}}')
    warning = opened(run_file, crossings=path).inner_text("#crossings-warning")
    assert "overlap on a route" in warning and warning.rstrip(".") in caplog.text


@pytest.mark.parametrize("kind", ["assignment", "transportation", "spanning-tree"])
def test_a_solutions_parts_have_their_names(opened, tmp_path, kind):
    if kind == "spanning-tree":
        result = pnise_mpi.solve(pnise_mpi.read_problem(DATA / "towns.csv", problem=kind))
        edges = [row.split(",") for row in (DATA / "towns.csv").read_text().splitlines()[1:]]
        expected = {" \N{EN DASH} ".join(edges[edge][:2]) for edge in result.solutions[0]}
    else:
        import pandas as pd

        names = {"index": ["Ann", "Bo"], "columns": ["North", "South"]}
        costs = pd.DataFrame([[1, 5], [5, 1]], **names), pd.DataFrame([[5, 1], [1, 5]], **names)
        amounts = ([2, 3], [2, 3]) * (kind == "transportation")
        result = pnise_mpi.solve(getattr(pnise_mpi, f"{kind}_problem")(*costs, *amounts))
        expected = {"Ann → North", "Bo → South"}
    assert set(table(opened(result, "#route=0"), "values")) == expected
