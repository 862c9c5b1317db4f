"""A quick slice of scripts/fuzz, and proof that it notices wrong answers."""

import shlex
import sys
from dataclasses import replace

import numpy as np
import pytest

import pnise_mpi
from scripts.fuzzing.cases import MODES, Case, draw_case
from scripts.fuzzing.graphs import GraphMap
from scripts.fuzzing.trying import try_case
from tests.processes import ROOT, run

FUZZ = [sys.executable, "-m", "scripts.fuzzing"]
# Parallel arcs. The third is efficient but unsupported, and the last is weakly dominated.
ARCS = np.array([(1, 10), (4, 4), (7, 3), (10, 1), (1, 900)], float)


def test_a_slice_of_the_trial(tmp_path):
    cases = [draw_case(0, number, 30) for number in range(80)]
    assert {case.mode for case in cases} == set(MODES)
    assert not [
        (str(case), faults) for case in cases if (faults := try_case(case, tmp_path).faults)
    ]


@pytest.mark.launches
@pytest.mark.slow
def test_a_slice_on_ranks():
    options = ["--seed", 2, "--cases", 15, "--largest", 40, "--ranks", 2]
    assert "0 of 15 cases failed" in run([*FUZZ, *options], ROOT)[0]


@pytest.mark.parametrize(
    ("known", "options", "lie", "fault"),
    [
        ([0, 3], {}, {}, "at weights [0.5, 0.5] a route costs 4.0"),
        ([0, 1, 3], {"pareto": True}, {}, "1 of 4 efficient points"),
        ([0, 1, 3], {"max_z1": 8}, {}, "the first is [7.0, 3.0]"),
        ([1, 3, 4], {}, {}, "at weights"),
        ([0, 3], {}, {"complete": False, "error": 0.2}, "stated error of 0.2"),
        ([0, 1, 3], {}, {"solutions": [pnise_mpi.Route(np.arange(2), [1])] * 3}, "route 0 costs"),
    ],
)
def test_it_notices_a_wrong_answer(tmp_path, monkeypatch, known, options, lie, fault):
    def graph(rows):
        return GraphMap("", np.zeros(len(rows), int), np.ones(len(rows), int), rows.T, False)

    queries = [[np.array([0]), np.array([1])]]
    seen = np.where(np.isin(range(len(ARCS)), known)[:, None], ARCS, 1000)
    wrong = pnise_mpi.solve(graph(seen).problem(queries, tmp_path), **options)
    wrong.frontiers[0] = replace(wrong.frontiers[0], **lie)
    monkeypatch.setattr(pnise_mpi, "solve", lambda *_, **__: wrong, raising=False)
    case = Case(graph(ARCS), queries, "plain", options, np.random.default_rng(0))
    monkeypatch.setattr("scripts.fuzzing.trying.MOST_ARCS_TO_VERIFY", 0)
    assert fault in "\n".join(try_case(case, tmp_path).faults)


def test_a_crash_is_reported_with_a_command_that_repeats_it(tmp_path):
    (tmp_path / "pnise_mpi").mkdir()
    (tmp_path / "pnise_mpi/__init__.py").write_text("import os; os._exit(9)")
    out, _ = run([*FUZZ, "--cases", 2, "--ranks", 1, "--tree", tmp_path], ROOT, code=1)
    assert "it crashed" in out and "2 of 2 cases failed" in out
    command = shlex.split(out.split("FAILED ")[2].splitlines()[0])
    assert " ".join(command) in run([*FUZZ, *command[1:]], ROOT, code=1)[0]
