"""A frontier's solutions in HDF5: routes, arrays or text. Never pickles, which run code."""

import ast
import zlib
from itertools import pairwise
from typing import Any

import numpy as np

from ..geo.threads import mapped
from ..result import Route

# Compression also gives a large dataset a checksum.
PACKED: dict[str, Any] = {"compression": "gzip", "compression_opts": 1, "shuffle": True}
# Neighbouring routes repeat each other, which gzip sees only within a chunk.
CHUNK = 1 << 17


def put(group: Any, name: str, values: np.ndarray) -> None:
    group.create_dataset(name, data=values, **(PACKED if values.nbytes > 4096 else {}))


def put_texts(group: Any, name: str, texts: list[str]) -> None:
    import h5py

    encoded = [storable(text) for text in texts]
    group.create_dataset(name, data=np.array(encoded, object), dtype=h5py.string_dtype())


def storable(text: str) -> str:
    """HDF5 holds neither NUL nor the surrogates that stand for a file name's stray bytes."""
    return text.replace("\0", "\\0").encode(errors="backslashreplace").decode()


def write_solutions(group: Any, solutions: list[Any], are_routes: bool) -> None:
    if are_routes:
        group.attrs["solution_kind"] = "route"
        _put_ragged(group, "path_offsets", "path_nodes", [route.nodes for route in solutions])
        if solutions and solutions[0].arcs is not None:
            _put_ragged(group, "arc_offsets", "path_arcs", [route.arcs for route in solutions])
    elif _are_like_arrays(solutions):
        group.attrs["solution_kind"] = "array"
        _put_ragged(group, "solution_offsets", "solution_values", [s.ravel() for s in solutions])
        put(group, "solution_shapes", np.array([s.shape for s in solutions], np.int64))
    else:
        group.attrs["solution_kind"] = "literal"
        put_texts(group, "solution_texts", [repr(plain(solution)) for solution in solutions])


def read_solutions(group: Any) -> list[Any]:
    kind = group.attrs["solution_kind"]
    if kind == "route":
        nodes = _ragged(group, "path_offsets", "path_nodes")
        arcs = _ragged(group, "arc_offsets", "path_arcs") if "path_arcs" in group else None
        return [Route(route, arcs[i] if arcs else None) for i, route in enumerate(nodes)]
    if kind == "array":
        parts = _ragged(group, "solution_offsets", "solution_values")
        return [p.reshape(s) for p, s in zip(parts, group["solution_shapes"][()], strict=True)]
    return [_literal(text) for text in group["solution_texts"].asstr()[()]]


def plain(value: Any) -> Any:
    """The value with NumPy's types turned into Python's."""
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, dict):
        return {plain(key): plain(item) for key, item in value.items()}
    for container in (list, tuple, set):
        if isinstance(value, container):
            return container(map(plain, value))
    return value


def _literal(text: str) -> Any:
    try:
        return ast.literal_eval(text)
    except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
        return text  # The repr of an object of the user's own.


def _are_like_arrays(solutions: list[Any]) -> bool:
    numeric = all(isinstance(s, np.ndarray) and s.dtype.kind in "biuf" for s in solutions)
    return numeric and len({solution.ndim for solution in solutions}) == 1


def _put_ragged(group: Any, offsets: str, values: str, parts: list[np.ndarray]) -> None:
    starts = np.cumsum([0, *map(len, parts)], dtype=np.int64)
    put(group, offsets, starts)
    filled = [part for part in parts if len(part)] or parts or [np.empty(0, np.int64)]
    if starts[-1] <= CHUNK:
        put(group, values, np.concatenate(filled))
        return
    kind, size = np.result_type(*{part.dtype for part in filled}), int(starts[-1])
    dataset = group.create_dataset(values, (size,), kind, chunks=(CHUNK,), **PACKED)

    def packed(start: int) -> bytes:
        """What HDF5's filters would make of a chunk, which they do on one core only."""
        first, last = starts.searchsorted(start, "right") - 1, starts.searchsorted(start + CHUNK)
        own = np.concatenate([part for part in parts[first:last] if len(part)], dtype=kind)[
            start - starts[first] :
        ][:CHUNK]
        shuffled = np.zeros((kind.itemsize, CHUNK), np.uint8)
        shuffled[:, : len(own)] = own.view(np.uint8).reshape(-1, kind.itemsize).T
        return zlib.compress(shuffled.data, PACKED["compression_opts"])

    chunks = range(0, size, CHUNK)
    for start, content in zip(chunks, mapped(packed, chunks, size), strict=True):
        dataset.id.write_direct_chunk((start,), content)


def _ragged(group: Any, offsets: str, values: str) -> list[np.ndarray]:
    flat = group[values][()]
    return [flat[start:end] for start, end in pairwise(group[offsets][()])]
