"""The `pnise solve` command that states a result's problem again."""

import shlex
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ...inputs.input_files import files_in, with_files_replaced
from ...inputs.reading import restore_lengths
from ...result import Result, description_of
from ..wording import as_typed

RECOGNISED_KINDS = ("raster", "graph", "linear")
# Options that are given once for each value. Any other list is one value with commas.
REPEATED = ("nodata", "barriers", "barrier_buffer", "source", "target", "via")


def solve_command(result: Result) -> str | None:
    """Without the options of the run itself. None if the problem was not read from files."""
    description = description_of(result)
    if not description.inputs:
        return None
    options = dict(description.request)
    if options.get("problem") in RECOGNISED_KINDS:
        del options["problem"]
    paths = [_nearby(entry["path"]) + entry.get("selection", "") for entry in description.inputs]
    count = len(paths) - len(files_in(options))
    files, others = paths[:count], iter(paths[count:])
    restore_lengths(files, options)
    options = with_files_replaced(options, lambda _: next(others))
    words = [word for name, value in options.items() for word in _words(name, value, result)]
    return " ".join(map(_quoted, ["pnise", "solve", *files, *words]))


def _quoted(word: str) -> str:
    """A filter such as owner = 'state' reads best in double quotes."""
    is_safe_in_double_quotes = not set(word) & set('"$`\\!')
    return f'"{word}"' if "'" in word and is_safe_in_double_quotes else shlex.quote(word)


def _words(name: str, values: Any, result: Result) -> Iterator[str]:
    for value in values if name in REPEATED and isinstance(values, list) else [values]:
        flag = f"--{name.replace('_', '-')}"
        if name == "via" and description_of(result).grid:
            ((form, value),) = (value if isinstance(value, dict) else {"cell": value}).items()
            flag += f"-{form}"
        if value is True:
            yield flag
        elif (text := _spelled(value)).startswith("-"):
            yield f"{flag}={text}"
        else:
            yield from (flag, text)


def _nearby(path: str) -> str:
    """A file in or under the current folder is named from there."""
    if not Path(path).is_relative_to(Path.cwd()):
        return path
    relative = str(Path(path).relative_to(Path.cwd()))
    return f"./{relative}" if relative.startswith("-") else relative


def _spelled(value: Any) -> str:
    if isinstance(value, list):
        return ",".join(map(_spelled, value))
    return as_typed(value) if isinstance(value, float) else str(value)
