"""Lists of labels: the (z1, z2) of routes from one node to the target, none dominating another.

A list is a stretch of the pool, z1 ascending. Each function writes a list at `out` and returns
its end.
"""

from typing import NamedTuple

import numpy as np
from numba import int64, uint64

from ..jit import helper, lowest_bit
from ..vectors import add, exceeds, load
from .distances import weighted

# Sums that differ by less, relatively, are one sum in two orders. Told apart, they would multiply
# without end on a plateau.
SAME = 1e-13


class Pool(NamedTuple):
    z1: np.ndarray
    z2: np.ndarray
    origin: np.ndarray  # int64: a view's number times 2**32, plus the place of a label in it.


class Shifted(NamedTuple):
    """A list with the same costs added to each label."""

    start: int
    end: int
    add1: float
    add2: float
    number: int  # Of its view.


@helper
def copy_label(pool: Pool, source: int, place: int) -> None:
    z1, z2, origin = pool
    source, place = uint64(source), uint64(place)
    z1[place], z2[place], origin[place] = z1[source], z2[source], origin[source]


@helper
def write_out(pool: Pool, labels: Shifted, out: int) -> int:
    z1, z2, origin = pool
    for index in range(labels.end - labels.start):
        source, place = uint64(labels.start + index), uint64(out + index)
        z1[place], z2[place] = z1[source] + labels.add1, z2[source] + labels.add2
        origin[place] = (labels.number << 32) + labels.start + index
    return out + labels.end - labels.start


@helper
def merge(pool: Pool, start: int, end: int, new: Shifted, out: int) -> int:
    """The undominated labels of both lists. Of two that are the same, the old one stays."""
    z1, z2, origin = pool
    old, index, tag = start, new.start, new.number << 32
    z1[uint64(end)] = np.inf
    last1, last2, place = -1.0, np.inf, out
    while index < new.end:
        new1, new2 = z1[uint64(index)] + new.add1, z2[uint64(index)] + new.add2
        old1, old2, old_origin = z1[uint64(old)], z2[uint64(old)], origin[uint64(old)]
        if old1 <= new1 * (1 + SAME):
            next1, next2, next_origin = old1, old2, old_origin
            old += 1
        else:
            next1, next2, next_origin = new1, new2, tag + index
            index += 1
        if next2 < last2:
            place -= next1 <= last1
            z1[uint64(place)], z2[uint64(place)], origin[uint64(place)] = next1, next2, next_origin
            last1, last2, place = next1 * (1 + SAME), next2 * (1 - SAME), place + 1
    while old < end and z2[uint64(old)] >= last2:
        old += 1
    for source in range(old, end):
        copy_label(pool, source, place + source - old)
    return place + end - old


@helper
def keep_promising(
    pool: Pool,
    start: int,
    end: int,
    weights: np.ndarray,
    before: object,
    caps: np.ndarray,
    sectors: int,
    out: int,
) -> int:
    """The labels that, with the distances `before` them, stay within some sector's caps."""
    z1, z2, _ = pool
    likely = lowest_bit(uint64(sectors))  # Neighbouring labels mostly serve the same sector.
    for source in range(start, end):
        total = add(before, weighted(weights, z1[uint64(source)], z2[uint64(source)]))
        passes = not exceeds(total, load(caps, likely))
        untried = uint64(0) if passes else uint64(sectors) ^ (uint64(1) << uint64(likely))
        while untried:
            other = lowest_bit(untried)
            untried &= untried - uint64(1)
            if not exceeds(total, load(caps, other)):
                passes, likely, untried = True, other, uint64(0)
        copy_label(pool, source, out)
        out += passes
    return out


@helper
def keep_one_a_step(pool: Pool, start: int, end: int, step: float) -> int:
    """In place: the first label of each `step` of z2. It is worse than the rest by under a step."""
    z2, out, bottom = pool.z2, start, np.inf
    for source in range(start, end):
        if z2[uint64(source)] < bottom:
            bottom = np.floor(z2[uint64(source)] / step) * step
            copy_label(pool, source, out)
            out += 1
    return out


@helper
def keep_sample(pool: Pool, start: int, end: int, count: int) -> int:
    """In place: both ends, and of each of `count` equal stretches the label that bulges most."""
    z1, z2, _ = pool
    first1, first2, last = z1[uint64(start)], z2[uint64(start)], uint64(end - 1)
    per1, per2 = count / 2 / (z1[last] - first1), count / 2 / (first2 - z2[last])
    out, source = start + 1, start + 1
    while source < end - 1:
        stop = source
        stretch = int64((z1[uint64(stop)] - first1) * per1 + (first2 - z2[uint64(stop)]) * per2)
        while stop < end - 1 and (
            (z1[uint64(stop)] - first1) * per1 + (first2 - z2[uint64(stop)]) * per2 < stretch + 1
            or stop == source
        ):
            stop += 1
        w1 = z2[uint64(out - 1)] - z2[uint64(stop)]
        w2 = z1[uint64(stop)] - z1[uint64(out - 1)]
        best, least = source, np.inf
        for index in range(source, stop):
            value = w1 * (z1[uint64(index)] - first1) + w2 * (z2[uint64(index)] - first2)
            best, least = (index, value) if value < least else (best, least)
        copy_label(pool, best, out)
        out, source = out + 1, stop
    copy_label(pool, end - 1, out)
    return out + 1
