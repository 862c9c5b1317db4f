import math
import os
import signal
import time
from itertools import count

import numpy as np
import pytest

import pnise_mpi
from tests.nise.envelope.oracle import best_of, on_sphere


def on_circle(w1, w2, corners=40, radius=1.0):
    step = round(math.atan2(w2, w1) / (math.pi / 2) * corners)
    angle = step / corners * math.pi / 2
    return 2 - radius * math.cos(angle), 2 - radius * math.sin(angle), step


def test_a_class_with_its_options_as_attributes():
    class Mine:
        maximize, names = True, ("profit", "jobs")

        def solve(self, w1, w2):
            return max(
                [(1, 5, "a"), (4, 4, "b"), (5, -1, "c")], key=lambda p: w1 * p[0] + w2 * p[1]
            )

    result = pnise_mpi.solve(Mine())
    assert result.solutions == ["a", "b", "c"] and result.z2.tolist() == [5, 4, -1]
    assert "profit (maximised)" in str(pnise_mpi.show(result))


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        (lambda: 1 / 0, "(?s)Traceback.*in faulty.*ZeroDivisionError"),
        (exit, "SystemExit"),
        (lambda: (math.nan, 1, None), "not finite"),
        (lambda: (2, 2, None), "not optimal"),
        (lambda: (0, 0, None), "not optimal"),
        (lambda: (1, 2), r"not \(z1, z2, solution\)"),
    ],
)
def test_a_fault_is_reported_and_what_was_found_is_kept(tmp_path, fault, cause):
    calls = []

    def faulty(w1, w2):
        calls.append(w1)
        return fault() if len(calls) == 6 else on_circle(w1, w2)

    with pytest.raises(pnise_mpi.SolverError, match=cause):
        pnise_mpi.solve(faulty, tmp_path / "run.h5")
    kept = pnise_mpi.load(tmp_path / "run.h5")
    assert not kept.complete and len(kept.z1) == 5
    assert pnise_mpi.solve(faulty, tmp_path / "run.h5", resume=True).solutions == list(range(41))


def test_a_resume_notices_that_the_solvers_data_changed(tmp_path):
    def solver(radius):
        return lambda w1, w2: on_circle(w1, w2, radius=radius)

    pnise_mpi.solve(solver(1), tmp_path / "run.h5", max_solutions=4)
    with pytest.raises(pnise_mpi.InputError, match="cannot resume"):
        pnise_mpi.solve(solver(1.01), tmp_path / "run.h5", resume=True)


@pytest.mark.parametrize(
    "form",
    [
        lambda n: None,
        lambda n: f"=plan {n}",
        lambda n: {"picks": [n, (1.5, "x")]},
        lambda n: np.arange(n),
        lambda n: np.full((2, n + 1), n / 3),
    ],
)
def test_solutions_come_back_from_the_file(tmp_path, form):
    def solver(w1, w2):
        z1, z2, step = on_circle(w1, w2, corners=4)
        return z1, z2, form(step)

    pnise_mpi.solve(solver, tmp_path / "run.h5")
    np.testing.assert_equal(
        pnise_mpi.load(tmp_path / "run.h5").solutions, [form(n) for n in range(5)]
    )


def test_rounding_around_zero_is_neither_an_error_nor_a_corner():
    def solver(w1, w2):
        if w2 == 0:
            return 0.0, 50.0, "weakly dominated"
        return min([(noise, 10, "a"), (7, 1, "b")], key=lambda p: w1 * p[0] + w2 * p[1])

    for noise in (2e-16, -2e-16):  # noqa: B007
        assert pnise_mpi.solve(solver).solutions == ["a", "b"]


def test_a_solver_may_reuse_its_array():
    scratch = np.zeros(1)

    def solver(w1, w2):
        z1, z2, scratch[0] = on_circle(w1, w2, corners=4)
        return z1, z2, scratch

    assert np.ravel(pnise_mpi.solve(solver).solutions).tolist() == [0, 1, 2, 3, 4]


def test_an_interrupted_solve_with_no_output_keeps_what_it_found(tmp_path, monkeypatch, caplog):
    monkeypatch.chdir(tmp_path)
    points, calls = on_sphere(200, 2), count()

    def interrupted(w1, w2):
        if next(calls) == 8:
            os.kill(os.getpid(), signal.SIGINT)
            time.sleep(0.1)
        return best_of(points)(w1, w2)

    with pytest.raises(KeyboardInterrupt) as stop:
        pnise_mpi.solve(interrupted)
    kept = pnise_mpi.load("pnise-interrupted.h5")
    assert 8 <= len(kept.z) < 200 and kept.z.tolist() == stop.value.result.z.tolist()
    assert "pnise-interrupted.h5" in caplog.text
    assert pnise_mpi.solve(interrupted, "pnise-interrupted.h5", resume=True).complete
