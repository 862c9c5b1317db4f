"""Writing a layer as GeoTIFF, ESRI ASCII or .npy."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import InputError
from ..geo.crs import esri_text, horizontal, same_crs
from ..geo.grid import Grid
from ..geo.window import Window
from ..storage.atomic import FilePath, replacing
from .grids.esri import DEFAULT_NODATA
from .grids.gdal import gdal_errors, unplaced_allowed
from .grids.sidecars import read_projection

SUFFIXES = (".tif", ".tiff", ".asc", ".txt", ".npy")
# A GIS keeps overviews, statistics, masks and classes in these, and trusts them over the raster.
DERIVED_ENDINGS = (".aux.xml", ".aux", ".ovr", ".ovr.aux.xml", ".msk", ".msk.ovr", ".vat.dbf")
PRJ_USERS = (".shp", ".asc", ".txt", ".bil", ".flt")
TILE = 256  # GDAL's own.
# Above this, empty tiles are left out of the file, which only programs built on GDAL understand.
SPARSE_CELLS = 30_000_000
MOST_CELLS = 2**32  # A GIS would take minutes to draw a larger map.
Block = tuple[int, int, np.ndarray]  # The first row and column, and the values.


def write_layer(path: FilePath, values: np.ndarray, grid: Grid) -> None:
    """NaN marks missing cells."""
    suffix = Path(path).suffix.lower()
    with _replacing_raster(path) as (draft, sidecars):
        if suffix == ".npy":
            with draft.open("wb") as stream:
                np.save(stream, values)
        elif suffix in (".asc", ".txt"):
            sidecars |= _projection_files(Path(path), grid.crs)
            _write_ascii(draft, values, grid, path)
        else:
            blocks = [(0, 0, values)]
            sidecars |= _write_geotiff(draft, blocks, grid, path, dtype=values.dtype, nodata=np.nan)


def write_blocks(path: FilePath, blocks: list[Block], grid: Grid) -> None:
    """A GeoTIFF whose cells are missing but for these blocks, and costs only those."""
    _write_sparsely(path, blocks, grid, dtype=blocks[0][2].dtype if blocks else "f4", nodata=np.nan)


def write_cells(path: FilePath, cells: np.ndarray, values: np.ndarray, grid: Grid) -> None:
    """A GeoTIFF that is 0 but for these flat cells, and costs only the tiles that hold them.

    A vast grid is cropped to the cells.
    """
    rows, columns = np.divmod(cells, grid.columns)
    if grid.rows * grid.columns > MOST_CELLS and len(cells):
        grid = grid.window(*Window.of(rows.min(), rows.max() + 1, columns.min(), columns.max() + 1))
        rows, columns = rows - rows.min(), columns - columns.min()

    def tiles() -> Iterator[Block]:
        numbers = rows // TILE * grid.columns + columns // TILE
        order = numbers.argsort()
        for own in filter(len, np.split(order, np.flatnonzero(np.diff(numbers[order])) + 1)):
            top, left = rows[own].min(), columns[own].min()
            tile = np.zeros([np.ptp(place[own]) + 1 for place in (rows, columns)], values.dtype)
            tile[rows[own] - top, columns[own] - left] = values[own]
            yield int(top), int(left), tile

    _write_sparsely(path, tiles(), grid, dtype=values.dtype)


def _write_sparsely(path: FilePath, blocks: Iterable[Block], grid: Grid, **options: Any) -> None:
    is_sparse = grid.rows * grid.columns > SPARSE_CELLS
    with _replacing_raster(path) as (draft, sidecars):
        sidecars |= _write_geotiff(draft, blocks, grid, path, sparse_ok=is_sparse, **options)


@contextmanager
def _replacing_raster(path: FilePath) -> Iterator[tuple[Path, dict[Path, str]]]:
    """A draft, and the texts to put beside it. Nothing that described an older raster is left."""
    sidecars: dict[Path, str] = {}
    with replacing(path) as draft:
        yield draft, sidecars
        for name in {Path(path), Path(path).resolve()}:
            for ending in (*DERIVED_ENDINGS, *map(str.upper, DERIVED_ENDINGS)):
                Path(f"{name}{ending}").unlink(missing_ok=True)
    for sidecar, text in sidecars.items():
        with replacing(sidecar) as draft:
            draft.write_text(text, "utf-8")


def _projection_files(path: Path, crs: str | None) -> dict[Path, str]:
    """The .prj to write, once any that would contradict it is out of the way."""
    old = [file for suffix in (".prj", ".PRJ") if (file := path.with_suffix(suffix)).is_file()]
    users = [
        f for s in PRJ_USERS if s != path.suffix.lower() and (f := path.with_suffix(s)).exists()
    ]
    if old and users:
        shared = read_projection(path).crs
        if not (shared and crs and same_crs(shared, crs)):
            raise InputError(
                f"{path}: it would share {old[0].name} with {users[0].name}, whose coordinate "
                "system differs; name the output otherwise"
            )
        return {}
    for file in old:
        file.unlink()
    if not crs:
        return {}
    return {path.with_suffix(".prj"): esri_text(horizontal(crs)) or horizontal(crs).to_wkt()}


def _auxiliary(crs: str) -> str:
    """Where GDAL looks for a system that GeoTIFF's keys cannot state, such as a rotated pole."""
    from xml.sax.saxutils import escape

    return f"<PAMDataset><SRS>{escape(crs)}</SRS></PAMDataset>\n"


def _write_ascii(draft: Path, values: np.ndarray, grid: Grid, path: FilePath) -> None:
    width, shear, left, tilt, height, top = grid.affine
    if shear or tilt or width < 0 or height > 0:
        raise InputError(f"{path}: an ASCII grid must be north-up; write a .tif instead")
    size = f"cellsize {width!r}" if width == -height else f"dx {width!r}\ndy {-height!r}"
    header = (
        f"ncols {grid.columns}\nnrows {grid.rows}\nxllcorner {left!r}\n"
        f"yllcorner {top + height * grid.rows!r}\n{size}\nNODATA_value {DEFAULT_NODATA:g}"
    )
    with draft.open("w") as stream:
        print(header, file=stream)
        for strip in grid.strips():
            part = values[strip]
            np.savetxt(stream, np.where(np.isnan(part), DEFAULT_NODATA, part), "%.15g")


def _write_geotiff(
    draft: Path, blocks: Iterable[Block], grid: Grid, path: FilePath, **options: Any
) -> dict[Path, str]:
    """Made in memory, since GDAL may not report a full disk. Returns any sidecar that it needs."""
    import rasterio

    with gdal_errors(path, "cannot write"), unplaced_allowed(), rasterio.MemoryFile() as memory:
        with memory.open(
            driver="GTiff",
            height=grid.rows,
            width=grid.columns,
            count=1,
            transform=rasterio.Affine(*grid.affine),
            crs=grid.crs,
            compress="deflate",
            tiled=True,
            bigtiff="if_safer",
            **options,
        ) as dataset:
            for top, left, values in blocks:
                height, width = values.shape
                dataset.write(values, 1, window=((top, top + height), (left, left + width)))
        content = bytes(memory.getbuffer())
        with rasterio.MemoryFile(content) as alone, alone.open() as dataset:
            stated = dataset.crs.to_wkt() if dataset.crs else None
    draft.write_bytes(content)
    if grid.crs and not (stated and same_crs(stated, grid.crs)):
        return {Path(f"{path}.aux.xml"): _auxiliary(grid.crs)}
    return {}
