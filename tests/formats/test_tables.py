"""CSV and DIMACS: edge lists, matrices and pairs."""

import csv
import gzip
import io

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pnise_mpi
from pnise_mpi.formats.csv_rows import Dialect
from pnise_mpi.formats.dimacs import read_dimacs
from pnise_mpi.formats.edge_lists import ArcColumns, read_edges
from pnise_mpi.formats.matrices import read_matrix
from pnise_mpi.formats.numerals import parse_numerals
from tests.oracles import assert_corners, corners_of
from tests.processes import DATA, LAYERS

names = st.sampled_from(["Zürich", "St. Louis, MO", 'the "Gap"', "a;b", "007", "7", "#1", "x y"])
amounts = st.integers(0, 10**7).map(lambda hundredths: hundredths / 100)
HEADERS = [
    ["source", "target", "cost1", "cost2"],
    ["From", "To", "Cost 1 (km)", "COST_2"],
    [" u", " v", " w1", " w2"],
]


def saved(data, rows):
    """Rows as some spreadsheet would save them."""

    def choose(*options):
        return data.draw(st.sampled_from(options))

    delimiter, mark = choose(",", ";", "\t"), choose(".", ",")
    text = io.StringIO()
    writer = csv.writer(
        text,
        delimiter=delimiter,
        quoting=choose(csv.QUOTE_MINIMAL, csv.QUOTE_ALL),
        lineterminator=choose("\n", "\r\n"),
    )
    writer.writerows(choose([], [["Survey of May, final"], []]))
    for row in rows:
        writer.writerow([f"{v:.2f}".replace(".", mark) if isinstance(v, float) else v for v in row])
        writer.writerows(choose([], [], [[]], [[""] * len(row)]))
    return choose(bytes, gzip.compress)(
        text.getvalue().encode(choose("utf-8", "utf-8-sig", "utf-16", "cp1252"))
    )


@given(
    st.data(),
    st.lists(st.tuples(names, names, amounts, amounts), min_size=1, max_size=8),
    st.permutations(range(4)),
)
def test_edge_lists_as_spreadsheets_save_them(tmp_path, data, arcs, order):
    rows = [data.draw(st.sampled_from(HEADERS)), *arcs]
    (tmp_path / "e.csv").write_bytes(saved(data, [[row[i] for i in order] for row in rows]))
    edges, _ = read_edges(tmp_path / "e.csv", ArcColumns(), Dialect(), signed=False)
    found = zip(
        edges.names[edges.tail].astype(str),
        edges.names[edges.head].astype(str),
        *edges.cost.T,
        strict=True,
    )
    assert list(found) == arcs


@given(
    st.data(), st.lists(st.tuples(amounts, amounts, amounts), min_size=1, max_size=5), st.booleans()
)
def test_matrices_as_spreadsheets_save_them(tmp_path, data, matrix, named):
    rows = [["", "A", "B", "C"], *(["job", *row] for row in matrix)] if named else matrix
    (tmp_path / "m.csv").write_bytes(saved(data, rows))
    np.testing.assert_array_equal(read_matrix(tmp_path / "m.csv", Dialect()).values, matrix)


@pytest.mark.parametrize(
    ("tokens", "delimiter", "decimal", "expected"),
    [
        (["1,234.5", "2,000"], ",", None, [1234.5, 2000]),
        (["1.234,5", "2.000"], ";", None, [1234.5, 2000]),
        (["1,234", "7"], ";", None, [1.234, 7]),
        (["1.234", "7"], ",", None, [1.234, 7]),
        (["1 234,5", "\u22122"], "\t", None, [1234.5, -2]),
        (["1.234"], ";", ",", [1234]),
        (["1,234", "7"], ",", None, "--decimal"),
        (["1.234", "7"], ";", None, "--decimal"),
        (["1.5", "2,5"], ";", None, "decimal mark"),
        (["1_0"], ",", None, "not a number"),
    ],
)
def test_decimal_and_thousands_marks(tokens, delimiter, decimal, expected):
    if isinstance(expected, str):
        with pytest.raises(pnise_mpi.InputError, match=expected):
            parse_numerals(tokens, delimiter, decimal, str)
    else:
        assert parse_numerals(tokens, delimiter, decimal, str).tolist() == expected


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("1,2,3,4\n2,3,x,4", "line 3, column cost1: 'x' is not a number"),
        ("1,2,3,4\n2,3,4", "line 3, column cost2: a number is missing"),
        ("1,2,3,5,4,5", "line 2: 6 values"),
        ("1,2,3,4\n\nTotal,,3,4", "line 4, column target: the value is missing"),
        ("1,2,3,-4", "line 2, column cost2: the cost -4 is negative"),
        ("1,2,nan,4", "line 2, column cost1: 'nan' is not a finite"),
        ("", "no rows"),
        ("2,1,3,4", "no route from 1 to 2"),
        ("1,3,3,4", "'2', is not a node"),
    ],
)
def test_bad_edge_lists(refused, tmp_path, body, cause):
    (tmp_path / "e.csv").write_text(f"source,target,cost1,cost2\n{body}\n")
    assert cause in refused("solve", "e.csv", "--source", 1, "--target", 2)


def test_a_file_that_is_partly_utf_8_and_partly_windows_1252(tmp_path):
    (tmp_path / "e.csv").write_bytes(
        "u,v,c1,c2\nÅs,B,1,1\n".encode() + "B,Ås,1,1\n".encode("cp1252")
    )
    assert read_edges(tmp_path / "e.csv", ArcColumns(), Dialect(), False)[0].labels == ["B", "Ås"]


@pytest.mark.parametrize(
    ("second", "supply", "cause"),
    [
        ("plant,Y,X\nA,1,2\nB,3,4", "A,5\nB,5", "column 1 of 1.csv is 'X', but 2.csv has 'Y'"),
        ("1,2\n3,4", "B,10\nA,0", "row 1 of 1.csv is 'A', but s.csv has 'B'"),
        ("1O,2O\n3,4", "5,5", "2.csv, line 1, value 1: '1O' is not a number"),
        ("1,2\n3,4", "5,2", "the supply, 7, is short of the demand, 10"),
    ],
)
def test_bad_matrices(refused, tmp_path, second, supply, cause):
    files = {
        "1.csv": "plant,X,Y\nA,1,2\nB,3,4",
        "2.csv": second,
        "s.csv": supply,
        "d.csv": "X,Y\n5,5",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    assert cause in refused("solve", "--problem", "transportation", *files)


def test_a_flow_says_when_it_found_no_capacities(pnise, tmp_path):
    (tmp_path / "n.csv").write_text("node,supply\na,5\nb,-5")
    for title, cost in (("Capacity (MW)", 37), ("limit", 5)):
        (tmp_path / "a.csv").write_text(f"from,to,c1,c2,{title}\na,b,1,1,1\na,b,9,9,")
        err = pnise("solve", "--problem", "min-cost-flow", "a.csv", "n.csv", "-o", f"{cost}.h5").err
        assert pnise_mpi.load(f"{cost}.h5").z1.tolist() == [cost] and ("unused" in err) == (
            cost == 5
        )


def test_columns_named_by_option(pnise, refused, tmp_path):
    (tmp_path / "e.csv").write_text("id,a,b,km,minutes\n1,-1,2,5,7\n")
    assert "--columns" in refused("solve", "e.csv", "--source", -1, "--target", 2)
    pnise(
        "solve", "e.csv", "--source", -1, "--target", 2, "--columns", "a,b,minutes,km", "-o", "r.h5"
    )
    assert_corners(pnise_mpi.load("r.h5"), [(7, 5)])


@given(
    st.lists(
        st.tuples(*[st.integers(1, 9)] * 2, *[st.integers(0, 10**9)] * 2), min_size=1, max_size=9
    ),
    st.sampled_from(["\n", "\r\n", "\nc a 1 1 1\n\n"]),
    st.sampled_from([bytes, gzip.compress]),
)
def test_dimacs_round_trip(tmp_path, arcs, newline, pack):
    for number in (0, 1):
        lines = [
            "c roads",
            f"p sp 9 {len(arcs)}",
            *(f"a {a[0]}\t{a[1]}  {a[2 + number]}" for a in arcs),
        ]
        (tmp_path / f"{number}.gr").write_bytes(pack(newline.join(lines).encode()))
    edges = read_dimacs(tmp_path / "0.gr", tmp_path / "1.gr")
    assert (
        list(zip(edges.names[edges.tail], edges.names[edges.head], *edges.cost.T, strict=True))
        == arcs
    )


@pytest.mark.parametrize(
    ("second", "cause"),
    [
        ("p sp 3 2\na 1 2 5", "cut short"),
        ("p sp 3 2\na 1 2 5\nc\na 2 3 5c", "line 4: 'a 2 3 5c'"),
        ("p sp 3 2\na 1 2 5\na 2.5 3 5", "line 3: 'a 2.5 3 5'"),
        ("p sp 3 2\na 1 2 5\na 2 4 5", "line 3: a node is outside"),
        ("p sp 3 2\na 1 2 -5\na 2 3 5", "line 2: the cost is negative"),
        ("p sp 3 2\na 1 2 5\na 3 2 5", "line 3: the arc is 3 -> 2"),
        ("p sp 3 1\na 1 2 5\na 2 3 5", "line 3: more arcs"),
        ("p sp 99999999999999 2\na 1 2 5\na 2 3 5", "GB of memory"),
    ],
)
def test_bad_dimacs(refused, tmp_path, second, cause):
    (tmp_path / "1.gr").write_text("p sp 3 2\na 1 2 1\na 2 3 1\n")
    (tmp_path / "2.gr").write_text(second)
    message = refused("solve", "1.gr", "2.gr", "--source", 1, "--target", 3)
    assert "2.gr" in message and cause in message


def test_pairs_by_cell_by_coordinates_and_by_node(pnise, refused, tmp_path):
    (tmp_path / "xy.csv").write_text(
        "Name;From X;From Y;To X;To Y\nd;400050,5;4100050;407950;4105950\n"
    )
    by_cell, by_xy = (
        pnise_mpi.solve(pnise_mpi.read_problem(*LAYERS, pairs=p))
        for p in (DATA / "pairs.csv", "xy.csv")
    )
    assert_corners(by_xy, corners_of(by_cell.frontiers[2]), rtol=0)

    (tmp_path / "e.csv").write_text("source,target,cost1,cost2\nA,B,1,2\nB,C,1,2\n")
    (tmp_path / "p.csv").write_text("name,source,target\nback,C,A\nout,A,C\n")
    assert "pair 'back': no route" in pnise("solve", "e.csv", "--pairs", "p.csv", "-o", "r.h5").err
    assert [len(frontier) for frontier in pnise_mpi.load("r.h5").frontiers] == [0, 1]
    (tmp_path / "p.csv").write_text("name,source,target\nout,C,A\nout,A,C\n")
    assert "p.csv, line 3: the name 'out' is used twice" in refused(
        "solve", "e.csv", "--pairs", "p.csv"
    )


def test_a_column_that_differs_only_in_case_is_a_rival(pnise, tmp_path):
    (tmp_path / "a.csv").write_text("source,target,cost1,cost2,Cost1\n1,2,1,1,4\n")
    assert "'cost1', not 'Cost1'" in pnise("solve", "a.csv", "--source", 1, "--target", 2).err
