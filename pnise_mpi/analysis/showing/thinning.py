"""Which rows of a long table are worth printing."""

import numpy as np

from ...result import Description, Frontier
from ..choosing.scales import knee, landmarks
from ..choosing.selection import Chosen, Picks
from .table import FEW_PAIRS

MOST_ROWS, MOST_ROWS_A_PAIR = 25, 3


def thinned(chosen: Chosen, description: Description, most: int = MOST_ROWS) -> Chosen:
    """Of many pairs, each keeps only its knee."""
    if len(chosen) > FEW_PAIRS:
        return [(frontier, _the_knee(frontier, picks, description)) for frontier, picks in chosen]
    most = most if len(chosen) == 1 else MOST_ROWS_A_PAIR
    return [(frontier, _at_most(most, frontier, picks)) for frontier, picks in chosen]


def _the_knee(frontier: Frontier, picks: Picks, description: Description) -> Picks:
    """With it stay the solutions that a weight, a limit or a shortlist picked."""
    if not picks:
        return picks
    index = knee(frontier, description)
    standing = landmarks(frontier, description)
    return {i: marks for i, marks in picks.items() if i == index or marks != standing.get(i, [])}


def _at_most(most: int, frontier: Frontier, picks: Picks) -> Picks:
    """All that stand out, and evenly spaced solutions or those with the largest shares."""
    if len(picks) <= most:
        return picks
    indices = np.array(list(picks))
    if frontier.z.shape[1] == 2:
        kept = set(indices[np.linspace(0, len(picks) - 1, most - 1).round().astype(int)].tolist())
    else:
        room = max(most - sum(map(bool, picks.values())), 0)
        kept = set(indices[np.argsort(-frontier.share[indices], kind="stable")[:room]].tolist())
    return {index: marks for index, marks in picks.items() if marks or index in kept}


def what_is_left_out(chosen: Chosen, description: Description) -> str:
    if len(chosen) > FEW_PAIRS:
        return "Each pair's row is its knee; see --pair NAME, --all, --preference and --max-z2 X."
    if len(description.objectives) == 2:
        return "Some rows are left out; see --all, --max-z2 X, --preference P and --shortlist N."
    return "Rows with small shares are left out; see --all, --preference, --max-z3 and --shortlist."
