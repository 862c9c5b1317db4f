"""Writes cost1.tif and cost2.tif: two cost rasters, mirrored until they fill a larger square."""

import argparse
from pathlib import Path

import numpy as np

from pnise_mpi import PniseError
from pnise_mpi.formats.raster_output import write_layer
from pnise_mpi.formats.rasters import read_layer
from pnise_mpi.geo.grid import Grid
from pnise_mpi.geo.terrain import classed_terrain


def mirrored(values: np.ndarray, side: int) -> np.ndarray:
    kept = values[:side, :side]
    return np.pad(kept, [(0, side - size) for size in kept.shape], "symmetric")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("side", type=int, help="in cells")
    parser.add_argument("folder", type=Path)
    parser.add_argument("rasters", nargs="*", help="default: synthetic terrain")
    options = parser.parse_args()
    try:
        layers = [read_layer(path).values for path in options.rasters] or classed_terrain()
        for number, values in enumerate(layers, 1):
            large = mirrored(values.astype(np.float32), options.side)
            write_layer(options.folder / f"cost{number}.tif", large, Grid(*large.shape))
    except PniseError as error:
        parser.exit(2, f"{error}\n")


if __name__ == "__main__":
    main()
