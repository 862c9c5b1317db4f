"""Arrow must read a table exactly as the reader of small ones does, faults included."""

from unittest import mock

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pnise_mpi import InputError
from pnise_mpi.formats import large_tables
from pnise_mpi.formats.csv_rows import Dialect
from pnise_mpi.formats.edge_lists import ArcColumns, open_arc_sheet
from pnise_mpi.formats.roads import read_roads

ODD = (
    '|07|7.0|-7|+7| 7|7 |"7"| "7"|"7" |"a,b"|"a|a"b|"a\nb"|0x1|1e3|1,5|1.5|1.234|"1,234"|.5|5.|nan'
    "|inf|1e999|1_0|\u22121|\u2003|#|Ås|yes|12345678901234567890|0.1234567890123456789|1d3|1,2,3"
)
CELL = st.sampled_from(["0", "1", "2"] * 100 + ODD.split("|"))
ODD_ROWS = [[], [""] * 6, ["# note"], ["1"] * 5, ["1"] * 7]
ROW = st.tuples(st.lists(CELL, min_size=6, max_size=6), st.integers(0, 40)).map(
    lambda drawn: ODD_ROWS[drawn[1] - 20] if 20 <= drawn[1] < 25 else drawn[0]
)
HEADER = ["source", "target", "cost1", "cost2", "way", "note"]


def with_arrow(is_used):
    return mock.patch.object(large_tables, "LEAST_CHARACTERS", 0 if is_used else np.inf)


@settings(max_examples=2 * settings().max_examples)
@given(
    st.lists(ROW, min_size=1, max_size=3),
    st.sampled_from(",;\t "),
    st.sampled_from(["", "A title\n\n"]),
    st.sampled_from(["", "\n", "\n\n"]),
    st.sampled_from([None, ",", "."]),
    st.sampled_from([None, "way"]),
)
def test_the_outcome_is_the_same(tmp_path, caplog, rows, delimiter, title, end, decimal, one_way):
    path = tmp_path / "e.csv"
    path.write_text(title + "\n".join(map(delimiter.join, [HEADER, *rows])) + end)

    def outcome(is_used):
        caplog.clear()
        try:
            with with_arrow(is_used):
                edges, _ = read_roads(path, Dialect(None, decimal), ArcColumns(), one_way=one_way)
        except InputError as error:
            return str(error)
        return [(a.dtype, a.tolist()) for a in map(np.array, edges.content)], caplog.messages

    assert outcome(True) == outcome(False)


@pytest.mark.parametrize(
    "row", ['1,2,0.5,1e3,yes,"High St, north"', "Ås;Elm;0,5;1000;;", '"1"\t"2"\t 0.5\t1000\t0\t']
)
def test_the_common_dialects_are_left_to_arrow(tmp_path, row):
    delimiter = next(mark for mark in ";\t," if mark in row)
    (tmp_path / "e.csv").write_text(f"{delimiter.join(HEADER)}\r\n{row}\r\n")
    with with_arrow(True):
        table = open_arc_sheet(tmp_path / "e.csv", ArcColumns(), Dialect()).read()
    mark = "," if delimiter == ";" else "."
    assert [table.cells[cost].numbers(mark)[0] for cost in ("cost1", "cost2")] == [0.5, 1000]
