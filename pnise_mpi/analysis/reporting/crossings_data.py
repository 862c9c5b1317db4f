"""What each step of the routes crosses. The page adds that up for whichever route is shown."""

from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

from ...storage.atomic import FilePath
from ..comparing.crossings import cross_segments
from ..comparing.cutting import NO_LENGTH
from ..showing.route_lines import Ground
from .lines_data import Segments


def crossings_data(
    pairs: list[list[Segments]], ground: Ground, classes: FilePath, options: dict[str, Any]
) -> tuple[list[dict[str, Any]], dict[str, Any]]:
    """Each pair gives its web's steps and then each line's. The file is read once.

    Returns what each pair crosses, and what the page says of the file.
    """
    groups = [segments for pair in pairs for segments in pair]
    starts, ends = (np.concatenate(side) for side in zip(*groups, strict=True))
    crossed = cross_segments(starts, ends, ground, classes, **options)
    firsts = np.cumsum([0, *(len(starts) for starts, _ in groups)])
    matrices = (crossed.metres[first:last] for first, last in pairwise(firsts))
    parts = [_packed([next(matrices) for _ in pair], crossed.titles) for pair in pairs]
    name = Path(classes).name
    warnings = [f"{warning.replace(str(classes), name)}." for warning in crossed.warnings]
    return parts, {"file": name, "warnings": warnings}


def _packed(matrices: list[Any], titles: list[str]) -> dict[str, Any]:
    """A sparse matrix of the steps' lengths by class, and each line's totals."""
    steps, *lines = matrices
    met = np.unique(np.concatenate([matrix.indices for matrix in matrices]))
    return {
        "names": [titles[place] for place in met],
        "firstEntry": steps.indptr.astype(np.uint32),
        "classes": met.searchsorted(steps.indices).astype(np.uint32),
        "lengths": steps.data.astype(np.float64),
        "ofLines": tuple(line.sum(axis=0)[met].tolist() for line in lines),
        "noLength": NO_LENGTH,  # A line or a point that is met has less than this.
    }
