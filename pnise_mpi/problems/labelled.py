"""pandas and xarray objects, matched by their labels. Neither library is imported."""

import logging
from collections import Counter
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from ..errors import InputError

log = logging.getLogger("pnise_mpi")


class Axis(NamedTuple):
    owner: str  # The argument that has it.
    index: Any  # A pandas Index, or None for an xarray dimension without coordinates.
    dimension: Any = None  # xarray's name for it.

    @property
    def is_default(self) -> bool:
        """0, 1, 2, ... is what pandas gives to values that came without labels."""
        return self.index is None or np.array_equal(self.index, np.arange(len(self.index)))


def by_labels(**arguments: tuple[Any, ...]) -> list[Any]:
    """The arguments' values, with the labelled ones as arrays in one order.

    Each argument is its value and then a word for each of its axes, as in
    `cost=(frame, "row", "column"), supply=(series, "row")`. The first argument that labels an
    axis sets its order. A value without labels is returned as it is, to be matched by position.
    """
    leaders: dict[str, Axis] = {}
    matched = []
    for name, (value, *words) in arguments.items():
        axes, array = _axes(value, name), plain_values(value)
        if len(axes) == len(words):
            if _is_transposed(axes, [leaders.get(word) for word in words]):
                axes, array = axes[::-1], array.T
            for number, (word, axis) in enumerate(zip(words, axes, strict=True)):
                leader = leaders.setdefault(word, axis)
                if (order := _order(axis, leader, word)) is not None:
                    array = array.take(order, number)
                elif leader.is_default and not axis.is_default:
                    leaders[word] = axis
        matched.append(array)
    return matched


def plain_values(value: Any) -> Any:
    """A labelled object's values, with NaN for the missing ones; anything else as it is."""
    if _is_pandas(value):
        array = value.to_numpy()
        return np.where(value.isna(), np.nan, array) if array.dtype == object else array
    if _is_xarray(value):
        array = np.asarray(value)
        for attribute in {"_FillValue", "missing_value"} & value.attrs.keys():
            if (missing := np.isin(array, value.attrs[attribute])).any():
                array = np.where(missing, np.nan, array)
        if {"scale_factor", "add_offset"} & value.attrs.keys():
            scale, offset = value.attrs.get("scale_factor", 1), value.attrs.get("add_offset", 0)
            return array * np.float64(scale) + offset
        return array
    return value


def row_and_column_names(table: Any) -> dict[str, list[str]]:
    """Those that a labelled matrix has."""
    sides = zip(("rows", "columns"), _axes(table, ""), strict=False)
    return {side: _texts(axis) for side, axis in sides if not axis.is_default}


def as_mapping(values: Any, name: str) -> dict[Any, Any]:
    """A mapping, a Series by its labels, or a sequence by its positions."""
    if isinstance(values, Mapping):
        return dict(values)
    axes, array = _axes(values, name), plain_values(values)
    if len(axes) > 1:
        raise InputError(f"{name}: expected one column, but got a table of shape {array.shape}")
    if not axes or axes[0].index is None:
        return dict(enumerate(array))
    index = axes[0].index
    if not index.is_unique:
        raise InputError(f"{name}: the label {index[index.duplicated()][0]!r} is listed twice")
    return dict(zip(index.tolist(), array, strict=True))


def pairs_of(pairs: Any) -> Any:
    """A DataFrame or Series of pairs as a mapping by name; anything else as it is."""
    if not _is_pandas(pairs):
        return pairs
    if pairs.ndim == 1:
        ends = pairs.tolist()
    else:
        if "name" in pairs.columns:
            pairs = pairs.set_index("name")
        ends = list(zip(_ends(pairs, "source"), _ends(pairs, "target"), strict=True))
    if Axis("pairs", pairs.index).is_default:
        return ends
    if not pairs.index.is_unique:
        twice = pairs.index[pairs.index.duplicated()][0]
        raise InputError(f"pairs: the name {twice!r} is used twice")
    return dict(zip(pairs.index.tolist(), ends, strict=True))


def _ends(pairs: Any, end: str) -> list[Any]:
    if end in pairs.columns:
        return list(pairs[end].tolist())
    if {f"{end}_row", f"{end}_col"} <= set(pairs.columns):
        return list(zip(pairs[f"{end}_row"].tolist(), pairs[f"{end}_col"].tolist(), strict=True))
    raise InputError(
        "pairs: a DataFrame needs the columns source and target, or source_row, source_col, "
        f"target_row and target_col; it has {', '.join(map(str, pairs.columns))}"
    )


def _is_pandas(value: Any) -> bool:
    return hasattr(value, "iloc") and hasattr(value, "axes")


def _is_xarray(value: Any) -> bool:
    return hasattr(value, "dims") and hasattr(value, "indexes") and hasattr(value, "shape")


def _axes(value: Any, owner: str) -> list[Axis]:
    if _is_pandas(value):
        return [Axis(owner, index) for index in value.axes]
    if _is_xarray(value):
        return [Axis(owner, value.indexes.get(name), name) for name in value.dims]
    return []


def _is_transposed(axes: list[Axis], leaders: list[Axis | None]) -> bool:
    if len(axes) != 2:
        return False

    def fit(candidates: list[Axis]) -> tuple[int, int]:
        pairs = [(a, b) for a, b in zip(candidates, leaders, strict=True) if b is not None]
        same_dimension = sum(
            a.dimension is not None and a.dimension == b.dimension for a, b in pairs
        )
        same_labels = sum(
            not (a.is_default or b.is_default) and set(_texts(a)) == set(_texts(b))
            for a, b in pairs
        )
        return same_dimension, same_labels

    return fit(axes[::-1]) > fit(axes)


def _texts(axis: Axis) -> list[str]:
    """read_csv gives the label 7 as a number in the index, but as text among the columns."""
    return [
        str(int(label) if isinstance(label, float) and label.is_integer() else label)
        for label in axis.index.tolist()
    ]


def _order(axis: Axis, leader: Axis, word: str) -> list[int] | None:
    """Where each of the leader's labels is on this axis, or None to match by position."""
    if axis.index is None or leader.index is None or axis.index.equals(leader.index):
        return None
    own, wanted = _texts(axis), _texts(leader)
    if set(own) != set(wanted):
        own, wanted = ([text.strip().casefold() for text in texts] for texts in (own, wanted))
    if own == wanted:
        return None
    places = {label: place for place, label in enumerate(own)}
    repeats = len(places) < len(own) or len(set(wanted)) < len(wanted)
    both = f"{leader.owner} and {axis.owner}"
    cure = "give them the same labels, or pass .to_numpy() to match them by position"
    if places.keys() == set(wanted):
        if repeats:
            label = (Counter(own) | Counter(wanted)).most_common(1)[0][0]
            raise InputError(f"{both} differ in order, and the {word} {label!r} repeats; {cure}")
        return [places[label] for label in wanted]
    shared = places.keys() & set(wanted)
    is_unlabelled = axis.is_default or leader.is_default
    # Slicing and filtering leave row numbers behind, as in tails=path[:-1], heads=path[1:].
    are_row_numbers = all(side.index.dtype.kind in "iu" for side in (axis, leader))
    if is_unlabelled or are_row_numbers or repeats or not shared:  # They name different things.
        if shared or not is_unlabelled:
            log.warning("%s have unlike %s labels, so they are matched by position", both, word)
        return None
    has, lacks = (axis, leader) if places.keys() - set(wanted) else (leader, axis)
    label = next(text for text in _texts(has) if text.strip().casefold() not in shared)
    raise InputError(f"{has.owner} has the {word} {label!r}, but {lacks.owner} has not; {cure}")
