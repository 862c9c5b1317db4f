"""Rank 0's record of a run: its facts, its checkpoints and the final file."""

import logging
import os
import platform
import sys
import tempfile
import time
from dataclasses import asdict
from datetime import UTC, datetime
from typing import Any

from .. import __version__
from ..errors import InputError, PniseError
from ..nise.trace import Trace
from ..parallel.world import World
from ..result import Description, Result
from ..storage.claim import claiming_free_name
from ..storage.result_file import SavedHints, described, save
from .method import Method
from .options import Options

log = logging.getLogger("pnise_mpi")
# Checkpoints wait this many times as long as the last one took: under 2% of the run.
PATIENCE = 50
MOST_DELAY = 12  # Times the interval asked for, by which a checkpoint that looks slow may wait.
FIRST_WRITE_GUESS, DISK_BYTES_A_SECOND = 0.02, 300e6
UNRECORDED = ("output", "overwrite", "resume", "progress")


class Recorder:
    def __init__(
        self,
        method: Method,
        trace: Trace,
        description: Description,
        options: Options,
        world: World,
    ) -> None:
        self._method, self._trace = method, trace
        self._description, self._options = description, options
        self._saved_at, self._write_seconds = time.perf_counter(), FIRST_WRITE_GUESS
        self._saved_solves = len(trace)
        loaded = (sys.modules.get(name) for name in ("numpy", "numba", "scipy", "mpi4py", "h5py"))
        self.info: dict[str, Any] = {
            **described(description),
            "created": datetime.now(UTC).isoformat(timespec="seconds"),
            "ranks": world.size,
            "nodes": world.nodes,
            "cores": world.cores,
            "options": {
                name: value.item() if hasattr(value, "item") else value
                for name, value in vars(options).items()
                if name not in UNRECORDED
            },
            "plan": asdict(method.plan),
            "versions": {
                "pnise_mpi": __version__,
                "python": platform.python_version(),
                "mpi": world.library,
                **{module.__name__: module.__version__ for module in loaded if module},
            },
            "stop_reason": "checkpoint",
            "resumes": 0,
            "checkpoint_seconds": 0.0,
        }

    def checkpoint_if_due(self) -> None:
        now, solves = time.perf_counter(), len(self._trace)
        waited = now - self._saved_at
        if self._options.output is None or solves == self._saved_solves:
            return
        if waited < max(self._options.checkpoint_every, PATIENCE * self._write_seconds):
            return
        longest = MOST_DELAY * self._options.checkpoint_every
        if waited < longest and waited < PATIENCE * self._method.saving_seconds():
            return
        hints = self._method.saved_hints()
        size = sum(array.nbytes for ends in hints.values() for end in ends for array in end or ())
        if waited < PATIENCE * size / DISK_BYTES_A_SECOND:
            return
        self.checkpoint(hints)
        self._saved_at, self._saved_solves = time.perf_counter(), solves
        self._write_seconds = self._saved_at - now
        self.info["checkpoint_seconds"] += self._write_seconds

    def checkpoint(self, hints: SavedHints | None = None) -> None:
        """A failed checkpoint is no reason to stop: there may be room again by the end."""
        if self._options.output is None:
            return
        try:
            save(self.snapshot(), self._options.output, hints)
        except InputError as error:
            if not self.info.setdefault("checkpoint_failures", 0):
                log.warning("%s; the run goes on without this checkpoint", error)
            self.info["checkpoint_failures"] += 1

    def finish(self, result: Result, is_interrupted: bool) -> None:
        if (output := self._options.output) is None:
            if is_interrupted and any(map(len, result.frontiers)):
                _keep(result)
            return
        try:
            save(result, output, self._method.saved_hints())
        except InputError as error:
            kept = f", and this result is in {spare}" if (spare := _rescue(result)) else ""
            raise PniseError(f"{error}; any earlier file there is unchanged{kept}") from None

    def snapshot(self) -> Result:
        frontiers, trace = self._method.frontiers(), self._trace.as_array()
        return Result(frontiers, dict(self.info), trace, self._description)


def _keep(result: Result) -> None:
    """The caller gets an exception in place of the result."""
    try:
        with claiming_free_name("pnise-interrupted") as name:
            save(result, name)
        spare: str | None = name
    except InputError:
        spare = _rescue(result)
    if spare:
        log.warning(
            "interrupted; what was found is in %s. Read it with pnise_mpi.load, or give it to "
            "solve as `output` with resume=True",
            spare,
        )


def _rescue(result: Result) -> str | None:
    spare = os.path.join(tempfile.gettempdir(), f"pnise-rescued-{os.urandom(6).hex()}.h5")
    try:
        save(result, spare)
    except InputError:
        return None
    return spare
