"""Choices among other than two objectives, against a plain search of the listed points."""

import json

import numpy as np
import pytest

import pnise_mpi
from tests.analysis.choosing.listed import on_a_bowl, picked, solved


@pytest.mark.parametrize("count", [1, 2, 3, 4, 6])
def test_choices(count):
    units = np.array([1, -1e3, 1e6, 0.01, -7, 1])[:count]
    points = on_a_bowl(12, count) * units
    result = solved(points, list(units < 0))
    costs = points * np.sign(units)
    scaled = costs / np.where(count > 1, np.ptp(costs, axis=0), 1)

    def found(**selection):
        return {result.solutions[index] for index in picked(result, **selection)}

    assert found(ends=True) == set(costs.argmin(axis=0))
    assert found(knee=True) == {scaled.sum(axis=1).argmin()}
    assert len(found(shortlist=4)) == (4 if count > 1 else 1)
    for weights in np.random.default_rng(1).random((5, count)):
        assert found(weights=weights / abs(units)) == {(costs @ (weights / abs(units))).argmin()}
        assert found(preference=1e308 * weights) == {(scaled @ weights).argmin()}
    limit = {f"{'max' if units[-1] > 0 else 'min'}_z{count}": np.median(points[:, -1])}
    is_within = costs[:, -1] <= np.median(costs[:, -1])
    assert found(**limit) == {np.where(is_within, costs[:, 0], np.inf).argmin()}


def test_limits_ask_for_the_first_free_objective_and_admit_what_they_cannot_know():
    # (6, 6, 6) is efficient, and is the best within the limits below, but no weight picks it.
    result = solved([(0, 7, 7), (7, 0, 7), (7, 7, 0), (6, 6, 6)])

    def answer(**limits):
        summary = pnise_mpi.show(result, **limits)
        (frontier,) = summary["frontiers"]
        assert frontier["exact_within_limits"] == (not summary["caveats"])
        assert "--pareto" not in str(summary) and "pareto=" not in str(summary)
        (row,) = frontier["solutions"]
        return (row["z1"], row["z2"], row["z3"]), frontier["exact_within_limits"]

    assert answer(max_z3=6) == ((7, 7, 0), False)
    assert answer(max_z3=7) == ((0, 7, 7), True)
    assert answer(max_z1=7) == ((7, 0, 7), True)
    assert answer(max_z1=7, max_z2=7) == ((7, 7, 0), True)
    with pytest.raises(pnise_mpi.InputError, match="another solution may be"):
        answer(max_z2=6, max_z3=6)
    with pytest.raises(pnise_mpi.InputError, match=r"z3 from 0 to 7$"):
        answer(max_z3=-1)


def test_rows_have_every_objective_a_share_and_a_weight_that_picks_them(pnise):
    points = on_a_bowl(40, 3) * (1, 50, 1e5)
    solved(points).save("run.h5")
    text = pnise("show", "run.h5", "--json").out
    rows = json.loads(text, parse_constant=pytest.fail)["frontiers"][0]["solutions"]
    z, weights = (np.array([[row[f"{c}{k}"] for k in "123"] for row in rows]) for c in "zw")
    assert z.tolist() == sorted(points.tolist())
    assert (weights @ z.T).argmin(axis=1).tolist() == list(range(40))
    samples = np.random.default_rng(0).dirichlet([1, 1, 1], 40_000) / np.ptp(z, axis=0)
    wins = np.bincount((samples @ z.T).argmin(axis=1), minlength=40) / len(samples)
    shares = np.array([row["share"] for row in rows])
    assert shares == pytest.approx(wins, abs=0.006)

    lines = [line.split() for line in pnise("show", "run.h5").out.splitlines() if "%" in line]
    shown = {int(line[0]) for line in lines}
    assert len(shown) <= 25 and shown >= {*shares.argsort()[-20:], *z.argmin(axis=0)}


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (("--alpha", "0.5"), "use --weights 5,1,1"),
        (("--preference", "0.5"), "this result has 3"),
        (("--weights", "1,2,3,4"), "this result has 3"),
        (("--weights", "0,0,0"), "not all 0"),
        (("--weights", "1,-1,1"), "not negative"),
        (("--preference", "1,nan,1"), "finite"),
        (("--weights", "1;2;3"), "such as 5,1,1"),
        (("--min-z4", "1"), "only 3 objectives"),
    ],
)
def test_a_choice_that_does_not_fit_the_result_is_refused(refused, words, message):
    solved([(0, 1, 1), (1, 0, 0)]).save("run.h5")
    assert message in refused("show", "run.h5", *words)
