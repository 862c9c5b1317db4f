"""The files and options of `pnise solve`, on their way to a kind's reader."""

import inspect
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..formats.csv_rows import Dialect
from ..problems.base import Setup
from ..storage.atomic import FilePath


def options_of(function: Callable[..., Any]) -> set[str]:
    """An option is declared once, as a keyword-only argument of the function that acts on it."""
    parameters = inspect.signature(function).parameters.values()
    return {p.name for p in parameters if p.kind is p.KEYWORD_ONLY}


@dataclass
class Request:
    files: list[str]
    setup: Setup
    options: dict[str, Any]  # Only those that were given.

    def options_for(self, function: Callable[..., Any]) -> dict[str, Any]:
        return {name: self.options[name] for name in options_of(function) & self.options.keys()}

    @property
    def dialect(self) -> Dialect:
        return Dialect(self.options.get("encoding"), self.options.get("decimal"))

    @property
    def stems(self) -> list[str]:
        """Names for the objectives, one from each file."""
        stems = [Path(file.removesuffix(".gz")).stem for file in self.files]
        return [s if stems.count(s) == 1 else f"{s} ({n})" for n, s in enumerate(stems, 1)]


@contextmanager
def naming(*files: FilePath | None) -> Iterator[None]:
    """Checks of arrays do not know where the arrays came from."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"{', '.join(str(file) for file in files if file)}: {error}") from None
