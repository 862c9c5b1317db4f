"""Shapely geometries from GDAL's two-dimensional WKB, including the surfaces of 3D models."""

import struct
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ...errors import InputError
from ...geo.features import Features

POLYGONS = (3, 17)  # WKB's numbers for a polygon and a triangle,
GROUPS = (6, 7, 15, 16)  # and for a multipolygon, a collection, a polyhedral surface and a TIN.


def parsed(features: Features) -> Features:
    import shapely

    blobs = features.shapes
    shapes, is_wkb = blobs.copy(), np.array([isinstance(blob, bytes) for blob in blobs], bool)
    with np.errstate(invalid="ignore"):
        shapes[is_wkb] = shapely.from_wkb(blobs[is_wkb], on_invalid="fix")
    for index in np.flatnonzero(is_wkb & shapely.is_missing(shapes)).tolist():
        try:
            shapes[index] = _footprint(blobs[index])
        except (ValueError, struct.error):
            raise InputError(f"{features.where(index)}: its geometry is damaged") from None
    return replace(features, shapes=shapes)


def _footprint(blob: bytes) -> Any:
    """The ground under a multipatch, whose faces overlap and whose walls are lines from above."""
    import shapely

    order, place = "<" if blob[0] else ">", 0

    def take(form: str) -> tuple[Any, ...]:
        nonlocal place
        start, place = place, place + struct.calcsize(order + form)
        return struct.unpack_from(order + form, blob, start)

    def faces() -> Iterator[Any]:
        kind, count = take("xII")
        if kind in GROUPS:
            for _ in range(count):
                yield from faces()
        elif kind not in POLYGONS:
            raise ValueError(kind)
        elif rings := [np.reshape(take(f"{2 * take('I')[0]}d"), (-1, 2)) for _ in range(count)]:
            yield shapely.Polygon(rings[0], rings[1:])

    return shapely.union_all(shapely.make_valid(list(faces()), method="structure"))
