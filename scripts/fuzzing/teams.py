"""Makes the ranks share the searches of a small map, at an uneven pace."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from importlib.util import find_spec
from pkgutil import resolve_name
from typing import Any
from unittest.mock import patch

import numpy as np
from numpy.random import Generator

import pnise_mpi

PATHS = "pnise_mpi.paths"
JOBS = ("tiles.flood.Flood.advance", "teams.team.Strips.advance")
DELAY_CHANCE, LONGEST_DELAY = 0.1, 1e-3  # For each step of a job; seconds.


@contextmanager
def unsteady_teams(random: Generator) -> Iterator[None]:
    """No option does this, so it changes the solver's constants. Every rank draws the same ones."""
    with ExitStack() as stack:
        if find_spec(f"{PATHS}.teams"):  # Earlier releases have none.
            for name, value in _settings(random).items():
                stack.enter_context(patch(f"{PATHS}.{name}", value))
        yield


def _settings(random: Generator) -> dict[str, Any]:
    settings: dict[str, Any] = {
        "teams.team.Team.strip": int(random.choice([500, 5000])),
        "tiles.search.BLOCKS": (((2, int(random.integers(2, 4))), math.inf),),
        "tiles.search.REACH": float(random.choice([0, 1, 3])),
        "tiles.flood.BATCH": int(random.choice([1, 8, 64])),
    }
    if random.random() < 0.7:  # Wide tasks take turns, so all the other ranks help.
        settings["solver.MOST_NODES_SIDE_BY_SIDE"] = 0
    if random.random() < 0.2:
        settings["networks.cells.LEAST_NARROWED_CELLS"] = 0
    if random.random() < 0.15:  # The shared memory runs out.
        settings |= {"solver.ARENA_BYTES": 4 << 20, "solver.ARENA_BYTES_A_NODE": 0}
    own = np.random.default_rng([random.integers(2**32), pnise_mpi.rank()])
    return settings | {job: _delayed(resolve_name(f"{PATHS}.{job}"), own) for job in JOBS}


def _delayed(advance: Callable[[Any], bool], random: Generator) -> Callable[[Any], bool]:
    def after_a_while(job: Any) -> bool:
        if random.random() < DELAY_CHANCE:
            time.sleep(LONGEST_DELAY * random.random())
        return advance(job)

    return after_a_while
