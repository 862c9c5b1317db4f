"""With any other number of objectives than two: where among the preferences each corner is best."""

from typing import Any

import numpy as np

from ...nise.envelope.regions import outlines_of
from ...result import Description, Frontier
from ..choosing.digits import MOST_COMPARISONS, preference_texts
from ..choosing.scales import scaled
from ..wording import counted, noun, number
from .thinning import Shown


def envelope_data(frontier: Frontier, description: Description, shown: Shown) -> dict[str, Any]:
    costs = scaled(frontier, description)[:, shown.indices]
    # A few at a time, since a long list of preferences is not shortened.
    batches = np.array_split(shown.indices, costs.shape[1] * len(frontier) // MOST_COMPARISONS + 2)
    data = {
        "scaled": list(costs),
        "middles": tuple(
            text
            for batch in batches
            for text in preference_texts(frontier, description, batch.tolist())
        ),
        "thinning": _thinning(frontier, description, shown),
    }
    return data | ({"regions": _regions(costs.T)} if len(costs) == 3 else {})


def _regions(corners: np.ndarray) -> dict[str, np.ndarray]:
    outlines = outlines_of(corners)
    first = np.cumsum([0, *map(len, outlines)])
    return {
        "vertices": np.concatenate(outlines).astype(float),
        "firstVertex": first.astype(np.uint32),
    }


def _thinning(frontier: Frontier, description: Description, shown: Shown) -> str:
    if len(shown.indices) == len(frontier):
        return ""
    everything = counted(len(frontier), noun(description))
    return (
        f"This page holds {len(shown.indices):,} of the {everything}. "
        f"At any preference, its best is worse than the best of them all by at most "
        f"{number(100 * shown.error, 2, lean=1)}% of the weighted ranges."
    )
