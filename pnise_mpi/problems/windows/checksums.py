"""What a layer adds to a fingerprint, without a copy of the layer."""

import hashlib
from collections.abc import Iterator
from typing import Any

import numpy as np

from ...geo.grid import strips
from ...geo.threads import by_strips

ONE_PASS_CELLS = 4_000_000


def in_one_pass(layer: np.ndarray) -> Iterator[Any]:
    """The bytes that the layer would add as an array of float64."""
    yield repr((layer.shape, np.dtype(np.float64).str)).encode()
    for strip in strips(*layer.shape):
        yield np.ascontiguousarray(layer[strip], np.float64).data


def in_strips(layer: np.ndarray) -> Iterator[bytes]:
    """Each strip has a checksum of its own, so that several are worked out at once."""
    yield repr((layer.shape, layer.dtype.str)).encode()
    yield from by_strips(
        lambda strip: hashlib.sha256(np.ascontiguousarray(layer[strip]).data).digest(), layer.shape
    )
