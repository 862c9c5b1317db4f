"""Weights and points of objective space. Both objectives are minimised here."""

import math
from typing import NamedTuple


class Weight(NamedTuple):
    """A pair, since 1 - alpha loses its digits when one objective dwarfs the other."""

    w1: float
    w2: float

    @property
    def ratio(self) -> float:
        """Orders weights as their optima lie along the frontier, z1 ascending."""
        return self.w2 / self.w1 if self.w1 else math.inf

    def value(self, probe: "Probe") -> float:
        return self.w1 * probe.z1 + self.w2 * probe.z2


FIRST, LAST = Weight(1.0, 0.0), Weight(0.0, 1.0)
GUARD = 1e-6


class Probe(NamedTuple):
    """A weight and the objective values of an optimum for it."""

    weight: Weight
    z1: float
    z2: float


class Accuracy(NamedTuple):
    """When two values count as equal. The floors serve sums whose terms cancel."""

    relative: float = 1e-12
    floor1: float = 0.0
    floor2: float = 0.0
    floors_unknown: bool = False

    def given(self, size1: float, size2: float) -> "Accuracy":
        """With floors guessed from the sizes of the values found."""
        return self._replace(
            floor1=max(self.floor1, size1 / 100), floor2=max(self.floor2, size2 / 100)
        )

    def noise(self, weight: Weight, a: Probe, b: Probe) -> float:
        size1 = max(abs(a.z1), abs(b.z1), self.floor1)
        size2 = max(abs(a.z2), abs(b.z2), self.floor2)
        return self.relative * (weight.w1 * size1 + weight.w2 * size2)

    def beats(self, weight: Weight, a: Probe, b: Probe) -> bool:
        """Whether `a` is better than `b` at this weight by more than rounding."""
        gain = advantage(weight, a, b)
        return gain > 0 and gain > self.noise(weight, a, b)

    def covers(self, a: Probe, b: Probe) -> bool:
        """Whether `a` equals or dominates `b`."""
        return not (self.beats(FIRST, b, a) or self.beats(LAST, b, a))


def advantage(weight: Weight, a: Probe, b: Probe) -> float:
    return weight.w1 * (b.z1 - a.z1) + weight.w2 * (b.z2 - a.z2)


def normalised(w1: float, w2: float) -> Weight:
    return Weight(w1 / (w1 + w2), w2 / (w1 + w2))


def chord_weight(left: Probe, right: Probe) -> Weight:
    """The weight at which two solutions tie."""
    return normalised(left.z2 - right.z2, right.z1 - left.z1)


def spread_weights(count: int, scale: tuple[float, float] = (1.0, 1.0)) -> list[Weight]:
    """Evenly spaced weights, ends included, for objectives divided by `scale`."""
    steps = count - 1
    inner = [normalised((steps - i) / scale[0], i / scale[1]) for i in range(1, steps)]
    return [FIRST, *(weight for weight in inner if 0 < weight.ratio < math.inf), LAST]


def guard_weights(ranges: tuple[float, float]) -> list[Weight]:
    """Just inside the ends, where a weakly dominated end loses to what dominates it."""
    inner = (normalised(a / ranges[0], b / ranges[1]) for a, b in ((1, GUARD), (GUARD, 1)))
    return [weight for weight in inner if 0 < weight.ratio < math.inf]


def next_weight(left: Probe, right: Probe, accuracy: Accuracy) -> Weight | None:
    """The weight to try between two neighbours, or None if nothing can lie between them."""
    if not (accuracy.beats(left.weight, left, right) and accuracy.beats(right.weight, right, left)):
        return None  # One solution is optimal at both weights, hence at all between.
    if left.z1 >= right.z1 or left.z2 <= right.z2:
        return None
    weight = chord_weight(left, right)
    return weight if left.weight.ratio < weight.ratio < right.weight.ratio else None


def shares(weight: Weight, left: Weight, right: Weight) -> tuple[float, float]:
    """The multiples of `left` and `right` that add up to `weight`, and never to more."""
    of_left = max(weight.w1 * right.w2 - weight.w2 * right.w1, 0.0)
    of_right = max(weight.w2 * left.w1 - weight.w1 * left.w2, 0.0)
    # Scaling to fit, unlike dividing by the determinant, survives nearly equal weights.
    sums = (of_left * left.w1 + of_right * right.w1, of_left * left.w2 + of_right * right.w2)
    fit = min((goal / got for goal, got in zip(weight, sums, strict=True) if got), default=0.0)
    return of_left * fit, of_right * fit


def cohon_error(left: Probe, right: Probe, ranges: tuple[float, float]) -> float:
    """The height of the triangle that holds an open interval's unfound solutions."""
    weight = chord_weight(left, right)
    depth = shares(weight, left.weight, right.weight)[1] * advantage(right.weight, right, left)
    unit = math.hypot(weight.w1 * ranges[0], weight.w2 * ranges[1])
    return depth / unit if unit else math.inf
