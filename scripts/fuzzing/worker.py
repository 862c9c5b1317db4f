"""Tries the cases of one launch, on each of its ranks. Rank 0 prints a line of JSON for each."""

import json
import logging
import sys
import traceback
from importlib import import_module
from pathlib import Path


def main(
    tree: str, folder: str, seed: int, largest: int, kind: str | None, numbers: list[int]
) -> None:
    sys.path.insert(0, tree)  # Only the package comes from there.
    rank = import_module("pnise_mpi").rank()
    sys.path.pop(0)
    from .cases import draw_case
    from .trying import faults_of

    logging.getLogger("pnise_mpi").setLevel(logging.ERROR)
    for number in numbers:
        case = draw_case(seed, number, largest, kind)
        try:
            faults = faults_of(case, Path(folder))
        except Exception:
            faults = ["".join(traceback.format_exc(-3).splitlines(keepends=True)[1:]).strip()]
        if rank == 0:
            print(json.dumps({"number": number, "case": str(case), "faults": faults}), flush=True)


if __name__ == "__main__":
    main(**json.loads(sys.argv[1]))
