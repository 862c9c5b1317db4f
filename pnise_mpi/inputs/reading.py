"""From files and options, as on the command line, to a problem."""

import json
from collections.abc import Sequence
from typing import Any

from ..errors import InputError
from ..formats.vectors import is_vector
from ..problems.base import Problem, Setup
from ..result import MOST_OBJECTIVES
from ..storage.atomic import FilePath
from ..storage.solutions import plain
from .input_files import files_in, identify
from .kinds import KINDS, recognise
from .layers import is_length
from .places import with_one_via_list
from .request import Request


def read_problem(*files: FilePath, **options: Any) -> Problem:
    """The problem of `pnise solve FILES --OPTIONS`, with `_` for `-` in the options' names.

    For example: read_problem("a.tif", "b.tif", source_xy=(5, 9), target_cell=(0, 0), radius=1).
    """
    return problem_from_files(files, options, Setup(prune=False))


def problem_from_files(files: Sequence[FilePath], options: dict[str, Any], setup: Setup) -> Problem:
    """`setup` lets a run that cannot fit be refused before all is read."""
    options = {name: v for name, v in options.items() if v is not None and v is not False}
    if unknown := options.keys() - {name for kind in KINDS.values() for name in kind.options}:
        raise InputError(f"unknown option: {', '.join(sorted(unknown))}")
    options = with_one_via_list(options)
    request = Request([str(file) for file in files], setup, options)
    name = options.get("problem") or recognise(request)
    if name not in KINDS:
        raise InputError(f"the problem must be one of {', '.join(KINDS)}")
    kind = KINDS[name]
    has_strays = name == "raster" and any(map(is_vector, request.files[2:]))
    if has_strays or len(files) not in kind.file_counts:
        message = f"a {name} problem takes {kind.usage}, but got: {' '.join(request.files)}"
        if has_strays:
            message += "; repeat --barriers or --via-file before each vector file"
        elif len(files) > max(kind.file_counts) >= MOST_OBJECTIVES:
            message += f"; there can be at most {MOST_OBJECTIVES} objectives"
        raise InputError(message)
    for option in sorted(options.keys() - kind.options):
        flag, cure = f"--{option.replace('_', '-')}", f" ({kind.usage})"
        if name == "raster" and option in ("source", "target"):
            cure = f"; use {flag}-cell, {flag}-xy, {flag}-lonlat or {flag}-file"
        raise InputError(f"{flag} does not apply to a {name} problem{cure}")

    problem = kind.read(request, **request.options_for(kind.read))
    description = problem.description
    if (names := options.get("names")) is not None:
        if isinstance(names, str) or len(names) != len(description.objectives):
            count = len(description.objectives)
            raise InputError(f"--names takes a name for each objective, so {count}")
        description.objectives = tuple(map(str, names))
    paths = [file for file in request.files if not is_length(file)]
    description.inputs = [identify(path) for path in (*paths, *files_in(options))]
    stored = {**options, "problem": name}
    if places := [place for place, file in enumerate(request.files) if is_length(file)]:
        stored["length_layer"] = places if len(places) > 1 else places[0]
    description.request = json.loads(json.dumps(plain(stored), default=str))
    return problem


def restore_lengths(files: list[Any], stored: dict[str, Any]) -> None:
    """Move the word `length` from a run's stored options back among its files."""
    places = stored.pop("length_layer", [])
    for place in places if isinstance(places, list) else [places]:
        files.insert(place, "length")
