"""The options that name input files, and those files' identities."""

import hashlib
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..formats.rasters import container_of, is_read_in_parts
from ..formats.text import checksum
from ..formats.vectors import sidecars, split_name
from ..storage.atomic import FilePath

# In the order of a result's inputs, after the two layers or the graph.
FILE_OPTIONS = ("pairs", "source_file", "target_file", "via", "barriers", "elevation")
# A larger raster is known by samples. What a run reads of it is all in the run's fingerprint.
LARGE_BYTES, SAMPLES, SAMPLE_BYTES = 1 << 27, 64, 1 << 16


def with_files_replaced(options: dict[str, Any], change: Callable[[str], str]) -> dict[str, Any]:
    """A copy of the options in which `change` has been applied to each file's name, in order."""

    def visit(option: str, value: Any) -> Any:
        if isinstance(value, list | tuple):
            return [visit(option, item) for item in value]
        if option != "via":
            return change(_file_name(option, value))
        is_file = isinstance(value, dict) and "file" in value
        return {"file": change(_file_name("via_file", value["file"]))} if is_file else value

    return options | {name: visit(name, options[name]) for name in FILE_OPTIONS if name in options}


def _file_name(option: str, value: Any) -> str:
    if not isinstance(value, str | os.PathLike):
        raise InputError(
            f"`{option}` takes a file's name here, not {type(value).__name__}; "
            "raster_problem takes arrays and geometries"
        )
    return str(value)


def files_in(options: dict[str, Any]) -> list[str]:
    names: list[str] = []

    def note(name: str) -> str:
        names.append(name)
        return name

    with_files_replaced(options, note)
    return names


def identify(name: FilePath) -> dict[str, str]:
    """An entry of a result's inputs. Its `selection` is any :LAYER:FILTER after the path."""
    path, selection = without_selection(name)
    file = container_of(path)
    where = path.replace(str(file), str(file.resolve())) if file != Path(path) else file.resolve()
    entry = {"name": file.name, "path": str(where)}
    if _is_large_raster(file):
        entry["sampled"] = f"{SAMPLES} pieces of {SAMPLE_BYTES} bytes"
    entry["sha256"] = checksum_of(path, "sampled" in entry)
    return entry | ({"selection": selection} if selection else {})


def without_selection(name: FilePath) -> tuple[str, str]:
    path = split_name(name).path
    return (path, str(name).removeprefix(path)) if os.path.exists(path) else (str(name), "")


def checksum_of(path: FilePath, sampled: bool = False) -> str:
    """A Shapefile's attributes and coordinate system are in other files, which count too."""
    file = container_of(path)
    if sampled and file.is_file():
        return _checksum_of_samples(file)
    sums = [checksum(part) for part in (file, *sidecars(file))]
    return sums[0] if len(sums) == 1 else hashlib.sha256("".join(sums).encode()).hexdigest()


def _is_large_raster(file: Path) -> bool:
    is_large = file.is_file() and file.stat().st_size > LARGE_BYTES
    return is_large and (file.suffix == ".npy" or is_read_in_parts(file))


def _checksum_of_samples(file: Path) -> str:
    """Of the file's size, and of pieces spread evenly from its start to its end."""
    try:
        size = file.stat().st_size
        digest = hashlib.sha256(str(size).encode())
        with file.open("rb") as stream:
            for index in range(SAMPLES):
                stream.seek(max(size - SAMPLE_BYTES, 0) * index // (SAMPLES - 1))
                digest.update(stream.read(SAMPLE_BYTES))
    except OSError as error:
        raise InputError(f"{file}: cannot read: {error.strerror}") from None
    return digest.hexdigest()
