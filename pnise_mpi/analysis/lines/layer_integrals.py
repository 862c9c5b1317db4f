"""The integrals of further rasters along lines and routes, in the unit of a run's own costs."""

import logging
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ...errors import InputError
from ...storage.atomic import FilePath
from ..comparing.class_raster import ClassRaster
from ..comparing.cutting import pieces
from ..showing.route_lines import Ground
from ..showing.solution_rows import Row
from .strides import Strides, length_options
from .tracks import Tracks
from .wording import length_text

log = logging.getLogger("pnise_mpi")


def add_layers(
    rows: list[Row], layers: Sequence[FilePath], tracks: Tracks, ground: Ground, problem: Any
) -> list[str]:
    """Give each track's row a column for each raster, named after its file. Returns those names."""
    starts, ends, counts = tracks.starts, tracks.ends, tracks.counts
    if ground.description.grid:
        strides = Strides.of(starts, ends, ground.grid)
        (starts, ends), segment = strides.xy(ground.grid), strides.segment
    else:
        segment = np.arange(len(starts))
    metres = lengths = ground.metres(starts, ends)
    if ground.description.grid:
        per_map_unit, ground_lengths = length_options(ground.description, problem)
        lengths = metres if ground_lengths else strides.lengths(ground.grid, per_map_unit, False)

    def totals(values: np.ndarray) -> np.ndarray:
        return np.asarray(counts @ np.bincount(segment, values, counts.shape[1]), float)

    titles = _titles(layers, rows[0])
    for title, path in zip(titles, layers, strict=True):
        means, unknown = _means(path, starts, ends, ground)
        for row, total in zip(rows, totals(means * lengths).tolist(), strict=True):
            row[title] = total if row["z1"] is not None or total else None
        if (gaps := totals(unknown * metres)).any():
            log.warning(
                "%s: it has no data, which counts as 0, under %s of %s%s",
                *(path, length_text(gaps.max(), ground), rows[gaps.argmax()]["name"]),
                ", and under less of others" if np.count_nonzero(gaps) > 1 else "",
            )
    return titles


def _titles(layers: Sequence[FilePath], taken: Iterable[str]) -> list[str]:
    stems = [Path(layer).stem for layer in layers]
    counts = Counter([*stems, *taken])
    return [stem if counts[stem] == 1 else f"{stem}_layer{n}" for n, stem in enumerate(stems, 1)]


def _means(
    path: FilePath, starts: np.ndarray, ends: np.ndarray, ground: Ground
) -> tuple[np.ndarray, np.ndarray]:
    """Each segment's mean value, counting no data as 0, and the share of it that has no data."""
    raster, count = ClassRaster(path, ground), len(starts)
    segment, low, high = pieces(count, *raster.cuts(starts, ends))
    middles = starts[segment] + ((low + high) / 2)[:, None] * (ends - starts)[segment]
    piece, found = raster.classes_at(middles)
    for warning in raster.warnings:
        log.warning("%s", warning)
    values = np.full(len(segment), np.nan)
    values[piece] = found
    is_known = np.isfinite(values)
    if count and not is_known.any():
        raise InputError(f"{path}: it has no data under the lines; does it cover the same place?")
    means = np.bincount(segment, np.where(is_known, values, 0) * (high - low), count)
    return means, np.bincount(segment, ~is_known * (high - low), count)
