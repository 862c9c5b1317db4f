"""The problem of a finished run, read again from its inputs."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..formats.rasters import container_of
from ..problems.example import example_problem
from ..result import Description
from ..storage.atomic import FilePath
from .input_files import checksum_of, files_in, with_files_replaced, without_selection
from .reading import read_problem, restore_lengths


def read_again(
    description: Description, inputs: Sequence[FilePath] | None, folder: Path, where: str
) -> Any:
    options = dict(description.request)
    if options.get("example"):
        return example_problem()
    if not description.inputs:
        raise InputError(
            f"{where}: it was made from arrays; call pnise_mpi.verify(result, problem=...)"
        )
    inputs = [inputs] if isinstance(inputs, str | Path) else inputs
    if inputs and len(inputs) != len(description.inputs):
        raise InputError(
            f"--inputs takes {', '.join(e['name'] for e in description.inputs)}, in that order"
        )
    places: list[list[FilePath]] = [
        [inputs[index]] if inputs else [entry["path"], folder / entry["name"], entry["name"]]
        for index, entry in enumerate(description.inputs)
    ]
    paths = list(map(_find, description.inputs, places))
    count = len(paths) - len(files_in(options))
    files, others = paths[:count], iter(paths[count:])
    restore_lengths(files, options)
    problem = read_problem(*files, **with_files_replaced(options, lambda _: next(others)))
    return problem.as_solved(description)


def _find(entry: dict[str, str], places: list[FilePath]) -> str:
    paths = [without_selection(place)[0] for place in places]
    present = [path for path in paths if container_of(path).exists()]
    if not present:
        raise InputError(f"{places[0]}: this input is gone; --inputs says where the files are now")
    same = [path for path in present if checksum_of(path, "sampled" in entry) == entry["sha256"]]
    if not same:
        raise InputError(f"{present[0]}: it has changed since the run: its checksum differs")
    return same[0] + entry.get("selection", "")
