"""The one module that imports mpi4py."""

import os
import pickle
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import accumulate
from typing import Any, NoReturn

import mpi4py
import numpy as np

from ..errors import InputError, Interrupted, PniseError
from ..memory import gigabytes
from ..nise.protocol import Teammate
from ..nise.tasks import Solver
from .bell import Bell, node_bell
from .pages import HUGE_PAGE, aligning, speed_up
from .shared_file import shared_file, shared_room, spare_room
from .waiting import wait_for
from .world import World, agreed, is_agreed, usable_cores

mpi4py.rc.thread_level = "funneled"  # Rank 0's solver thread never calls MPI.

from mpi4py import MPI  # noqa: E402
from mpi4py.util import pkl5  # noqa: E402 (sends arrays uncopied, and past 2 GB)

PIECE = 1 << 30  # A count in MPI is a 32-bit integer.
ALIGNMENT = 64
# Large arrays follow their message, into memory from NumPy. That has huge pages, where mpi4py's
# own would spend most of a transfer on page faults.
MESSAGE, ARRAY = 0, 1
LARGE_ARRAY = 1 << 18
LEAST_TEAM = 3
NO_WINDOWS = (
    "the ranks of a node can share no memory, through MPI or in /dev/shm; with Open MPI, unset "
    "OMPI_MCA_osc or add sm to it"
)


def _pieces(arrays: list[memoryview]) -> list[memoryview]:
    return [array[at : at + PIECE] for array in arrays for at in range(0, len(array), PIECE)]


def _bind(cores: set[int]) -> None:
    """This thread and those that it starts, as far as the system allows."""
    with suppress(AttributeError, OSError):
        os.sched_setaffinity(0, cores)


class MpiWorld(World):
    def __init__(self) -> None:
        self._all = pkl5.Intracomm(MPI.COMM_WORLD.Dup())
        self.rank, self.size = self._all.rank, self._all.size
        self.library = " ".join(MPI.Get_library_version().splitlines()[0].split(",")[0].split())
        self._node: Any = self._all.Split_type(MPI.COMM_TYPE_SHARED, key=self.rank)
        self.node_rank, self.node_size = self._node.rank, self._node.size
        self._leaders: Any = self._all.Split(MPI.UNDEFINED if self.node_rank else 0, self.rank)
        self._neighbours = MPI.Intracomm.allgather(self._node, self.rank)
        places = self.gather_all((self.node_rank, MPI.Get_processor_name(), usable_cores()))
        self.nodes = sum(node_rank == 0 for node_rank, _, _ in places)
        self.cores = len({(host, core) for _, host, cores in places for core in cores})
        # Ranks beyond the cores would only take turns with those that they meant to help.
        self._can_help = self.node_rank < max(self.cores // self.nodes, LEAST_TEAM)
        self._team: Teammate | None = None
        self._node_cores = set().union(*(places[rank][2] for rank in self._neighbours))
        self._bell = node_bell(self.node_rank == 0, self._gather_on_node)
        if self.size > 1:
            self._hook, sys.excepthook = sys.excepthook, self._on_stray_exception

    def bell(self) -> tuple[Bell, set[int]]:
        return (self._bell, set(self._neighbours)) if self._bell else super().bell()

    def send(self, message: Any, rank: int) -> None:
        team = self._team if rank in self._neighbours else None
        arrays: list[memoryview] = []
        places: list[tuple[int | None, int]] = []  # A handle in the team's memory, and a size.

        def stays_inside(buffer: pickle.PickleBuffer) -> bool:
            array = buffer.raw()
            is_large = array.nbytes >= LARGE_ARRAY
            handle = team.handle_for(array, may_copy=is_large) if team else None
            if handle is None and not is_large:
                return True
            places.append((handle, array.nbytes))
            if handle is None:
                arrays.append(array)
            return False

        header = pickle.dumps(message, 5, buffer_callback=stays_inside)
        first = self._all.isend((header, places), rank, MESSAGE)
        rest = [self._all.Isend(piece, rank, ARRAY) for piece in _pieces(arrays)]
        if self._bell and rank == 0 and 0 in self._neighbours:
            self._bell.ring()
        # With a solver on every core, a sender that spins keeps the receiver from running. One
        # that sleeps would stall a transfer that needs both sides.
        while not (first.test()[0] and MPI.Request.Testall(rest)):
            os.sched_yield()

    def poll(self) -> tuple[int, Any] | None:
        status = MPI.Status()
        # The first probe may only let the library take a message in.
        if not any(self._all.Iprobe(tag=MESSAGE, status=status) for _ in range(2)):
            return None
        header, places = self._all.recv(source=status.source, tag=MESSAGE)
        arrays = [self._received(handle, size, status.source) for handle, size in places]
        return status.source, pickle.loads(header, buffers=arrays)

    def broadcast(self, value: Any) -> Any:
        self._meet()
        return self._all.bcast(value)

    def gather_all(self, value: Any) -> list[Any]:
        self._meet()
        return list(MPI.Intracomm.allgather(self._all, value))

    @contextmanager
    def share(self, value: Any) -> Iterator[Any]:
        buffers: list[pickle.PickleBuffer] = []
        header = pickle.dumps(value, 5, buffer_callback=buffers.append)
        header, sizes = self.broadcast((header, [buffer.raw().nbytes for buffer in buffers]))
        starts = [0, *accumulate(-(-size // ALIGNMENT) * ALIGNMENT for size in sizes)]
        self._require_shared_room(starts[-1])
        room = ((starts[-1] + ALIGNMENT) // HUGE_PAGE + 1) * HUGE_PAGE
        with self._node_memory(room) as memory:
            memory = memory[-memory.ctypes.data % ALIGNMENT :]
            views = [memory[start:][:size] for start, size in zip(starts, sizes, strict=False)]
            if self.node_rank == 0:
                speed_up(memory)
                for view in views if self.rank == 0 else ():
                    view[:] = np.frombuffer(buffers.pop(0).raw(), np.uint8)
                del value  # Frees rank 0's private copy.
                for piece in _pieces([memory[: starts[-1]].data]):
                    wait_for(self._leaders.Ibcast(piece).Test)
            self._meet()
            if self.node_rank:
                speed_up(memory)
            yield pickle.loads(header, buffers=views)

    @contextmanager
    def teamed(self, solver: Solver) -> Iterator[None]:
        if wanted := solver.team_bytes(self.node_size):
            size = int(min(wanted, spare_room())) * (self.node_size > 1)
            if memory := shared_file(size, self.node_rank == 0, self._gather_on_node):
                self._team = solver.join_team(memory, self.node_rank, self.node_size, speed_up)
            del memory
        try:
            yield
        finally:
            self._team = None

    @contextmanager
    def on_all_cores(self) -> Iterator[None]:
        own = usable_cores()
        _bind(own if self.rank else self._node_cores)
        try:
            yield
        finally:
            _bind(own)

    def help(self) -> bool:
        return bool(self._team and self._can_help and self._team.help())

    def abort(self, code: int) -> NoReturn:
        sys.stdout.flush()
        sys.stderr.flush()
        # Give the launcher time to pass our message on, and keep MPI's own out of the way.
        time.sleep(0.3)
        os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
        MPI.COMM_WORLD.Abort(code)

    def _received(self, handle: int | None, size: int, sender: int) -> memoryview:
        if self._team and handle is not None:
            return self._team.bytes_of(handle, size)
        array = np.empty(size, np.uint8).data
        for piece in _pieces([array]):
            self._all.Recv(piece, sender, ARRAY)
        return array

    def _gather_on_node(self, value: Any) -> list[Any]:
        values = self.gather_all(value)
        return [values[rank] for rank in self._neighbours]

    @contextmanager
    def _node_memory(self, size: int) -> Iterator[np.ndarray]:
        memory = None
        with suppress(MPI.Exception), aligning(size):  # Open MPI has none with osc=ucx.
            window = MPI.Win.Allocate_shared(0 if self.node_rank else size, comm=self._node)
            memory = np.asarray(window.Shared_query(0)[0], np.uint8)
        if all(self.gather_all(memory is not None)) and memory is not None:
            yield memory
            # Not on an exception: freeing is collective, and the other ranks may never get here.
            self._meet()
            window.Free()
            return
        file = shared_file(size, self.node_rank == 0, self._gather_on_node)
        if not all(self.gather_all(file is not None)):
            raise agreed(InputError(NO_WINDOWS))
        yield np.frombuffer(file or b"", np.uint8)

    def _meet(self) -> None:
        wait_for(self._all.Ibarrier().Test)

    def _require_shared_room(self, size: int) -> None:
        room = min(self.gather_all(shared_room() if self.node_size > 1 else size))
        if room < size:
            raise agreed(
                InputError(
                    f"sharing the problem needs {gigabytes(size)} in /dev/shm, which has "
                    f"{gigabytes(room)}; enlarge it (docker run --shm-size) or use --network raster"
                )
            )

    def _on_stray_exception(self, kind: Any, error: BaseException, trace: Any) -> None:
        """Left alone, an exception on one rank would hang the others."""
        if not is_agreed(error):
            self._hook(kind, error, trace)
            self.abort(error.exit_code if isinstance(error, PniseError | Interrupted) else 1)
        if self.rank == 0:
            self._hook(kind, error, trace)
