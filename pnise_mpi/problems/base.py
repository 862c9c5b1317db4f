"""What a run needs of any problem."""

import hashlib
from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..errors import InputError
from ..nise.box_tasks import BoxSearcher
from ..nise.geometry import Accuracy
from ..nise.tasks import Answer, Solver, Task
from ..result import MOST_OBJECTIVES, Description

Maximize = bool | Sequence[bool]
NETWORKS = ("auto", "csr", "raster")


class Setup(NamedTuple):
    prune: bool = True
    network: str = "auto"
    ranks_on_node: int = 1
    ranks: int = 1


class Problem(ABC):
    """Made by the `*_problem` functions and handed to `solve`."""

    description: Description
    # Rank 0 builds the solver and the others share it; otherwise each rank builds its own.
    shared = True

    @abstractmethod
    def build(self, setup: Setup) -> Solver: ...

    def box_searcher(self, exact_front: bool) -> BoxSearcher | None:
        """For --pareto and budgets. None means that the frontier's edges are the whole front.

        `exact_front` is true for --pareto with no tolerance.
        """
        raise InputError(
            f"--pareto, --max-z1 and --max-z2 do not apply to a {self.description.kind} problem: "
            "its solver minimises only weighted sums, and those find no unsupported solution"
        )


class WeightedProblem(Problem, Solver):
    """A problem that is its own solver and has no use for hints."""

    def build(self, setup: Setup) -> Solver:
        return self

    @abstractmethod
    def minimise(self, w1: float, w2: float) -> tuple[float, float, Any]:
        """(z1, z2, solution) with the least w1*z1 + w2*z2. A weight is negative to maximise."""

    def solve(self, task: Task) -> Answer:
        sign1, sign2 = self.description.signs
        z1, z2, solution = self.minimise(sign1 * task.weight.w1, sign2 * task.weight.w2)
        return Answer(sign1 * float(z1), sign2 * float(z2), solution)


def describe(
    kind: str,
    content: Sequence[Any],
    names: Sequence[str] | None,
    maximize: Maximize = False,
    count: int = 2,
) -> Description:
    """`content` is everything that decides the frontier: arrays, and values with a stable repr.

    There are `count` objectives. Names left at their default become z1, z2, z3 and so on.
    """
    if not 1 <= count <= MOST_OBJECTIVES:
        raise InputError(f"there must be 1 to {MOST_OBJECTIVES} objectives, not {count}")
    if names is None or tuple(names) == ("z1", "z2"):
        names = [f"z{number}" for number in range(1, count + 1)]
    senses = [maximize] * count if isinstance(maximize, bool | np.bool_) else list(maximize)
    for option, values in (("maximize", senses), ("names", names)):
        if isinstance(values, str) or len(values) != count:
            raise InputError(f"`{option}` must have one entry for each objective, so {count}")
    maximised = tuple(map(bool, senses))
    digest = hashlib.sha256(repr((kind, maximised)).encode())
    for item in content:
        if isinstance(item, np.ndarray):
            digest.update(repr((item.shape, item.dtype.str)).encode())
            digest.update(np.ascontiguousarray(item).ravel().data)
        else:
            digest.update(repr(item).encode())
    return Description(kind, digest.hexdigest(), tuple(map(str, names)), maximised, (0.0,) * count)


def numbers(values: Any, name: str, dimensions: int, finite: bool = False) -> np.ndarray:
    """A float64 array of the user's values; masked ones become NaN."""
    try:
        if np.iscomplexobj(values):
            raise TypeError("they are complex")
        array = np.ma.filled(np.asanyarray(values, np.float64), np.nan)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name}: not an array of numbers ({error})") from None
    if array.ndim != dimensions:
        raise InputError(f"{name}: expected a {dimensions}-D array, but its shape is {array.shape}")
    if finite and not np.isfinite(array).all():
        place = np.argwhere(~np.isfinite(array))[0].tolist()
        raise InputError(f"{name}: the value at {place} is {array[tuple(place)]}")
    return np.asarray(array)


def same_lengths(**arrays: Any) -> None:
    lengths = {name: len(array) for name, array in arrays.items()}
    if len(set(lengths.values())) > 1:
        raise InputError(f"these must have one length: {lengths}")


def typical(costs: np.ndarray) -> float:
    """The size of a usual coefficient. Huge penalties do not move it, however many they are."""
    sizes = np.abs(costs[np.isfinite(costs) & (costs != 0)])
    return float(min(np.median(sizes), 100 * sizes.min())) if len(sizes) else 1.0


def accuracy_of_sums(cost1: np.ndarray, cost2: np.ndarray, terms: int) -> Accuracy:
    """Costs of both signs can cancel, leaving a sum that is all rounding."""
    floor1, floor2 = (terms * typical(c) if (c < 0).any() else 0.0 for c in (cost1, cost2))
    return Accuracy(floor1=floor1, floor2=floor2)
