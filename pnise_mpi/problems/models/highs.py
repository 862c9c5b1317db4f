"""One model, loaded into HiGHS."""

from typing import Any

import numpy as np

from ...errors import InputError
from .model import Model

FEASIBILITY = 1e-9
SMALLEST_ENTRY = 1e-12  # HiGHS drops anything smaller.
OPTIONS = {
    "output_flag": False,
    "threads": 1,
    "small_matrix_value": SMALLEST_ENTRY,
    # The default gap stops short of the optimum, which loses frontier points.
    "mip_rel_gap": 0.0,
    "mip_abs_gap": 0.0,
    "primal_feasibility_tolerance": FEASIBILITY,
    "dual_feasibility_tolerance": FEASIBILITY,
    "mip_feasibility_tolerance": 10 * FEASIBILITY,
}


class Highs:
    def __init__(self, model: Model, **options: Any) -> None:
        """An option that the installed HiGHS lacks is passed over."""
        import highspy

        highs: Any = highspy.Highs()  # Its stubs refuse the arguments that it takes.
        self._highs = highs
        for option in {**OPTIONS, **options}.items():
            highs.setOptionValue(*option)
        matrix = model.matrix
        rows, count = matrix.shape
        status = highs.passModel(
            *(count, rows, matrix.nnz, highspy.MatrixFormat.kColwise, highspy.ObjSense.kMinimize),
            *(0.0, np.zeros(count), model.lower, model.upper, model.row_lower, model.row_upper),
            *(matrix.indptr, matrix.indices, matrix.data, model.integer.astype(np.int32)),
        )
        if status == highspy.HighsStatus.kError:
            raise InputError("HiGHS refuses the model: a coefficient or bound is out of its range")

    def minimise(self, cost: np.ndarray) -> str:
        """Returns HiGHS's status, such as "Optimal" or "Infeasible"."""
        self._highs.changeColsCost(len(cost), np.arange(len(cost), dtype=np.int32), cost)
        # A thread's first run fixes its number of HiGHS threads, and a run with another number
        # fails. So neither inherit the number of the caller's own runs, nor leave ours to them.
        self._highs.resetGlobalScheduler(True)
        self._highs.run()
        self._highs.resetGlobalScheduler(True)
        return str(self._highs.getModelStatus().name).removeprefix("k")

    def forget(self) -> None:
        """The next solve starts from nothing."""
        self._highs.clearSolver()

    def values(self) -> np.ndarray:
        return np.array(self._highs.getSolution().col_value)

    def reduced_costs(self) -> np.ndarray:
        return np.array(self._highs.getSolution().col_dual)


def normaliser(cost: np.ndarray, typical_size: float) -> float:
    """HiGHS's tolerances are absolute, so costs are divided by this to be of one size."""
    return max(typical_size / 100, float(np.abs(cost).max(initial=0)) / 1e9)
