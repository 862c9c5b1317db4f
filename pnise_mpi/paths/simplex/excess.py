"""The test that prunes. docs/method-objectives.md proves it.

The *excess* of a node or strand at a weight is how much the best route through it costs above the
optimum. It is kept in some unit, rounded down to the first 16 bits of a float32. A *test* is a
row of factors for the excesses at a region's tips, and is passed if their sum is at most 1.
"""

import numpy as np
from numba import float64, uint16, uint32, uint64

from ..jit import helper, kernel

BLOCK = 256


@helper
def packed(excess: float) -> int:
    lowered = min(excess * (1 - 2.0**-23), 1e38) if excess > 1e-37 else 0.0
    return uint16(np.float32(lowered).view(np.uint32) >> 16)


@helper
def unpacked(bits: int) -> float:
    return float64(np.uint32(uint32(bits) << 16).view(np.float32))


@kernel
def pack(through: np.ndarray, optimum: float, unit: float, excess: np.ndarray) -> None:
    for index in range(len(through)):
        excess[index] = packed((through[index] - optimum) / unit)


def passing(excess: np.ndarray, tests: np.ndarray) -> np.ndarray:
    """For each column of `excess`, whether it passes any test."""
    passes = np.zeros(excess.shape[1], bool)
    _mark_passes(excess, tests, np.empty(BLOCK), passes)
    return passes


@kernel
def _mark_passes(
    excess: np.ndarray, tests: np.ndarray, sums: np.ndarray, passes: np.ndarray
) -> None:
    for start in range(0, len(passes), BLOCK):  # In blocks, for vector instructions.
        size = min(BLOCK, len(passes) - start)
        for test in range(len(tests)):
            for index in range(size):
                sums[uint64(index)] = 0.0
            for tip in range(len(excess)):
                factor, row = tests[test, tip], excess[tip]
                for index in range(size):
                    sums[uint64(index)] += factor * unpacked(row[uint64(start + index)])
            for index in range(size):
                passes[uint64(start + index)] |= sums[uint64(index)] <= 1


@helper
def passes_any(excess: np.ndarray, column: int, tests: np.ndarray, count: int) -> bool:
    for test in range(count):
        total = 0.0
        for tip in range(len(excess)):
            bits = excess[uint64(tip), uint64(column)]
            total += tests[uint64(test), uint64(tip)] * unpacked(bits)
        if total <= 1:
            return True
    return False
