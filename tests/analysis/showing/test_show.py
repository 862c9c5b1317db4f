import csv
import json
from itertools import pairwise

import numpy as np
import pytest

import pnise_mpi
from tests.analysis.conftest import geodesic
from tests.nise.test_method import picker

POINTS = [(0, 100), (1, 40), (3, 10), (6, 4), (10, 0)]


def chosen(result, **selection):
    return [
        (s["z1"], s["z2"]) for s in pnise_mpi.show(result, **selection)["frontiers"][0]["solutions"]
    ]


@pytest.mark.parametrize(
    ("selection", "expected"),
    [
        ({}, POINTS),
        ({"knee": True}, [(3, 10)]),
        ({"ends": True, "routes": [1]}, [(0, 100), (1, 40), (10, 0)]),
        ({"max_z2": 40}, [(1, 40)]),
        ({"max_z2": 39.9}, [(3, 10)]),
        ({"max_z1": 7}, [(6, 4)]),
        ({"max_z1": 0}, [(0, 100)]),
        ({"alpha": 0}, [(10, 0)]),
        ({"alpha": 0.6}, [(6, 4)]),
    ],
)
def test_choices(selection, expected):
    assert chosen(pnise_mpi.solve(picker(POINTS)), **selection) == expected


def test_choices_respect_maximising():
    result = pnise_mpi.solve(picker([(0, 10), (7, 8), (10, 0)], (True, True)))
    assert chosen(result, min_z2=5) == [(7, 8)] and chosen(result, alpha=1) == [(10, 0)]
    marks = [s["marks"] for s in pnise_mpi.show(result)["frontiers"][0]["solutions"]]
    assert marks == ["best z2", "knee", "best z1"]


def test_a_shortlist_takes_one_route_from_each_valley():
    first, second = np.random.default_rng(0).uniform(1, 1.5, (2, 41, 60))
    for layer, costs in ((first, (1, 2, 4)), (second, (4, 2, 1))):
        layer *= np.repeat(costs, (14, 13, 14))[:, None]
    first[[13, 27], 2:-2] = np.nan
    result = pnise_mpi.solve(pnise_mpi.raster_problem(first, second, (20, 0), (20, 59)))
    picks = pnise_mpi.show(result, shortlist=3)["frontiers"][0]["solutions"]
    paths = [result.paths[pick["index"]] for pick in picks]
    assert len(result.z1) > 12 and sorted(p[len(p) // 2] // 60 // 14 for p in paths) == [0, 1, 2]


def test_the_command(pnise, refused, run_file):
    result, text = pnise_mpi.load(run_file), pnise("show", run_file).out
    assert all(word in text for word in ("impact.asc", "knee", "best impact", "(km)", "(59, 0)"))
    rows = json.loads(pnise("show", run_file, "--json").out)["frontiers"][0]["solutions"]
    assert [row["z1"] for row in rows] == result.z1.tolist()
    assert [row["exchange_rate"] for row in rows[:-1]] == list(
        np.diff(result.z2) / np.diff(result.z1)
    )
    row, column = np.divmod(result.paths[0], 80)
    metres = geodesic(400_050 + 100 * column, 4_105_950 - 100 * row, 32616)
    assert rows[0]["length"] == rows[0]["length_m"] == pytest.approx(metres)
    assert "no supported route fits" in refused("show", run_file, "--max-z2", 1)
    assert "no route 999" in refused("show", run_file, "--routes", 999)


def table_of(text):
    """The rows that begin with a solution's number, split into words."""
    rows = (line.replace(",", "").split() for line in text.splitlines())
    return [row for row in rows if row and row[0].isdigit() and row[1][0].isdigit()]


def test_a_preference_does_not_depend_on_the_units():
    for factor in (1, 1e6):
        result = pnise_mpi.solve(picker([(z1, z2 * factor) for z1, z2 in POINTS]))
        picked = [chosen(result, preference=p)[0][0] for p in (0, 0.15, 0.5, 0.7, 1)]
        assert picked == [10, 6, 3, 1, 0]


def test_a_whole_front(pnise, front_file):
    result = pnise_mpi.load(front_file)
    data = json.loads(pnise("show", front_file, "--json").out, parse_constant=pytest.fail)
    rows = data["frontiers"][0]["solutions"]
    assert [row["alpha_low"] is not None for row in rows] == result.supported.tolist()
    assert [row["supported"] for row in rows] == result.supported.tolist()
    assert [z1 for z1, _ in chosen(result, supported=True)] == result.z1[result.supported].tolist()

    text = pnise("show", front_file).out
    assert text.rstrip() == str(pnise_mpi.show(front_file)) and "(s)" not in text
    table = table_of(text)
    assert 20 < len(table) < 30 < len(rows) == len(table_of(pnise("show", front_file, "--all").out))
    for row, following in pairwise(table):
        own, other = int(row[0]), int(following[0])
        rate = (result.z2[other] - result.z2[own]) / (result.z1[other] - result.z1[own])
        assert float(row[6 if result.supported[own] else 4]) == pytest.approx(rate, 1e-3)
        assert ("unsupported" in row) != result.supported[own]


def test_numbers_get_more_digits_only_to_tell_rows_apart():
    plain = table_of(str(pnise_mpi.show(pnise_mpi.solve(picker([(2055.004512, 1 / 3)])))))
    assert plain[0][1:3] == ["2055.01", "0.333334"]  # Upwards, so that each works as a budget.
    close = pnise_mpi.solve(picker([(1000.0001, 2), (1000.0002, 1)]))
    assert [row[1] for row in table_of(str(pnise_mpi.show(close)))] == ["1000.0001", "1000.0002"]


def test_routes_name_the_features_that_they_join(pnise, tmp_path, plan_file):
    text = pnise("show", plan_file, "--ends").out
    assert all(words in text for words in ("starts on", "South plant", "North line", "1 via point"))
    pnise("export", plan_file, "-o", "x.csv")
    rows = csv.DictReader((tmp_path / "x.csv").read_text().splitlines())
    features = [(row["source_feature"], row["target_feature"]) for row in rows]
    assert features == pnise_mpi.load(plan_file).features


def test_routes_have_their_angles_and_sharpest_turn():
    costs = np.full((5, 5), 100.0)
    costs[0, :3] = costs[:3, 2] = costs[2, 2:] = costs[2:, 4] = 1  # A staircase.
    result = pnise_mpi.solve(pnise_mpi.raster_problem(costs, costs, (0, 0), (4, 4), radius=0))
    summary = pnise_mpi.show(result)
    (row,) = summary["frontiers"][0]["solutions"]
    assert (row["angles"], row["sharpest_turn"]) == (3, 90) and "3      90.0" in str(summary)


def test_many_pairs_get_one_line_each():
    costs = [(1, 9), (3, 3), (9, 1)]
    arcs = np.array([(site, 0, z1 * site, z2 * site) for site in range(1, 31) for z1, z2 in costs])
    pairs = {f"site {site}": (site, 0) for site in range(1, 31)} | {"site cut off": (0, 1)}
    result = pnise_mpi.solve(pnise_mpi.graph_problem(*arcs.T, pairs=pairs))

    def lines(**selection):
        text = str(pnise_mpi.show(result, **selection))
        assert text.count("\n") < sum("site " in line for line in text.splitlines()) + 18
        return [line.split() for line in text.splitlines() if "site " in line]

    for selection in ({}, {"knee": True}, {"alpha": 0.5}):
        *rows, failure = lines(**selection)
        assert [row[1:6:4] for row in rows] == [[str(n), str(3 * n)] for n in range(1, 31)]
        assert "no route" in " ".join(failure)
    assert len(lines(all_rows=True)) == 91 and len(lines(ends=True)) == 61
    assert sum(line[-4:] == ["none", "fits", "the", "choice"] for line in lines(max_z2=20)) == 10
    assert repr(result).count("\n") < 15
