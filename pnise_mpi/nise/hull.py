"""From all the optima found to the frontier: no duplicate, nothing weakly dominated."""

from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

from ..errors import SolverError
from .geometry import Accuracy, Probe, advantage, chord_weight

# A solver is called wrong only when it is this many times less exact than it should be.
WRONG = 1000


class HullPoint(NamedTuple):
    probe: Probe
    extreme: bool
    alpha_low: float
    alpha_high: float


def require_consistent(
    probe: Probe, neighbours: list[Probe], ends: list[Probe], accuracy: Accuracy
) -> None:
    """No optimum may be beaten at its own weight. The `ends` show the sizes of the values."""
    for neighbour in neighbours:
        for claimed, better in ((probe, neighbour), (neighbour, probe)):
            if _is_wrong(claimed, better, ends, accuracy):
                raise SolverError(
                    f"the answer at weights {tuple(claimed.weight)} is not optimal: its "
                    f"weighted sum is {claimed.weight.value(claimed):.12g}, but the solution "
                    f"found at {tuple(better.weight)} gives {claimed.weight.value(better):.12g}"
                    " (lower is better, with a maximised objective counted negative; for an "
                    "inexact solver, raise its `accuracy`)"
                )


def _is_wrong(claimed: Probe, better: Probe, ends: list[Probe], accuracy: Accuracy) -> bool:
    weight = claimed.weight
    if advantage(weight, better, claimed) <= accuracy.relative * abs(weight.value(claimed)):
        return False  # The quick way out, since the master asks four times for each solve.
    known = claimed, better, *ends
    sizes = max(abs(probe.z1) for probe in known), max(abs(probe.z2) for probe in known)
    lenient = accuracy.given(*sizes)._replace(relative=accuracy.relative * WRONG)
    return lenient.beats(weight, better, claimed)


def nondominated(probes: Iterable[Probe], accuracy: Accuracy) -> list[Probe]:
    """`probes` come in weight order. Of equal solutions the first stays."""
    kept: list[Probe] = []
    for probe in probes:
        if kept and accuracy.covers(kept[-1], probe):
            continue
        while kept and accuracy.covers(probe, kept[-1]):
            kept.pop()
        kept.append(probe)
    return sorted(kept, key=lambda probe: probe.z1)


def hull(probes: Iterable[Probe], accuracy: Accuracy) -> list[HullPoint]:
    """The frontier with z1 ascending; a solution on an edge is optimal at one alpha only."""
    points = nondominated(probes, accuracy)
    corners: list[int] = []
    for index, point in enumerate(points):
        while len(corners) > 1:
            before, middle = points[corners[-2]], points[corners[-1]]
            if accuracy.beats(chord_weight(before, point), middle, before):
                break
            corners.pop()
        corners.append(index)

    result, high = [], 1.0
    for left, right in pairwise(corners):
        alpha = chord_weight(points[left], points[right]).w1
        result.append(HullPoint(points[left], True, alpha, high))
        result += [HullPoint(point, False, alpha, alpha) for point in points[left + 1 : right]]
        high = alpha
    return [*result, HullPoint(points[-1], True, 0.0, high)] if points else []
