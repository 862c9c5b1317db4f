import sys

from tests.processes import run

SCRIPT = """
import sys
import numpy as np
import pnise_mpi
from pnise_mpi.geo.terrain import classed_terrain
from pnise_mpi.problems.base import Setup

def loaded():
    modules = [m for name, m in sys.modules.items() if name.startswith("pnise_mpi.paths")]
    values = [value for module in modules for value in vars(module).values()]
    return sum(len(getattr(value, "signatures", ())) for value in values)

problem = pnise_mpi.raster_problem([*classed_terrain(100), "length"], (0, 0), (99, 99))
problem.build(Setup()).warm_up()
before = loaded()
pnise_mpi.solve(problem)
print(before, loaded())
"""


def test_warming_up_leaves_no_kernel_for_the_ranks_to_compile(tmp_path):
    before, after = map(int, run([sys.executable, "-c", SCRIPT], tmp_path)[0].split())
    assert before == after > 20
