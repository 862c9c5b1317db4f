"""The shortlist, the solution and the limits with which the page opens, and solutions' notes."""

import math
import re
from typing import Any

import numpy as np

from ...result import Frontier, Result, description_of
from ..choosing.caveats import is_exact
from ..choosing.limits import budget_of
from ..choosing.scales import ends, knee, landmarks, preferred
from ..choosing.selection import Picks, Selection
from .run_facts import short_names
from .standing import found

LEANING = 0.75  # The weight of one objective, in the corners that an unasked shortlist has.
ASKED = ("best for", "best with")  # How the reasons start that come from a weight or a limit.
WORTH_A_NOTE = (*ASKED, "leans")
MOST_NEEDED = 500  # A longer first shortlist is thinned with the rest.


def balanced(objectives: int) -> list[float]:
    """The knee's preference, as the page holds it."""
    return [0.5] * (1 if objectives == 2 else objectives)


class Opening:
    def __init__(
        self, result: Result, frontier: Frontier, picks: Picks, selection: Selection
    ) -> None:
        self._result, self._frontier = result, frontier
        self._description = description = description_of(result)
        self._limits = selection.limits if selection.limits.given else budget_of(frontier)
        self._picks = picks = self._unasked_picks() if selection.is_everything else picks
        self._knee = knee(frontier, description)
        asked = [i for i, reasons in picks.items() if any(r.startswith(ASKED) for r in reasons)]
        self._chosen = next(iter(asked or ([] if self._knee in picks else picks)), self._knee)
        listed = [*picks] if len(picks) <= MOST_NEEDED else asked
        self.needed = {*listed, *ends(frontier, description), self._knee, self._chosen}

        count = len(description.objectives)
        self.preference = balanced(count) if self._chosen == self._knee else None
        if selection.preference is not None:
            given = np.ravel(selection.preference).tolist()
            is_its_answer = preferred(frontier, description, selection.preference) == self._chosen
            if is_its_answer and len(given) == len(balanced(count)):
                self.preference = given

    def data(self, place: dict[int, int]) -> dict[str, Any]:
        """`place` gives the page's number for each solution that it has."""
        return {
            "opening": {
                "chosen": place[self._chosen],
                "limits": self._controlled_limits(),
                "preference": self.preference,
                "shortlist": sorted(place[index] for index in self._picks if index in place),
            },
            "notesByIndex": [(place[index], notes) for index, notes in self._notes().items()],
        }

    def _unasked_picks(self) -> Picks:
        """The ends, the knee, a corner towards each end, and the answer to the run's budget."""
        frontier, description = self._frontier, self._description
        picks: Picks = {index: [] for index in landmarks(frontier, description)}
        count = len(description.objectives)
        for objective in range(count if count > 1 else 0):
            weights = [(1 - LEANING) / (count - 1)] * count
            weights[objective] = LEANING
            index = preferred(frontier, description, weights)
            picks.setdefault(index, [f"leans to z{objective + 1}"])
        if (within := self._limits.best(frontier, description)) is not None:
            picks[within] = [f"best with {self._limits}"]
        return picks

    def _notes(self) -> dict[int, list[str]]:
        description, notes = self._description, dict[int, list[str]]()
        for objective, index in enumerate(ends(self._frontier, description)):
            best = "most" if description.maximize[objective] else "least"
            notes.setdefault(index, []).append(f"{best} z{objective + 1}{found(self._frontier)}")
        notes.setdefault(self._knee, ["knee"])
        for index, reasons in self._picks.items():
            for reason in reasons:
                if reason.startswith(WORTH_A_NOTE):
                    notes.setdefault(index, []).append(self._qualified(reason, index))
        names = short_names(description)
        return {
            index: [re.sub(r"\bz(\d)\b", lambda key: names[int(key[1]) - 1], note) for note in own]
            for index, own in notes.items()
        }

    def _qualified(self, reason: str, index: int) -> str:
        """A reason claims no more than the run proves."""
        frontier, reason = self._frontier, reason.replace("<=", "≤").replace(">=", "≥")
        if not reason.startswith("best with"):
            return reason.replace("best", f"best{found(frontier)}")
        if is_exact(self._result, frontier, self._limits):
            return reason
        is_best_supported = frontier.complete and frontier.supported[index]
        return reason.replace("best", "best supported only," if is_best_supported else "best found")

    def _controlled_limits(self) -> list[dict[str, Any]]:
        """The page's controls limit the worse side of an objective; of two, only one at a time."""
        signs, limits = self._description.signs, list(self._limits)
        if len(signs) < 2 or (len(signs) == 2 and len(limits) > 1):
            return []
        if not all(side == signs[k] and math.isfinite(value) for k, side, value in limits):
            return []
        return [{"objective": objective, "limit": value} for objective, _, value in limits]
