"""One rank's storage for label searches, grown on demand within its share of memory."""

from typing import NamedTuple

import numpy as np

from ...nise.box_tasks import Allowance
from ...nise.boxes import NO_POINTS
from ..networks.arcs import Csr
from .band import Band
from .labels import (
    FINISHED,
    NEEDS_LABELS,
    NEEDS_VIEWS,
    PROGRESS,
    VIEW,
    Nodes,
    Test,
    search_labels,
    trace_routes,
)
from .merging import Pool
from .visits import no_visits

LABEL_BYTES = 24
STEP_BYTES = 12  # A step is copied twice on its way into a message.
MOST_LABELS = 2**32  # An origin holds a label's place in 32 bits.
WORK_BETWEEN_CHECKS = 20_000_000  # About a tenth of a second.


class Stopped(Exception):
    """The run was told to stop in the middle of a search."""


class Routes(NamedTuple):
    """Many routes in flat arrays: route i has the steps from starts[i] up to starts[i + 1]."""

    values: np.ndarray
    starts: np.ndarray
    steps: np.ndarray

    def chosen(self, indices: np.ndarray) -> "Routes":
        firsts, lengths = self.starts[indices], np.diff(self.starts)[indices]
        starts = np.concatenate([[0], lengths.cumsum()])
        places = np.arange(starts[-1]) + (firsts - starts[:-1]).repeat(lengths)
        return Routes(self.values[indices], starts, self.steps[places])


def joined(batches: list[Routes]) -> Routes:
    lengths = np.concatenate([[0], *(np.diff(batch.starts) for batch in batches)])
    return Routes(
        np.concatenate([NO_POINTS, *(batch.values for batch in batches)]),
        np.cumsum(lengths),
        np.concatenate([np.empty(0, np.uint32), *(batch.steps for batch in batches)]),
    )


class LabelSearch:
    """`run` raises MemoryError rather than pass its allowance."""

    def __init__(self) -> None:
        self._pool = _make_pool(1 << 16)
        self._views = np.zeros(1 << 14, VIEW)
        self._state = np.zeros(1, PROGRESS)
        self._final_view = 0

    @property
    def nbytes(self) -> int:
        return self._views.nbytes + LABEL_BYTES * len(self._pool.z1)

    @property
    def work(self) -> int:
        return int(self._state["work"][0])

    def run(
        self, band: Band, backward: Csr, test: Test, allowance: Allowance, patience: float
    ) -> bool:
        """Gives up, and returns False, once it seems that the work will exceed `patience`."""
        nodes = self._start(band, backward)
        offers = np.empty(np.diff(band.arcs.first_out).max() + 2, np.int64)
        while True:
            storage = (self._views, self._pool, self._state, offers)
            most_work = self.work + int(min(WORK_BETWEEN_CHECKS, patience / 20 + 1))
            status = search_labels(band.arcs, backward, test, nodes, *storage, most_work)
            if status == FINISHED:
                break
            if status == NEEDS_LABELS:
                self._grow_pool(allowance.memory - self._views.nbytes)
            elif status == NEEDS_VIEWS:
                self._grow_views(allowance.memory - LABEL_BYTES * len(self._pool.z1))
            elif allowance.should_stop():
                raise Stopped
            elif self.work > patience * (nodes.order.cursor["opened"][0] / band.nodes + 0.05):
                return False
        self._final_view = int(nodes.current[band.source])
        return True

    def points(self) -> np.ndarray:
        """The source's labels, z1 ascending."""
        view = self._views[self._final_view]
        stretch = slice(view["start"], view["end"])
        z1, z2 = self._pool.z1[stretch] + view["add1"], self._pool.z2[stretch] + view["add2"]
        return np.column_stack([z1, z2])

    def routes(self, band: Band, chosen: np.ndarray, memory: float) -> Routes:
        """Those of the `points` with these indices."""
        labels = (self._final_view << 32) + self._views[self._final_view]["start"] + chosen
        batches: list[Routes] = []
        done, size, total = 0, 16 * band.nodes, 0
        while done < len(labels):
            if STEP_BYTES * (total + size) > memory:
                raise MemoryError("the routes")
            rest = len(labels) - done
            new = Routes(
                np.empty((rest, 2)), np.zeros(rest + 1, np.int64), np.empty(size, np.uint32)
            )
            count = trace_routes(
                *band[:2],
                self._views,
                self._pool.origin,
                labels[done:],
                new.starts[1:],
                new.steps,
                new.values,
            )
            batches.append(
                Routes(new.values[:count], new.starts[: count + 1], new.steps[: new.starts[count]])
            )
            done, total = done + count, total + new.starts[count]
            size += int((len(labels) - done) * total / max(done, 1)) if count else size
        return joined(batches)

    def _start(self, band: Band, backward: Csr) -> Nodes:
        """The target has view 1, of the one label (0, 0), and its tails are waiting."""
        self._state[:] = 0
        self._state["labels"], self._state["views"] = 1, 2
        self._views[1] = (0, 1, 1, 0, -1, 0.0, 0.0)
        self._pool.z1[0] = self._pool.z2[0] = self._pool.origin[0] = 0
        view, visits = np.zeros((2, band.nodes), np.int64)
        view[band.target] = 1
        order = no_visits(band.nodes)
        order.waiting[backward.head[slice(*backward.first_out[band.target :][:2])]] = 1
        return Nodes(view, np.ones(band.nodes, np.int64), visits, order)

    def _grow_pool(self, memory: float) -> None:
        old, used, needed = self._pool, self._state["labels"][0], int(self._state["needed"][0])
        # The old pool lives until it is copied.
        most = int(min(memory / LABEL_BYTES - len(old.z1), MOST_LABELS))
        if needed > most:
            raise MemoryError("the labels")
        self._pool = _make_pool(min(4 * needed, most))
        for new_array, old_array in zip(self._pool, old, strict=True):
            new_array[:used] = old_array[:used]

    def _grow_views(self, memory: float) -> None:
        old = self._views
        if 5 * old.nbytes > memory:
            raise MemoryError("the views")
        self._views = np.zeros(4 * len(old), VIEW)
        self._views[: len(old)] = old


def _make_pool(size: int) -> Pool:
    return Pool(np.empty(size), np.empty(size), np.empty(size, np.int64))
