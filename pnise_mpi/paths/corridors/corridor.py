"""An interval's corridor, and how the bounds of a solve inside it make two narrower ones."""

import numpy as np

from ...nise.geometry import Accuracy, Probe, next_weight
from ...nise.tasks import NO_HINTS, Hints, Split
from ..exact.search import Path
from ..jit import kernel
from ..networks.subset import EVERY_NODE
from ..teams.sifting import sift
from ..teams.team import Team
from .blend import NOTHING_PASSES, Blend, blend_for, passes
from .bounds import Bounds, in_float32, scale_of

# A list of more than this share of the nodes takes more time and memory than bounds for them all.
WIDE_SHARE = 0.3
LEAST_COARSE_HEIGHT = 3e-4  # Under it, the rounding of coarse bounds would hold a corridor open.
SAMPLED_NODES, GOLDEN_STEP = 1024, 2654435761


class Corridor:
    """`ends` are the two ends' bounds on its `nodes`, of one type."""

    def __init__(self, task: Split, network_nodes: int, accuracy: Accuracy) -> None:
        self.weight, self._size, self._accuracy = task.weight, network_nodes, accuracy
        self.left, self.right, hints = task.interval
        self.blend = blend_for(self.weight, self.left, self.right, network_nodes)
        self.optima = tuple(end.weight.value(end) for end in (self.left, self.right))
        known = [hint.arrays() for hint in hints if hint] or [(EVERY_NODE, np.empty(0, np.float32))]
        self.nodes, kind = known[0][0], known[0][1].dtype
        # Zero is always a lower bound; it stands in for hints that a checkpoint left out.
        shape = len(self.nodes) or network_nodes, 2
        self.ends = [hint.arrays()[1] if hint else np.zeros(shape, kind) for hint in hints]
        if self.ends[0].dtype != self.ends[1].dtype:
            self.refine()

    def refine(self) -> None:
        """Make the bounds float32 costs."""
        self.ends = list(map(in_float32, self.ends, self.optima))

    def scaled_blend(self) -> Blend:
        return self.blend.scaled(*map(scale_of, self.ends, self.optima))

    def children(self, path: Path) -> tuple[Blend, Blend]:
        """The tests of the two intervals beside a new optimum."""
        probe = Probe(self.weight, path.z1, path.z2)
        first, second = (
            blend_for(next_weight(*pair, self._accuracy), *pair, self._size)
            for pair in ((self.left, probe), (probe, self.right))
        )
        return first, second

    def split(self, team: Team, path: Path, new: np.ndarray) -> tuple[Hints, Hints]:
        """The children's hints, given the `new` bounds on the same nodes."""
        first, second = self.children(path)
        self.nodes, new, *self.ends = map(team.shared, (self.nodes, new, *self.ends))
        left = right = NO_HINTS
        if first is not NOTHING_PASSES:
            left = self._select(team, 0, first, new, path.cost(self.weight))
        if second is not NOTHING_PASSES:
            right = self._select(team, 1, second.mirrored(), new, path.cost(self.weight))[::-1]
        return left, right

    def _select(
        self, team: Team, side: int, blend: Blend, new: np.ndarray, new_optimum: float
    ) -> Hints:
        """The bounds of one old end and the new ones, for the nodes that pass between them."""
        old, optimum, nodes = self.ends[side], self.optima[side], self.nodes
        blend = blend.scaled(scale_of(old, optimum), scale_of(new, new_optimum))
        if not len(nodes) and old.dtype == new.dtype == np.uint16 and _is_wide(old, new, blend):
            return Bounds(nodes, old), Bounds(nodes, new)
        kept = sift(team, len(new), _test_strip, old, new, blend)
        of_old, of_new = (team.array((len(kept), 2), new.dtype) for _ in range(2))
        team.by_strips(len(kept), _take_strip, kept, (nodes, old, new), optimum, of_old, of_new)
        return Bounds(kept, of_old), Bounds(kept, of_new)


def _is_wide(left: np.ndarray, right: np.ndarray, blend: Blend) -> bool:
    if len(left) < SAMPLED_NODES or blend.height < LEAST_COARSE_HEIGHT:
        return False
    sample = np.arange(SAMPLED_NODES) * GOLDEN_STEP % len(left)
    return share_passing(left[sample], right[sample], blend) > WIDE_SHARE


def share_passing(left: np.ndarray, right: np.ndarray, blend: Blend) -> float:
    _test(left.copy(), right.copy(), blend, passed := np.empty(len(left), bool))
    return int(np.count_nonzero(passed)) / len(passed)


def _test_strip(
    strip: slice, passed: np.ndarray, left: np.ndarray, right: np.ndarray, blend: Blend
) -> None:
    _test(left[strip], right[strip], blend, passed)


@kernel
def _test(left: np.ndarray, right: np.ndarray, blend: Blend, passed: np.ndarray) -> None:
    for index in range(len(passed)):
        passed[index] = passes(blend, left, right, index)


def _take_strip(
    strip: slice,
    kept: np.ndarray,
    parent: tuple[np.ndarray, ...],
    optimum: float,
    of_old: np.ndarray,
    of_new: np.ndarray,
) -> None:
    """The indices in `kept` become nodes."""
    (nodes, old, new), indices = parent, kept[strip].astype(np.intp)
    taken = old.take(indices, axis=0)
    of_old[strip] = taken if old.dtype == new.dtype else in_float32(taken, optimum)
    new.take(indices, axis=0, out=of_new[strip], mode="clip")
    if len(nodes):
        nodes.take(indices, out=kept[strip], mode="clip")
