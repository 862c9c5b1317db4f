"""Matrices whose labels are numbers."""

from pathlib import Path

import pandas as pd
import pytest

import pnise_mpi
from pnise_mpi.formats.csv_rows import Dialect
from pnise_mpi.formats.matrices import read_amounts, read_matrices
from tests.oracles import assert_corners

COSTS = [[[1, 9, 4], [9, 1, 4], [3, 3, 7]], [[8, 2, 4], [2, 8, 4], [5, 5, 1]]]
FILES = ["1.csv", "2.csv"]
CORNERS = [(8, 17), (16, 11), (25, 5)]


def save(columns=None, labels=None, **settings):
    for name, values in zip(FILES, COSTS, strict=True):
        pd.DataFrame(values, labels, columns).to_csv(name, **settings)


@pytest.mark.parametrize(
    ("settings", "choice"),
    [
        ({"index": False}, "columns"),
        ({"index": False, "columns": [2020, 2025, 2031]}, "columns"),
        ({"header": False}, "rows"),
        ({"columns": [*"ABC"], "labels": [17, 4, 9], "index_label": "worker"}, "rows"),
        ({"columns": [1, 2, 3], "labels": [1, 2, 3], "index_label": 0.0}, "both"),
    ],
)
def test_numbered_labels_are_warned_of_and_settled_by_an_option(pnise, settings, choice):
    save(**settings)
    solve = "solve", "--problem", "assignment", *FILES, "-q"
    assert "1.csv: its first" in pnise(*solve).err
    assert not pnise(*solve, "--matrix-labels", choice, "-o", "r.h5").err
    assert_corners(pnise_mpi.load("r.h5"), CORNERS)
    assert not pnise(*solve, "--matrix-labels", "none").err


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"columns": [*"ABC"]},
        {"columns": ["V1", "V2", "V3"], "labels": [*"123"], "quoting": 2},
        {"index": False, "header": False},
    ],
)
def test_an_empty_corner_leaves_no_doubt(pnise, caplog, settings):
    save(**settings)
    assert [matrix.values.tolist() for matrix in read_matrices(FILES, Dialect())] == COSTS
    assert not caplog.text


def test_a_named_corner_above_numbers_names_the_option(refused):
    save([1, 2, 3], [1, 2, 3], index_label="id")
    assert "--matrix-labels" in refused("solve", "--problem", "assignment", *FILES)
    assert read_matrices(FILES, Dialect(), "both")[0].values.tolist() == COSTS[0]


@pytest.mark.parametrize("text", ["0\n5\n6\n7", "0,1,2\n5,6,7", "5,6,7", "0,5\n1,6\n2,7"])
def test_amounts_may_be_numbered_like_their_matrices(pnise, text):
    save(index=False)
    Path("a.csv").write_text(text)
    matrices = read_matrices(FILES, Dialect(), "columns")
    supply, demand = (read_amounts("a.csv", k, matrices, Dialect(), "columns") for k in (0, 1))
    assert supply.tolist() == demand.tolist() == [5, 6, 7]


def test_an_empty_column_under_a_label_is_refused(refused):
    Path("m.csv").write_text("0,1,2\n5,6,\n7,8,")
    options = "--problem", "assignment", "--matrix-labels", "columns"
    assert "3 labels, but line 2 has 2 values" in refused("solve", "m.csv", "m.csv", *options)
