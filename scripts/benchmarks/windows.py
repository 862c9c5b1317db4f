"""A short route on mosaics of a growing size, of which only a window should be read."""

import json
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np

from pnise_mpi.formats.rasters import read_layer
from pnise_mpi.result import description_of

from .inputs import TERRAINS
from .measuring import Bench, Row, require_agreement

CELL = 30.0  # Metres.
SOURCE = """<SimpleSource><SourceFilename relativeToVRT="1">{file}</SourceFilename>
<SourceBand>1</SourceBand><SourceProperties RasterXSize="{size}" RasterYSize="{size}"
DataType="Float64" BlockXSize="256" BlockYSize="256"/>
<SrcRect xOff="0" yOff="0" xSize="{size}" ySize="{size}"/>
<DstRect xOff="{left}" yOff="{top}" xSize="{size}" ySize="{size}"/></SimpleSource>"""


def windows(bench: Bench) -> Iterator[Row]:
    """OD3 (or synthetic terrain), r=2, one rank, in the middle of VRT mosaics of mirrored tiles"""
    layers, ends = _tile(bench)
    size, cases = len(layers[0]), {}
    for count in (1, 3, 100):
        files = [mosaic(bench.folder, f"cost{n}", layer, count) for n, layer in enumerate(layers)]
        source, target = ("{},{}".format(*end) for end in ends + count // 2 * size)
        cases[count] = [*files, "--source-cell", source, "--target-cell", target]
    watched = {count: bench.run(arguments, watch=True) for count, arguments in cases.items()}
    rounds = [{n: bench.run(cases[n]).seconds for n in cases} for _ in range(bench.repeats)]
    for count, run in watched.items():
        if count > 1 or bench.data:  # Synthetic routes may leave their own tile.
            require_agreement(f"{count} x {count} tiles", run.corners, watched[3].corners)
        yield {
            "M cells": (count * size) ** 2 / 1e6,
            "M cells read": description_of(run.result).window_of(0).size / 1e6,
            "corners": len(run.corners),
            "process s": median(seconds[count] for seconds in rounds),
            "process / 3 x 3 tiles": median(seconds[count] / seconds[3] for seconds in rounds),
            "peak GB": run.peak_bytes / 1e9,
        }


def mosaic(folder: Path, name: str, tile: np.ndarray, count: int) -> Path:
    """`count` tiles a side, of which the middle one is the right way round."""
    import rasterio

    size, profile = len(tile), {"driver": "GTiff", "count": 1, "tiled": True, "compress": "zstd"}
    profile.update(dtype="float64", transform=rasterio.Affine.scale(CELL, -CELL))
    for down, right in product((0, 1), repeat=2):
        path = folder / f"{name}-{down}{right}.tif"
        with rasterio.open(path, "w", height=size, width=size, **profile) as dataset:
            dataset.write(tile[:: 1 - 2 * down, :: 1 - 2 * right], 1)
    sources = [
        SOURCE.format(
            file=f"{name}-{(row - count // 2) % 2}{(column - count // 2) % 2}.tif",
            size=size,
            top=row * size,
            left=column * size,
        )
        for row, column in product(range(count), repeat=2)
    ]
    path, side = folder / f"{name}-{count}.vrt", count * size
    path.write_text(
        f'<VRTDataset rasterXSize="{side}" rasterYSize="{side}">'
        f"<GeoTransform>0, {CELL}, 0, {side * CELL}, 0, {-CELL}</GeoTransform>"
        f'<VRTRasterBand dataType="Float64" band="1">{"".join(sources)}</VRTRasterBand>'
        "</VRTDataset>"
    )
    return path


def _tile(bench: Bench) -> tuple[list[Any], np.ndarray]:
    """The layers, and the two ends as rows and columns."""
    if not bench.data:
        ends = np.array([(7, 3), (3, 7)]) * bench.size // 10
        return list(TERRAINS["classed"](bench.size)), ends
    cases = json.loads((bench.data / "eispc/expected.json").read_text())
    case = next(case for case in cases if case["name"] == "od3-r2")
    layers = [read_layer(bench.data / "eispc" / name).values for name in case["files"]]
    return layers, np.array([case["source"], case["target"]])
