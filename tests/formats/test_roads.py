"""Road tables: directions, rival columns, spellings of a node, and where nodes lie."""

import gzip
import json
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import pnise_mpi
from pnise_mpi.formats.coordinates import read_coordinates
from pnise_mpi.formats.csv_rows import Dialect
from pnise_mpi.formats.edge_lists import arc_columns
from pnise_mpi.formats.roads import read_roads
from tests.oracles import corners_of

PGROUTING = """gid,source,target,length_m,cost_s,reverse_cost_s,one_way
1,1,2,100,10,10,0
2,3,2,100,10,12,0
3,1,3,500,50,50,0
4,3,1,50,5,-5,1
"""
OSMNX = """u,v,key,osmid,length,travel_time,oneway,reversed,source,destination,geometry
11,12,0,"[1, 2]",100,20,False,False,survey,,"LINESTRING (8 47, 8.001 47.001)"
12,11,0,"[1, 2]",100,25,False,True,survey,,"LINESTRING (8.001 47.001, 8 47)"
12,13,0,3,50,5,True,False,,Bern,"LINESTRING (8.001 47.001, 8.003 47.001)"
"""


@pytest.fixture
def solve(pnise):
    """The corners of a table's frontier, and the warnings."""

    def run(text, source, target, *options):
        Path("e.csv").write_text(text)
        ends = "--source", source, "--target", target
        err = pnise("solve", "e.csv", *ends, *options, "-o", "r.h5", "--overwrite", "-q").err
        return [tuple(corner) for corner in corners_of(pnise_mpi.load("r.h5"))], err

    return run


def arcs_of(path, text, **options):
    path.write_text(text)
    edges, _ = read_roads(
        path, Dialect(), arc_columns(options.pop("columns", None), None), **options
    )
    ends = edges.names[edges.tail].tolist(), edges.names[edges.head].tolist()
    return sorted(zip(*ends, *edges.cost.T.tolist(), strict=True))


@pytest.mark.parametrize(
    ("options", "corner"),
    [
        (["--reverse-columns", "length_m,reverse_cost_s"], (200, 22)),
        (["--one-way", "One Way"], (200, 20)),
        (["--one-way", "one_way", "--reverse-columns", "length_m,reverse_cost_s"], (200, 22)),
    ],
)
def test_the_way_back_is_read_and_keeps_its_rows_number(solve, pnise, options, corner):
    assert solve(PGROUTING, 1, 3, "--columns", "length_m,cost_s", *options) == ([corner], "")
    assert pnise_mpi.load("r.h5").solutions[0].arcs.tolist() == [0, 1]
    pnise("verify", "r.h5")


@pytest.mark.parametrize(("options", "corner"), [([], (500, 50)), (["--undirected"], (50, 5))])
def test_ignored_directions_are_warned_of(solve, options, corner):
    corners, err = solve(PGROUTING, 1, 3, "--columns", "length_m,cost_s", *options)
    assert corners == [corner] and "--one-way one_way" in err and "--reverse-columns" in err


def test_a_table_of_plain_numbers_is_warned_of_too(solve):
    assert "--one-way oneway" in solve("u,v,c1,c2,oneway\n1,2,1,1,0", 1, 2)[1]
    assert solve("u,v,c1,c2,oneway,direction\n1,2,1,1,1,270", 1, 2)[1] == ""


@pytest.mark.parametrize(
    ("flags", "ways"),
    [
        ("yes no -1 reversible -", "> = < = ="),
        ("True False", "> ="),
        ("1.0 0.0 -1.0 2", "> = < ="),
        ("t f", "> ="),
        ("F T B", "> < ="),
        ("FT TF N -", "> < x ="),
        ("Y N -", "> = ="),
    ],
)
def test_each_vocabulary_of_flags(tmp_path, flags, ways):
    rows = [f"a{n},b{n},1,2,{flag * (flag != '-')}" for n, flag in enumerate(flags.split())]
    forward = [(f"a{n}", f"b{n}", 1, 2) for n, way in enumerate(ways.split()) if way in ">="]
    back = [(f"b{n}", f"a{n}", 1, 2) for n, way in enumerate(ways.split()) if way in "<="]
    text = "\n".join(["u,v,c1,c2,flag", *rows])
    assert arcs_of(tmp_path / "e.csv", text, one_way="flag") == forward + back


@given(st.lists(st.tuples(*[st.integers(0, 3)] * 2, *[st.integers(-1, 5)] * 4), max_size=6))
def test_a_negative_cost_closes_its_direction(tmp_path, rows):
    rows = [(0, 1, 1, 1, 1, 1), *rows]
    both = [arc for u, v, a, b, c, d in rows for arc in ((u, v, a, b), (v, u, c, d))]
    text = "\n".join(["u,v,c1,c2,r1,r2", *(",".join(map(str, row)) for row in rows)])
    found = arcs_of(tmp_path / "e.csv", text, reverse_columns=["r1", "r2"])
    assert found == sorted(arc for arc in both if min(arc) >= 0)


@pytest.mark.parametrize(
    ("rows", "options", "cause"),
    [
        ("1,2,1,1,T\n2,3,1,1,F", ["--one-way", "x"], "line 2, column x: cannot tell which way 'T'"),
        ("1,2,1,1,N\n2,3,1,1,", ["--one-way", "x"], "cannot tell which way 'N'"),
        ("1,2,1,1,1", ["--one-way", "y"], "the columns are u, v, c1, c2, x"),
        ("1,2,1,1,1", ["--one-way", "x", "--undirected"], "leave it out"),
        ("1,2,1,1,", ["--reverse-columns", "c1,x"], "line 2, column x: a number is missing"),
        ("1,2,1,1,1", ["--reverse-columns", "x"], "a name for each cost"),
        ("1,2,-1,1,1", ["--reverse-columns", "c1,x"], "every road is closed"),
        ("1,2,-1,1,1", [], "--reverse-columns"),
        ('1,2,9,9,"Elm St\n1,2,1,1,', [], "line 2: not CSV; is a quote left open?"),
    ],
)
def test_bad_road_tables(refused, rows, options, cause):
    Path("e.csv").write_text(f"u,v,c1,c2,x\n{rows}\n")
    assert cause in refused("solve", "e.csv", "--source", 1, "--target", 2, *options)


def test_osmnx_tables_work_as_they_are(solve, pnise):
    long_geometry = OSMNX.replace("8.003 47.001", ", ".join(["8.003 47.001"] * 12_000))
    assert solve(long_geometry, 11, 13, "--columns", "length,travel_time") == ([(150, 25)], "")
    Path("n.csv").write_text("osmid,y,x,street_count\n11,47,8,1\n12,47.001,8.001,2\n13,47,8.003,1")
    assert not pnise("export", "r.h5", "--coordinates", "n.csv", "-o", "r.geojson").err.count(
        "warn"
    )
    (feature,) = json.loads(Path("r.geojson").read_text())["features"]
    assert feature["geometry"]["coordinates"] == [[8, 47], [8.001, 47.001], [8.003, 47]]


@pytest.mark.parametrize(
    ("header", "row", "named"),
    [
        ("u,v,source,c1,c2", "1,2,survey,3,4", "'u', not 'source'"),
        ("source,target,u,v,c1,c2", "1,2,8,9,3,4", "'target', not 'v'"),
        ("source,destination,start,end,c1,c2", "1,2,8,9,3,4", "'source', not 'start'"),
        ("u,v,z1,cost1,cost2", "1,2,9,3,4", "'cost1', not 'z1'"),
    ],
)
def test_two_candidates_for_a_column_are_both_named(solve, header, row, named):
    corners, err = solve(f"{header}\n{row}", 1, 2)
    assert corners == [(3, 4)] and named in err and "--columns" in err


@pytest.mark.parametrize(
    ("one", "other"),
    [("1e+05", "100000"), ("Ash", "ash"), ("7", "007"), ("7.0", "7"), ("Elm  St", "Elm St")],
)
def test_two_spellings_of_a_node(solve, one, other):
    text = f"from,to,cost1,cost2\n1,{one},1,1\n{other},3,1,1\n1,3,9,9"
    corners, err = solve(text, 1, 3)
    assert corners == [(9, 9)] and all(part in err for part in ("line 3", one, other, "--merge"))
    assert solve(text, 1, 3, "--merge-names") == ([(2, 2)], "")


def test_spellings_in_trees_flows_and_options(pnise, refused, solve):
    assert "has rounded" in solve("u,v,c1,c2\n1,1.12346E+11,1,1\n1.12346E+11,2,1,1", 1, 2)[1]
    Path("e.csv").write_text("source,target,cost1,cost2\nAsh,Elm,1,1\nElm,Oak,1,1\nash,Oak,5,5")
    Path("n.csv").write_text("node,supply\nASH,1\noak,-1")
    assert "is 'Oak' meant?" in refused("solve", "e.csv", "--source", "Elm", "--target", "oak")
    assert "--merge-names" in pnise("solve", "e.csv", "--problem", "spanning-tree").err
    for kind, files in (("spanning-tree", ["e.csv"]), ("min-cost-flow", ["e.csv", "n.csv"])):
        problem = pnise_mpi.read_problem(*files, problem=kind, merge_names=True)
        assert pnise_mpi.solve(problem).z1.tolist() == [2]


@pytest.mark.parametrize(
    ("values", "crs", "place", "implied"),
    [
        ("-77036500 38897700", None, (-77.0365, 38.8977), "EPSG:4326"),
        ("-77036500 38897700", "EPSG:4269", (-77.0365, 38.8977), "EPSG:4326"),
        ("323000 4307000", "EPSG:32618", (323000, 4307000), None),
        ("-77.5 38.5", None, (-77.5, 38.5), None),
        ("12 511", None, (12, 511), None),
    ],
)
def test_dimacs_coordinates_are_millionths_of_a_degree(tmp_path, values, crs, place, implied):
    (tmp_path / "n.co.gz").write_bytes(gzip.compress(f"p aux sp co 1\nv 1 {values}\n".encode()))
    assert read_coordinates(tmp_path / "n.co.gz", crs) == ({"1": place}, implied)


def test_nodes_are_placed_by_whichever_column_names_them(tmp_path, caplog):
    (tmp_path / "n.csv").write_text("id,name,osmid,x,y\n1,Ash,71,5000,6\n2,Elm,72,7000,8")
    places, crs = read_coordinates(tmp_path / "n.csv")
    assert places["2"] == places["Elm"] == places["72"] == (7000, 8) and not (crs or caplog.text)
    (tmp_path / "n.csv").write_text("id,node_id,x,y\n1,2,5,6\n2,3,7,8")
    assert read_coordinates(tmp_path / "n.csv")[0]["2"] == (7, 8)
    assert "'id', not 'node_id'" in caplog.text
