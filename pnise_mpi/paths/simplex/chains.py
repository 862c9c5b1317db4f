"""Merging each chain of strands from which nothing branches into a single strand."""

import numpy as np
from numba import int64, uint64

from ..exact.routes import compensated
from ..jit import kernel
from .braid import Braid
from .sections import DROPPED


@kernel
def merge_chains(
    old: Braid, kept: np.ndarray, uses: np.ndarray, scratch: tuple[np.ndarray, ...], new: Braid
) -> tuple[int, int, int]:
    """Write a strand for each chain between junctions. Return the strands, steps and nodes."""
    ins, outs, only_way, numbers, chain = scratch
    tails, heads, costs, wanders, excess, _, first_step, steps, nodes = old
    for node in range(nodes):
        ins[uint64(node)] = outs[uint64(node)] = 0
    for place in range(len(kept)):
        if uses[place] != DROPPED:
            strand = uint64(kept[place])
            ins[uint64(heads[strand])] += 1
            outs[uint64(tails[strand])] += 1
            only_way[uint64(tails[strand])] = strand
    junctions = 0
    for node in range(nodes):
        is_junction = (ins[node] * int64(outs[node]) > 1) | (node == 0) | (node == nodes - 1)
        numbers[node] = junctions if is_junction else -1
        junctions += is_junction

    count, step_count = 0, 0
    for place in range(len(kept)):
        first = uint64(kept[place])
        tail, head, length = numbers[uint64(tails[first])], uint64(heads[first]), 1
        if uses[place] == DROPPED or tail < 0:
            continue
        chain[0] = first
        while numbers[head] < 0 and outs[head]:
            chain[uint64(length)] = only_way[head]
            head, length = uint64(heads[uint64(only_way[head])]), length + 1
        if numbers[head] < 0 or numbers[head] == tail:
            continue
        at = uint64(count)
        new.tail[at], new.head[at], new.routes[at] = tail, numbers[head], uses[place]
        new.first_step[at], wander = step_count, 0.0
        for index in range(length):
            strand = uint64(chain[uint64(index)])
            wander += wanders[strand]
            for step in range(first_step[strand], first_step[strand + uint64(1)]):
                new.steps[uint64(step_count)] = steps[uint64(step)]
                step_count += 1
        new.wander[at] = wander
        for row in range(len(costs)):
            total, lost = costs[uint64(row), first], 0.0
            for index in range(1, length):
                term = costs[uint64(row), uint64(chain[uint64(index)])]
                total, lost = compensated(total, lost, term)
            new.cost[uint64(row), at] = total
            new.excess[uint64(row), at] = excess[uint64(row), first]
        count += 1
    new.first_step[count] = step_count
    return count, step_count, junctions
