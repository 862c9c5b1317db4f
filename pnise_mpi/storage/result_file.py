"""The HDF5 result. docs/result-format.md describes every name."""

import io
import json
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import InputError
from ..result import Description, Result, description_of
from .atomic import FilePath, replacing
from .frontiers import read_frontier, write_frontier
from .raster import read_raster, write_raster
from .solutions import plain, put, put_texts
from .stops import read_stops, write_stops

FORMAT, VERSION = "pnise_mpi", 3
TWO_OBJECTIVES_VERSION = 2  # They need nothing newer, so older releases can read their files.
# Root attributes that hold JSON.
PER_OBJECTIVE = ("objectives", "maximize", "constants")
STRUCTURED = ("options", "versions", "inputs", "request", "rules", "plan", *PER_OBJECTIVE)
DESCRIBING = ("kind", "fingerprint", "inputs", "request", "rules", *PER_OBJECTIVE)
# The hints of open intervals, by query and by the row of the interval's left end in `probes`.
SavedHints = dict[tuple[int, int], tuple[tuple[np.ndarray, ...] | None, ...]]


def described(description: Description) -> dict[str, Any]:
    """The root attributes that come from the problem."""
    version = TWO_OBJECTIVES_VERSION if len(description.objectives) == 2 else VERSION
    return {"format_version": version, **{key: getattr(description, key) for key in DESCRIBING}}


def save(result: Result, path: FilePath, hints: SavedHints | None = None) -> None:
    import h5py

    # Built in memory: HDF5 cannot close a file cleanly once the disk is full.
    image = io.BytesIO()
    description = description_of(result)
    is_final = result.info.get("stop_reason") != "checkpoint"
    with h5py.File(image, "w") as file:
        file.attrs["format"] = FORMAT
        file.attrs["complete"] = result.complete
        for name, value in result.info.items():
            file.attrs[name] = json.dumps(value) if name in STRUCTURED else value
        put(file, "trace", result.trace)
        _write_setting(file, description)
        for index, frontier in enumerate(result.frontiers):
            group = file.create_group(f"frontiers/{index}")
            write_frontier(group, frontier, description, is_final)
            if description.ends:
                group.attrs["source"], group.attrs["target"] = description.ends[index]
        write_stops(file, result)
        for (query, row), pair in (hints or {}).items():
            for side, hint in enumerate(pair):
                for part, array in enumerate(hint or ()):
                    file[f"hints/{query}/{row}/{side}/{part}"] = array
    with replacing(path) as draft:
        draft.write_bytes(image.getbuffer())


def load(path: FilePath) -> Result:
    """Read a result file, complete or not."""
    return load_with_hints(path, wanted=False)[0]


def load_with_hints(path: FilePath, wanted: bool = True) -> tuple[Result, SavedHints]:
    import h5py

    try:
        with Path(path).open("rb") as stream:
            is_hdf5 = stream.read(8) == b"\x89HDF\r\n\x1a\n"
    except OSError as error:
        raise InputError(f"{path}: cannot read: {error.strerror}") from None
    if not is_hdf5:
        raise InputError(f"{path}: not a pnise_mpi result (it is not an HDF5 file)")
    try:
        # Through a stream, since HDF5 refuses a file that is open already with other locking.
        with Path(path).open("rb") as stream, h5py.File(stream, "r") as file:
            _check_format(file, path)
            return _read(file), _read_hints(file) if wanted else {}
    except InputError:
        raise
    except (OSError, KeyError, ValueError, TypeError, IndexError, RuntimeError) as error:
        state = "is cut short" if "truncated" in str(error) else f"is damaged ({error})"
        raise InputError(f"{path}: the result file {state}") from None


def _check_format(file: Any, path: FilePath) -> None:
    if str(file.attrs.get("format")) != FORMAT or "format_version" not in file.attrs:
        raise InputError(f"{path}: an HDF5 file, but not a pnise_mpi result")
    if (version := file.attrs["format_version"]) > VERSION:
        raise InputError(
            f"{path}: its format version, {version}, is newer than this release reads ({VERSION}); "
            "upgrade pnise_mpi"
        )


def _write_setting(file: Any, description: Description) -> None:
    if description.labels is not None:
        put_texts(file, "labels", description.labels)
    for part, names in description.part_names.items():
        put_texts(file, f"part_names/{part}", names)
    write_raster(file, description)


def _read(file: Any) -> Result:
    info = {
        name: json.loads(value) if name in STRUCTURED else plain(value)
        for name, value in file.attrs.items()
        if name not in ("format", "complete")
    }
    info.update({name: tuple(info[name]) for name in PER_OBJECTIVE})
    info.setdefault("rules", {})  # Version 1 has none.
    groups = [file["frontiers"][str(index)] for index in range(len(file["frontiers"]))]
    description = Description(**{key: info[key] for key in DESCRIBING})
    description.queries = [group.attrs["name"] for group in groups]
    if "source" in groups[0].attrs:
        description.ends = [(int(g.attrs["source"]), int(g.attrs["target"])) for g in groups]
        read_stops(groups, description)
    if "labels" in file:
        description.labels = file["labels"].asstr()[()].tolist()
    for part, names in file.get("part_names", {}).items():
        description.part_names[part] = names.asstr()[()].tolist()
    read_raster(file, description)
    frontiers = [read_frontier(group, description) for group in groups]
    return Result(frontiers, info, file["trace"][()], description)


def _read_hints(file: Any) -> SavedHints:
    def hint(pair: Any, side: str) -> tuple[np.ndarray, ...] | None:
        return tuple(part[()] for part in pair[side].values()) if side in pair else None

    return {
        (int(query), int(row)): (hint(pair, "0"), hint(pair, "1"))
        for query, rows in file.get("hints", {}).items()
        for row, pair in rows.items()
    }
