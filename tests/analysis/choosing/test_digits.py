"""Whatever `show` prints can be typed back, and picks the row that it stood in."""

import numpy as np
import pytest

import pnise_mpi
from pnise_mpi.analysis.choosing.digits import alpha_texts, cost_texts, preference_texts
from pnise_mpi.analysis.choosing.selection import select
from pnise_mpi.result import description_of
from tests.analysis.choosing.listed import on_a_bowl, solved


def choice(result, **selection):
    ((_, picks),) = select(result, selection)[1]
    (index,) = picks
    return index


def typed(text):
    return float(text.replace(",", ""))


@pytest.mark.parametrize(
    ("units", "offset"),
    [((1, 1), 0), ((100, 1e8), 0), ((1e-7, -3), 0), ((-1e14, 1e5), 0), ((1, 1), 1e6)],
)
def test_every_cost_and_weight_of_two_objectives(units, offset):
    result = solved((on_a_bowl(25, 2) + offset) * units, [unit < 0 for unit in units])
    frontier, description = result.frontiers[0], description_of(result)
    rows = list(range(len(frontier)))
    assert len(rows) > 20
    for objective, unit in enumerate(units):
        limit = f"{'max' if unit > 0 else 'min'}_z{objective + 1}"
        for index in rows:  # Alone, it must still differ from the rows that are not printed.
            (text,) = cost_texts(frontier, description, objective, [index])
            assert choice(result, **{limit: typed(text)}) == index
            assert typed(text) == pytest.approx(frontier.z[index, objective], 1e-5)
    corners = np.flatnonzero(frontier.extreme).tolist()
    for index, ends in zip(corners, alpha_texts(frontier, description, corners), strict=True):
        low, high = map(float, ends)
        assert low < high and choice(result, alpha=low) == choice(result, alpha=high) == index
    for index, text in zip(corners, preference_texts(frontier, description, corners), strict=True):
        assert choice(result, preference=float(text)) == index


def test_a_range_leaves_out_the_alpha_at_which_a_neighbour_wins_the_tie():
    result = solved([(0, 1), (1, 0)])
    texts = alpha_texts(result.frontiers[0], description_of(result), [0, 1])
    assert texts == [("0.5", "1"), ("0", "0.49999")]


@pytest.mark.parametrize("count", [3, 5])
def test_every_preference_and_least_cost_of_many_objectives(count):
    result = solved(on_a_bowl(30, count) * np.logspace(0, 8, count))
    frontier, description = result.frontiers[0], description_of(result)
    for index, text in enumerate(preference_texts(frontier, description, range(30))):
        assert choice(result, preference=list(map(float, text.split(",")))) == index
    for objective, least in enumerate(result.z.argmin(axis=0)):
        (text,) = cost_texts(frontier, description, objective, [least])
        assert choice(result, **{f"max_z{objective + 1}": typed(text)}) == least


def test_a_cost_may_be_copied_with_its_commas_and_a_weight_is_echoed_whole(pnise):
    solved([(1, 2e6 / 3), (2, 4e3 / 3)]).save("run.h5")
    assert " 1,333.34 " in pnise("show", "run.h5").out
    assert "best with z2 <= 1333.34" in pnise("show", "run.h5", "--max-z2", "1,333.34").out
    assert "alpha 0.99999851" in pnise("show", "run.h5", "--alpha", "0.99999851").out


def test_a_refusal_names_a_least_cost_that_works(run_file):
    with pytest.raises(pnise_mpi.InputError, match=r"construction from 141\.332 to"):
        pnise_mpi.show(run_file, max_z2=141.331)
    assert pnise_mpi.show(run_file, max_z2=141.332)["frontiers"][0]["solutions"]
