"""Tries the cases of one launch, on each of its ranks. Rank 0 prints a line of JSON for each."""

import json
import logging
import sys
import traceback
from contextlib import AbstractContextManager, nullcontext
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import Any
from unittest.mock import patch

from numpy.random import Generator, default_rng

UNSTEADY_CHANCE = 0.8


def main(
    tree: str,
    folder: str,
    numbers: list[int],
    ranks: int,
    seed: int,
    largest: int,
    kind: str | None,
    checks: bool = True,
) -> None:
    sys.path.insert(0, tree)  # Only the package comes from there.
    rank = import_module("pnise_mpi").rank()
    sys.path.pop(0)
    from .cases import draw_case
    from .teams import unsteady_teams
    from .trying import Findings, try_case

    logging.getLogger("pnise_mpi").setLevel(logging.ERROR)
    for number in numbers:
        case, random = draw_case(seed, number, largest, kind), default_rng([seed, number, 2])
        is_unsteady = ranks > 1 and random.random() < UNSTEADY_CHANCE
        methods = default_rng([seed, number, 3])  # The same on any number of ranks.
        listing, hulls = _listing(methods), _early_hulls(methods)
        try:
            with unsteady_teams(random) if is_unsteady else nullcontext(), listing, hulls:
                findings = try_case(case, Path(folder), checks)
        except Exception:
            findings = Findings([traceback.format_exc(-3).partition("\n")[2].strip()])
        if rank == 0:
            outcome = {"number": number, "case": str(case), **findings._asdict()}
            print(json.dumps(outcome), flush=True)


def _listing(random: Generator) -> AbstractContextManager[Any]:
    """Half of the small graphs have their fronts listed, however large those are."""
    front = "pnise_mpi.paths.front"
    if random.random() < 0.5 or not find_spec(f"{front}.listing"):  # Earlier releases list none.
        return nullcontext()
    tuning = import_module(f"{front}.tuning").Tuning(slight_degree=99, listed_labels_an_arc=99)
    return patch(f"{front}.listing.ListingSearcher.tuning", tuning)


def _early_hulls(random: Generator) -> AbstractContextManager[Any]:
    """Half of the cases close their corridors at once, however wide those are."""
    if random.random() < 0.5 or not find_spec("pnise_mpi.paths.hulls"):
        return nullcontext()
    return patch.multiple("pnise_mpi.paths.corridors.narrowness", QUICK_SHARE=1)


if __name__ == "__main__":
    main(**json.loads(sys.argv[1]))
