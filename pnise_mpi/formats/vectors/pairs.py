"""Vector files that list many sources and targets."""

from dataclasses import replace

import numpy as np

from ...errors import InputError
from ...geo.features import NAME_FIELDS, Features
from ...geo.grid import Grid
from ...geo.joining import joined_line
from ...geo.placing import on_grid
from ...storage.atomic import FilePath
from ..edge_lists import SOURCE, TARGET
from .reading import read_features

ROLE_FIELDS = ("role", "end")
Pairs = dict[str, tuple[Features, Features]]


def read_vector_pairs(name: FilePath, grid: Grid) -> Pairs:
    """Features that share a `pair` attribute are one pair; without it, each line is one."""
    features = read_features(name, lines=True)
    if "pair" in map(str.lower, features.fields):
        groups: dict[str, list[int]] = {}
        for index in range(len(features)):
            if not (pair := features.text(index, ("pair",))):
                raise InputError(f"{features.where(index)}: its attribute `pair` is empty")
            groups.setdefault(pair, []).append(index)
        if any(len(members) > 1 for members in groups.values()):
            placed = on_grid(features, grid)
            return {pair: _by_role(placed, pair, members) for pair, members in groups.items()}
    return _line_ends(features, grid)


def _by_role(features: Features, pair: str, members: list[int]) -> tuple[Features, Features]:
    roles = {index: features.text(index, ROLE_FIELDS).lower() for index in members}
    if len(members) == 2 and not any(roles.values()):
        return features.some(members[:1]), features.some(members[1:])
    for index in (index for index in members if roles[index] not in (*SOURCE, *TARGET)):
        raise InputError(
            f"{features.where(index)}: pair {pair!r} needs an attribute `role` that says source "
            "or target, unless it is just two features with the source first"
        )
    sources, targets = ([i for i in members if roles[i] in words] for words in (SOURCE, TARGET))
    if not (sources and targets):
        lacking = "target" if sources else "source"
        raise InputError(f"{features.where(members[0])}: pair {pair!r} has no {lacking}")
    return features.some(sources), features.some(targets)


def _line_ends(features: Features, grid: Grid) -> Pairs:
    import shapely

    points = []
    for index, shape in enumerate(features.shapes):
        vertices = shapely.get_coordinates(shape)
        is_line = shapely.get_dimensions(shape) == 1 and not shape.is_empty
        if not (is_line or (shape.geom_type == "MultiPoint" and len(vertices) == 2)):
            raise InputError(
                f"{features.where(index)}: a pair is a line from its source to its target, or "
                f"features with the same attribute `pair`, but this is one {shape.geom_type}"
            )
        if is_line and shapely.get_num_geometries(shape) > 1:
            vertices = joined_line(shape, features.where(index))
        points += [vertices[0], vertices[-1]]
    doubled = features.some(np.repeat(np.arange(len(features)), 2).tolist())
    ends = on_grid(replace(doubled, shapes=shapely.points(points)), grid)
    pairs: Pairs = {}
    for index in range(len(features)):
        pair = features.text(index, ("pair", *NAME_FIELDS)) or str(index + 1)
        if pair in pairs:
            raise InputError(f"{features.where(index)}: the name {pair!r} is used twice")
        pairs[pair] = ends.some([2 * index]), ends.some([2 * index + 1])
    return pairs
