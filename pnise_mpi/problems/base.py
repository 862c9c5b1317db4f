"""What a run needs of any problem."""

import hashlib
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from operator import mul
from typing import Any, NamedTuple

import numpy as np

from ..errors import InputError
from ..nise.box_tasks import BoxSearcher
from ..nise.envelope.solver import EnvelopeSolver, Optimum
from ..nise.geometry import Accuracy
from ..nise.tasks import Solver
from ..result import Description
from .objectives import names_for, one_each

Maximize = bool | Sequence[bool]
# Applies a function to each item, perhaps on other ranks, so both must suit pickle.
Spread = Callable[[Callable[[Any], Any], Sequence[Any]], Iterable[Any]]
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

    def settled(
        self, previous: Description | None, setup: Setup, spread: Spread = map
    ) -> "Problem":
        """The problem to build, once its description is whole. `previous` is of a resumed run."""
        return self

    def as_solved(self, solved: Description) -> "Problem":
        """The problem in the form that a finished run gave it, for comparing the two."""
        return self

    def box_searcher(self, exact_front: bool) -> BoxSearcher | None:
        """For --pareto and budgets. None means that the frontier's edges are the whole front.

        `exact_front` is true for --pareto with no tolerance.
        """
        raise InputError(
            f"--pareto, --max-z1 and --max-z2 do not apply to a {self.description.kind} problem: "
            "its solver minimises only weighted sums, and those find no unsupported solution"
        )


class WeightedProblem(Problem, EnvelopeSolver):
    """A problem that is its own solver and has no use for hints."""

    def build(self, setup: Setup) -> Solver:
        return self

    @abstractmethod
    def minimise(self, weights: Sequence[float]) -> tuple[Sequence[float], Any]:
        """The objectives and solution with the least weighted sum. A negative weight maximises."""

    def optimum(self, query: int, weights: Sequence[float]) -> Optimum:
        signs = self.description.signs
        z, solution = self.minimise(list(map(mul, signs, weights)))
        return Optimum(list(map(mul, signs, z)), solution)

    def set_accuracy(self, floors: Iterable[float], relative: float = Accuracy().relative) -> None:
        self.floors = tuple(floors)
        self.accuracy = Accuracy(relative, self.floors[0], self.floors[-1])


def describe(
    kind: str,
    content: Sequence[Any],
    names: Sequence[str] | None,
    maximize: Maximize = False,
    count: int = 2,
) -> Description:
    """`content` is everything that decides the frontier: arrays, and values with a stable repr.

    There are `count` objectives.
    """
    titles = names_for(count, names)
    senses = [maximize] * count if isinstance(maximize, bool | np.bool_) else list(maximize)
    maximised = tuple(map(bool, one_each(count, "maximize", senses)))
    digest = hashlib.sha256(repr((kind, maximised)).encode())
    for item in content:
        if isinstance(item, np.ndarray):
            digest.update(repr((item.shape, item.dtype.str)).encode())
            digest.update(np.ascontiguousarray(item).ravel().data)
        elif isinstance(item, Iterator):  # Of bytes, which are too many to hold at once.
            for part in item:
                digest.update(part)
        else:
            digest.update(repr(item).encode())
    return Description(kind, digest.hexdigest(), titles, maximised, (0.0,) * count)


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


def cost_matrices(costs: Sequence[Any], names: Sequence[str]) -> np.ndarray:
    """(objectives, rows, columns)"""
    matrices = [numbers(cost, name, 2) for cost, name in zip(costs, names, strict=True)]
    if len({matrix.shape for matrix in matrices}) > 1 or not matrices[0].size:
        raise InputError(f"the matrices must have one size, not empty: {shapes(matrices, names)}")
    return np.array(matrices)


def shapes(arrays: Iterable[Any], names: Sequence[str]) -> str:
    return " and ".join(f"{name} is {a.shape}" for name, a in zip(names, arrays, strict=True))


def same_lengths(**arrays: Any) -> None:
    lengths = {name: len(array) for name, array in arrays.items()}
    if len(set(lengths.values())) > 1:
        raise InputError(f"these must have one length: {lengths}")


def typical(costs: np.ndarray) -> float:
    """The size of a usual coefficient. Huge penalties do not move it, however many they are."""
    sizes = np.abs(costs[np.isfinite(costs) & (costs != 0)])
    return float(min(np.median(sizes), 100 * sizes.min())) if len(sizes) else 1.0


def floors_of_sums(costs: np.ndarray, terms: int) -> list[float]:
    """Costs of both signs can cancel, leaving a sum that is all rounding."""
    return [terms * typical(cost) if (cost < 0).any() else 0.0 for cost in costs]
