"""What the panels of one figure all show."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...result import Description, Frontier, Result, description_of
from ..choosing.selection import Chosen, Picks
from ..lines.scoring import ScoredLine
from .drawing import colours_of


@dataclass
class Subject:
    """Iterating gives each pair that has picks: its frontier, those picks and their colours."""

    result: Result
    chosen: Chosen
    lines: list[ScoredLine]

    def __post_init__(self) -> None:
        self.chosen = [(frontier, picks) for frontier, picks in self.chosen if picks]
        self.frontiers = [frontier for frontier, _ in self.chosen]
        self.colours = colours_of(self.chosen)

    def __iter__(self) -> Iterator[tuple[Frontier, Picks, np.ndarray]]:
        for (frontier, picks), colours in zip(self.chosen, self.colours, strict=True):
            yield frontier, picks, colours

    def __len__(self) -> int:
        return len(self.chosen)

    @property
    def description(self) -> Description:
        return description_of(self.result)
