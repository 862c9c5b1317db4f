"""The tasks of the search over weights."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from operator import mul
from typing import NamedTuple

import numpy as np

from ...errors import SolverError
from ..protocol import Clock, Reply, Task
from ..trace import Step
from .solver import EnvelopeSolver, Optimum, Region

# The part of a weighted sum that an ignored objective gets, in order to break ties.
NUDGE = 1e-6


class Question(NamedTuple):
    weights: tuple[float, ...]
    enough: float = math.inf  # An optimum that is no lower than this will not be kept.


@dataclass(frozen=True, eq=False)
class Weigh(Task):
    """Some weights. The outcome has, for each, its `Optimum` and the number of its step."""

    questions: Sequence[Question]
    ticket: int = 0
    afresh: bool = False  # In a run that stops early, it matters which of several optima comes.

    def run(self, solver: EnvelopeSolver, clock: Clock) -> Reply:
        steps, outcome = list[Step](), []

        def solve(weights: Sequence[float]) -> Optimum:
            start = clock()
            if self.afresh:
                solver.forget()
            found = solver.optimum(self.query, weights)
            if not all(map(math.isfinite, found.z)):
                raise SolverError(f"the answer at weights {tuple(weights)} is not finite")
            steps.append(_step(weights, found.z, start, clock(), found.work))
            return found._replace(z=tuple(map(float, found.z)))

        for weights, enough in self.questions:
            best = solve(weights)
            # Where a weight is 0, an optimum may be needlessly bad in that objective.
            if 0 in weights and weighted(weights, best.z) < enough:
                rival, sizes = solve(_nudged(weights, best.z)), list(map(abs, best.z))
                noise = solver.accuracy.relative * weighted(weights, sizes)
                if weighted(weights, rival.z) <= weighted(weights, best.z) + noise:
                    best = rival
            outcome.append((best, len(steps) - 1))
        return Reply(steps, outcome)

    def where(self) -> str:
        return f"at weights {' or '.join(str(question.weights) for question in self.questions[:3])}"


@dataclass(frozen=True, eq=False)
class Explore(Task):
    """A region of weights. The outcome is its `Survey`."""

    region: Region
    slack: np.ndarray
    lineage: tuple[int, ...] = ()  # Which child it is of which child, from the first region down.

    def run(self, solver: EnvelopeSolver, clock: Clock) -> Reply:
        start, survey = clock(), solver.survey(self.query, self.region, self.slack)
        middle = self.region.weights.mean(axis=0).tolist()
        return Reply([_step(middle, [math.nan] * 2, start, clock(), survey.work)], survey)

    def where(self) -> str:
        return f"between the weights {self.region.weights.tolist()}"


def weighted(weights: Sequence[float], z: Sequence[float]) -> float:
    return sum(map(mul, weights, z))


def _nudged(weights: Sequence[float], z: Sequence[float]) -> list[float]:
    size = weighted(weights, list(map(abs, z))) or 1.0
    nudged = [w or NUDGE * size / (abs(value) or size) for w, value in zip(weights, z, strict=True)]
    return [weight / sum(nudged) for weight in nudged]


def _step(
    weights: Sequence[float], z: Sequence[float], start: float, end: float, work: int
) -> Step:
    """The trace has room for two objectives."""
    (w1, w2, *_), (z1, z2, *_) = (*weights, 0.0), (*z, math.nan)
    return Step(w1, w2, z1, z2, start, end, work)
