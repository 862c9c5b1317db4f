"""The ranges of a frontier, which scale its errors.

An end weight may return a weakly dominated solution, and that inflates a range. An end is *proved*
once nothing can lie between it and the optimum at a weight that counts both objectives.
"""

from .geometry import FIRST, LAST, Accuracy, Probe


def apparent_ranges(probes: list[Probe], accuracy: Accuracy) -> tuple[float, float]:
    """Of the solutions found. They are the true ranges once both ends are proved."""
    first, last = 0, len(probes) - 1
    while first < last and accuracy.covers(probes[first + 1], probes[first]):
        first += 1
    while first < last and accuracy.covers(probes[last - 1], probes[last]):
        last -= 1
    return probes[last].z1 - probes[first].z1, probes[first].z2 - probes[last].z2


def least_ranges(probes: list[Probe], accuracy: Accuracy) -> tuple[float, float]:
    """The true ranges are at least these. The probes must include both end weights."""
    if len(probes) == 2:
        return 0.0, 0.0
    first = _efficient_end(probes[0], probes[1], accuracy)
    last = _efficient_end(probes[-1], probes[-2], accuracy)
    return max(last.z1 - probes[0].z1, 0.0), max(first.z2 - probes[-1].z2, 0.0)


def touches_an_end(left: Probe, right: Probe) -> bool:
    return left.weight == FIRST or right.weight == LAST


def _efficient_end(end: Probe, inner: Probe, accuracy: Accuracy) -> Probe:
    is_unproved = accuracy.covers(inner, end) or accuracy.beats(inner.weight, inner, end)
    return inner if is_unproved else end
