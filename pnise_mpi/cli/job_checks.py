"""What the scripts in jobs/ ask of a solve, given its arguments.

python -m pnise_mpi.cli.job_checks inputs ARGUMENTS...   exits 2 if the solve would be refused
python -m pnise_mpi.cli.job_checks stop ARGUMENTS...     prints when and why its file was saved
"""

import sys
from collections.abc import Sequence
from dataclasses import fields
from pathlib import Path
from typing import Any

from ..errors import InputError, TooLargeError
from ..inputs.reading import read_problem
from ..run.options import Options
from ..run.resuming import require_same_inputs
from ..storage.atomic import check_not_an_input
from ..storage.claim import claiming
from ..storage.result_file import load
from .arguments import parse_options


def check_inputs(given: dict[str, Any]) -> None:
    """All that a job does before it builds its network."""
    files, output = given.pop("files"), given["output"]
    given.pop("quiet", None)
    chosen = {field.name: given.pop(field.name) for field in fields(Options) if field.name in given}
    Options(**{**chosen, "resume": True}).check()
    with claiming(output):
        previous = load(output) if Path(output).exists() else None
    description = read_problem(*files, **given).description
    check_not_an_input(output, [entry["path"] for entry in description.inputs])
    if previous:
        require_same_inputs(previous, description, output)


def last_stop(output: str) -> str:
    """The time is there so that a job can tell its own save from an earlier attempt's."""
    import h5py

    try:
        with h5py.File(output, "r", locking=False) as file:
            return f"{Path(output).stat().st_mtime_ns} {file.attrs['stop_reason']}"
    except (OSError, KeyError):
        return ""


def main(question: str, arguments: Sequence[str]) -> int:
    try:
        given = parse_options("solve", arguments)
        if question == "inputs":
            check_inputs(given)
        else:
            print(last_stop(given.get("output", "")))
    except (TooLargeError, MemoryError):  # The compute nodes may have more than this one.
        return 1
    except InputError as error:
        print(f"pnise: error: {error}", file=sys.stderr)
        return error.exit_code
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], sys.argv[2:]))
