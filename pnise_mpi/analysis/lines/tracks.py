"""Routes and lines as one list of segments, so that each is measured only once."""

from collections.abc import Sequence

import numpy as np

from ...result import Route
from ..showing.route_lines import Ground
from ..showing.steps import Steps
from .drawn import Line


class Tracks:
    """`counts` is sparse: how often each route, and then each line, takes each segment."""

    def __init__(self, routes: Sequence[Route], lines: Sequence[Line], ground: Ground) -> None:
        from scipy.sparse import block_diag, csr_array

        steps, own = Steps(routes), [line.segments for line in lines]
        segments = [(ground.xy(steps.tails), ground.xy(steps.heads)), *own]
        self.starts, self.ends = map(np.concatenate, zip(*segments, strict=True))
        self.counts = steps.counts()
        if lines:
            rows = [csr_array(np.ones((1, len(starts)))) for starts, _ in own]
            self.counts = block_diag([self.counts, *rows], "csr")
