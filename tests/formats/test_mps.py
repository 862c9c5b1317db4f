import highspy
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pnise_mpi
from pnise_mpi.formats.mps import read_mps
from tests.oracles import assert_corners

MODEL = """NAME demo
OBJSENSE {sense}
ROWS
 N gain
 N other
 L room
COLUMNS
 x gain 3 room 1
 y other 2 room 1
RHS
 RHS room 4 gain -10
ENDATA
"""
BOUNDS = ["UP 4", "LO -2", "FX 1.5", "FR", "MI", "PL", "BV", "LI 1", "UI 7", None]


@given(st.data(), st.integers(1, 4), st.integers(1, 5))
def test_a_model_reads_as_highs_reads_it(tmp_path, data, rows, columns):
    def draw(*options):
        return data.draw(st.sampled_from(options))

    lines = ["NAME random", "ROWS", " N first", " N second"]
    lines += [f" {draw(*'ELG')} r{row}" for row in range(rows)] + ["COLUMNS"]
    for column in range(columns):
        entries = [f" x{column} first {draw(1, -2.5)} second {column + 1}"]
        entries += [f" x{column} r{row} {draw(1, '2e1', -3)}" for row in range(rows) if draw(0, 1)]
        lines += draw(entries, [" M 'MARKER' 'INTORG'", *entries, " M 'MARKER' 'INTEND'"])
    for section in ("RHS", "RANGES"):
        lines += [section] + [f" S r{row} {draw(2, -3)}" for row in range(rows) if draw(0, 1)]
    chosen = [(column, bound.split()) for column in range(columns) if (bound := draw(*BOUNDS))]
    lines += ["BOUNDS"] + [
        " ".join(["", kind, "B", f"x{c}", *value]) for c, (kind, *value) in chosen
    ]
    path = tmp_path / "model.mps"
    path.write_text("\n".join([*lines, "ENDATA", ""]))

    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.readModel(str(path))
    theirs, ours = highs.getLp(), read_mps(path).model
    for name, values in (
        ("col_cost_", ours.costs[0]),
        ("col_lower_", ours.lower),
        ("col_upper_", ours.upper),
        ("row_lower_", ours.row_lower),
        ("row_upper_", ours.row_upper),
    ):
        np.testing.assert_array_equal(getattr(theirs, name), values, name)
    assert list(theirs.a_matrix_.value_) == ours.matrix.data.tolist()
    assert list(theirs.a_matrix_.index_) == ours.matrix.indices.tolist()
    assert ([kind.value for kind in theirs.integrality_] or [0] * columns) == ours.integer.tolist()
    assert ours.costs[1].tolist() == list(range(1, columns + 1))


@pytest.mark.parametrize(
    ("sense", "expected"),
    [
        ("MAX", [(10, 8), (22, 0)]),
        ("\n  MAXIMIZE", [(10, 8), (22, 0)]),
        ("MIN", [(10, 0)]),
        ("MAX MIN", [(22, 0)]),
    ],
)
def test_senses_and_an_objectives_constant(tmp_path, sense, expected):
    (tmp_path / "m.mop").write_text(MODEL.format(sense=sense))
    assert_corners(pnise_mpi.solve(pnise_mpi.read_problem(tmp_path / "m.mop")), expected)


BOTH, FIRST, SECOND, NEITHER = (True, True), (True, False), (False, True), (False, False)


def with_header(header, *row_changes):
    text = MODEL.replace("NAME demo\nOBJSENSE {sense}", header)
    return text.replace(*row_changes) if row_changes else text


@pytest.mark.parametrize(
    ("text", "maximize"),
    [
        (with_header("*SENSE:Maximize\nNAME demo"), BOTH),
        (with_header("*SENSE:Minimize\nNAME demo"), NEITHER),
        (with_header("NAME demo\n* Objective sense: MAX"), BOTH),
        (with_header("OBJSENSE\n MAX\nNAME demo"), BOTH),
        (with_header("NAME demo\nOBJSENSE\nMAXIMUM"), BOTH),
        (with_header("NAME demo\n  objsense maximise"), BOTH),
        (with_header("NAME demo\nOBJSEN\n  MAX\nOBJNAME\n  gain"), BOTH),
        (with_header("NAME demo\nOBJSENS\n  MIN\n  MAX\nOBJNAME gain"), SECOND),
        (with_header("NAME demo\nMAXIMIZE"), BOTH),
        (with_header("NAME    LINDO GENERATED MPS FILE( MAX)"), BOTH),
        (with_header("NAME max"), NEITHER),
        (with_header("NAME demo", "RHS\n", "OBJSENSE\n MAX\nRHS\n"), BOTH),
        (with_header("NAME demo", " N gain", " MAX gain"), FIRST),
        (with_header("NAME demo", " N other", " N other 1 -1 0 0"), SECOND),
        (with_header("NAME demo", " N other", " N other -1 2.5 1e-6 0"), NEITHER),
        (with_header("OBJSENSE MAX", " N other", " N other 1 -0.5 0 0"), FIRST),
    ],
)
def test_each_way_to_state_a_sense(tmp_path, caplog, text, maximize):
    (tmp_path / "m.mps").write_text(text)
    assert read_mps(tmp_path / "m.mps").description.maximize == maximize
    assert not caplog.text
    assert read_mps(tmp_path / "m.mps", maximize=lambda _: FIRST).description.maximize == FIRST


@pytest.mark.parametrize(
    ("header", "maximize", "doubt"),
    [
        ("*SENSE:Maximize\nOBJSENSE MIN", NEITHER, "OBJSENSE is followed"),
        ("*<meta origsense='MAX'>", NEITHER, "negated"),
        ("NAME demo\n* Max problem is converted into Min one", NEITHER, "negated"),
        ("* We maximize the gain", NEITHER, "speaks of maximising"),
    ],
)
def test_a_doubtful_sense_is_pointed_out(tmp_path, caplog, header, maximize, doubt):
    (tmp_path / "m.mps").write_text(with_header(header))
    read_mps(tmp_path / "m.mps", maximize=lambda _: BOTH)
    assert not caplog.text
    assert read_mps(tmp_path / "m.mps").description.maximize == maximize
    assert doubt in caplog.text and "--maximize" in caplog.text


@pytest.mark.parametrize(
    ("name", "corners"),
    [("negative-weight", [(0, 0), (1, 3), (2, 4)]), ("comment-sense", [(4, 8), (12, 4)])],
)
def test_models_as_other_tools_write_them(public_data, name, corners):
    problem = pnise_mpi.read_problem(public_data / "habits" / f"{name}.mps")
    assert_corners(pnise_mpi.solve(problem), corners)


@pytest.mark.parametrize("name", ["m.lp", "m.txt", "m.mps"])
@pytest.mark.parametrize(
    "text",
    [
        "\\* demo *\\\nMaximize\nOBJ: 3 x + y\nSubject To\nc: x + y <= 4\nEnd\n",
        "Minimize multi-objectives\n a: Priority=2 Weight=1\n x\n b:\n y\nst\n x + y >= 1\nend\n",
        "/* Objective function */\nmax: +3 x +2 y;\n\nc1: x + y <= 4;\n",
    ],
)
def test_an_lp_file_is_named_as_one(refused, tmp_path, name, text):
    (tmp_path / name).write_text(text)
    assert f"{name}: this is a model in LP format" in refused("solve", name)


def test_a_tables_title_is_not_taken_for_an_lp_objective(pnise, tmp_path):
    (tmp_path / "e.csv").write_text("Max: 50 km;;;\nsource;target;cost1;cost2\na;b;1;2\n")
    pnise("solve", "e.csv", "--source", "a", "--target", "b")


def test_a_huge_constant_blurs_nothing(tmp_path):
    (tmp_path / "m.mop").write_text(MODEL.format(sense="MAX").replace("-10", "-1e12"))
    assert_corners(
        pnise_mpi.solve(pnise_mpi.read_problem(tmp_path / "m.mop")),
        [(1e12, 8), (1e12 + 12, 0)],
        rtol=0,
    )


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (" L room", " N room\n N a\n N b\n N c\n N d", "the model has 7: "),
        ("ENDATA", "", "cut short"),
        ("x gain 3", "x gian 3", "line 8: row 'gian'"),
        ("room 4", "room 4,5", "line 11: '4,5' is not a number"),
        ("ENDATA", "QUADOBJ\n x x 1\nENDATA", "line 12: 'QUADOBJ'"),
        ("ENDATA", "BOUNDS\n SC B x 1\nENDATA", "line 13: the bound type 'SC'"),
        ("room 4", "room -4", "infeasible"),
        (" L room", " G room", "unbounded"),
    ],
)
def test_bad_models(refused, tmp_path, old, new, cause):
    (tmp_path / "m.mop").write_text(MODEL.format(sense="MAX").replace(old, new))
    message = refused("solve", "m.mop")
    assert "m.mop" in message and cause in message
