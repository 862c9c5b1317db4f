"""The public instances with three and four objectives."""

import numpy as np
import pytest

import pnise_mpi
from tests.nise.envelope.oracle import assert_same_rows

QUICK = "ap3-forget-11 ap3-kirlik-10 ap3-kirlik-30 mst3-santos-9 mst4-santos-6 sp3-pulido-grid0"
SLOW = "kp3-lopes-50 kp4-lopes-30 lp3-bensolvehedron uflp4-forget-5"


def problem_in(folder):
    kind = folder.name.partition("-")[0]
    costs = [f"cost{number + 1}" for number in range(int(kind[-1]))]
    if kind == "ap3":
        files, senses = sorted(folder.glob("cost*")), "all" if "forget" in folder.name else None
        return pnise_mpi.read_problem(*files, problem="assignment", maximize=senses)
    if (folder / "model.mop").exists():
        return pnise_mpi.read_problem(folder / "model.mop")
    options = {"problem": "spanning-tree"} if "mst" in kind else {"pairs": folder / "query.csv"}
    return pnise_mpi.read_problem(
        folder / "edges.csv", cost_columns=costs, undirected=True, **options
    )


@pytest.mark.parametrize(
    "name", QUICK.split() + [pytest.param(name, marks=pytest.mark.slow) for name in SLOW.split()]
)
def test_every_corner(name, public_data):
    folder = public_data / "three" / name
    result = pnise_mpi.solve(problem_in(folder))
    assert_same_rows(result.z, np.loadtxt(folder / "extreme.csv", delimiter=",", skiprows=1))
    assert result.complete and result.share.sum() == pytest.approx(1)
    if name == "ap3-kirlik-30":
        assert len(result.trace) <= 3 * len(result.z)
