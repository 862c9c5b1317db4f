"""A frontier's objectives on common scales, and the solutions that stand out on them."""

from collections.abc import Sequence

import numpy as np

from ...nise.envelope.regions import ranges_of
from ...result import Description, Frontier
from ..wording import objective_keys

Weights = tuple[float, ...]
# A number for each objective. With two objectives, the first one's share says it all.
Preference = float | Sequence[float]


def values_of(frontier: Frontier) -> np.ndarray:
    """(objectives, solutions), in the user's own signs."""
    return np.ascontiguousarray(frontier.z.T)


def minimised(frontier: Frontier, description: Description) -> np.ndarray:
    """(objectives, solutions): a maximised objective counts negative."""
    return values_of(frontier) * np.array(description.signs)[:, None]


def scaled(frontier: Frontier, description: Description) -> np.ndarray:
    """(objectives, solutions): each objective runs from 0 at its best to 1 at its worst."""
    values = minimised(frontier, description)
    return (values - values.min(axis=1, keepdims=True)) / ranges(frontier)[:, None]


def ranges(frontier: Frontier) -> np.ndarray:
    return ranges_of(frontier.z)


def spelled_out(weights: Preference) -> Weights:
    """A weight for each objective. The largest is at most 1, so that no sum can overflow."""
    given = np.asarray(weights, float)
    if not given.ndim:
        return float(given), 1 - float(given)
    # A power of two changes no digit, so solutions that tie still do.
    return tuple(np.ldexp(given, -np.frexp(given.max())[1]).tolist())


def normalised(weights: Weights | np.ndarray) -> Weights:
    return tuple((np.asarray(weights) / np.sum(weights)).tolist())


def preference_weights(frontier: Frontier, preference: Preference) -> Weights:
    """The plain weights that rank solutions as `preference` does on the scaled objectives."""
    return normalised(spelled_out(preference) / ranges(frontier))


def middle_preferences(frontier: Frontier) -> np.ndarray:
    """(solutions, objectives): the middle of the preferences at which each is the best."""
    preferences = frontier.weights * ranges(frontier)
    return np.asarray(preferences / preferences.sum(axis=1, keepdims=True))


def weighted(values: np.ndarray, weights: Preference) -> np.ndarray:
    """Term by term, so that a solution's sum is the same whichever others are beside it."""
    terms = (weight * row for weight, row in zip(spelled_out(weights), values, strict=True))
    return sum(terms, np.zeros(values.shape[1]))


def best_corner(values: np.ndarray, frontier: Frontier) -> int:
    """Of corners that tie, the first."""
    return int(np.where(frontier.extreme, values, np.inf).argmin())


def best_at(frontier: Frontier, description: Description, weights: Preference) -> int:
    return best_corner(weighted(minimised(frontier, description), weights), frontier)


def preferred(frontier: Frontier, description: Description, preference: Preference) -> int:
    return best_corner(weighted(scaled(frontier, description), preference), frontier)


def knee(frontier: Frontier, description: Description) -> int:
    """The best when all objectives matter alike, each scaled by its range."""
    return preferred(frontier, description, [1] * len(description.objectives))


def ends(frontier: Frontier, description: Description) -> list[int]:
    """The best in each objective."""
    return minimised(frontier, description).argmin(axis=1).tolist()


def landmarks(frontier: Frontier, description: Description) -> dict[int, list[str]]:
    """The best in each objective, and the knee."""
    marks: dict[int, list[str]] = {}
    if len(frontier):
        for key, index in zip(
            objective_keys(description), ends(frontier, description), strict=True
        ):
            marks.setdefault(index, []).append(f"best {key}")
    if len(frontier) > 2 and frontier.extreme[index := knee(frontier, description)]:
        marks.setdefault(index, ["knee"])
    return marks
